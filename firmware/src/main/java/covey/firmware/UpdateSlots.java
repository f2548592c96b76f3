package covey.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import covey.message.Manifest;
import covey.storage.Digest;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The updates on a board, each in a folder named for its content. One-line files say which to run, and change only by
 * renaming. The launcher turns {@code trial} into {@code tried} and runs that once; only the update itself, when
 * healthy, turns {@code tried} into {@code current}. A line is the format's version, the slot, and whether all devices
 * were sound before it.
 */
final class UpdateSlots {
    private static final long MOST_BYTES = 256 << 20;

    /** A call that the robot will not follow. */
    static final class Refusal extends IOException {
        private static final long serialVersionUID = 1;

        Refusal(String reason) {
            super(reason);
        }
    }

    record Piece(String name, long offset) {}

    private final Path folder;
    private final Map<String, Path> running;
    private @Nullable String runningSlot;
    private @Nullable Manifest offered;

    UpdateSlots(Path folder, Path firmware, Path fleetFile) {
        this.folder = folder;
        running = Map.of(Manifest.FIRMWARE, firmware, Manifest.FLEET_FILE, fleetFile);
    }

    String runningSlot() throws IOException {
        if (runningSlot == null) {
            runningSlot =
                    new Manifest(item(runningFile(Manifest.FIRMWARE)), item(runningFile(Manifest.FLEET_FILE))).slot();
        }
        return runningSlot;
    }

    private Path runningFile(String name) {
        return requireNonNull(running.get(name));
    }

    private static Manifest.Item item(Path file) throws IOException {
        return new Manifest.Item(Files.size(file), Digest.of(file));
    }

    boolean isOnTrial() {
        return Files.exists(folder.resolve("tried"));
    }

    /** Keeps the update that is on trial, unless devices that were sound before it are not now. */
    void confirm(boolean devicesSound) throws IOException {
        if (isOnTrial()
                && (devicesSound || !Files.readString(folder.resolve("tried")).contains("sound"))) {
            SafeFiles.rename(folder.resolve("tried"), folder.resolve("current"));
        }
    }

    /** Makes room, keeping whatever of this update has already arrived or is already running. */
    void begin(Manifest manifest) throws IOException {
        if (isOnTrial() || manifest.slot().equals(runningSlot())) {
            throw new Refusal(isOnTrial() ? "the last update is still being verified" : "it already runs that");
        }
        for (Path old : SafeFiles.list(folder)) {
            if (Files.isDirectory(old)
                    && !old.equals(draft(manifest))
                    && !Files.isSameFile(
                            old,
                            runningFile(Manifest.FLEET_FILE).toAbsolutePath().resolveSibling(""))) {
                SafeFiles.delete(old);
            }
        }
        Files.createDirectories(draft(manifest));
        for (Map.Entry<String, Manifest.Item> file : manifest.byName().entrySet()) {
            if (file.getValue().bytes() > MOST_BYTES) {
                throw new Refusal(file.getKey() + " is too large");
            }
            if (item(runningFile(file.getKey())).equals(file.getValue())) {
                Files.copy(
                        runningFile(file.getKey()),
                        draft(manifest).resolve(file.getKey()),
                        StandardCopyOption.REPLACE_EXISTING);
            }
        }
        offered = manifest;
    }

    private Path draft(Manifest manifest) {
        return folder.resolve(manifest.slot() + ".part");
    }

    private Manifest offered() throws Refusal {
        if (offered == null) {
            throw new Refusal("no update has been offered since it booted");
        }
        return offered;
    }

    /** Null once all has arrived. */
    @Nullable
    Piece wanted() throws IOException {
        for (Map.Entry<String, Manifest.Item> file : offered().byName().entrySet()) {
            long bytes = draft(offered()).resolve(file.getKey()).toFile().length();
            if (bytes < file.getValue().bytes()) {
                return new Piece(file.getKey(), bytes);
            }
        }
        return null;
    }

    /** Any piece but the one that is wanted is a repeat, and does nothing. */
    void append(Piece piece, byte[] data) throws IOException {
        if (piece.equals(wanted())) {
            Files.write(
                    draft(offered()).resolve(piece.name), data, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
    }

    /** Checks the files on the disk against the manifest, and gives them their slot. */
    void seal() throws IOException {
        if (wanted() != null) {
            throw new Refusal("the update is not complete");
        }
        Path draft = draft(offered());
        for (Map.Entry<String, Manifest.Item> file : offered().byName().entrySet()) {
            if (!item(draft.resolve(file.getKey())).equals(file.getValue())) {
                SafeFiles.delete(draft);
                throw new Refusal(file.getKey() + " is not what was signed");
            }
            try (FileChannel channel = FileChannel.open(draft.resolve(file.getKey()), StandardOpenOption.WRITE)) {
                channel.force(true);
            }
        }
        SafeFiles.rename(draft, folder.resolve(offered().slot()));
    }

    /** Has the next start try what was sealed. */
    void schedule(boolean devicesSound) throws IOException {
        SafeFiles.replace(
                folder.resolve("trial"),
                ("1 " + offered().slot() + (devicesSound ? " sound\n" : " faulty\n")).getBytes(UTF_8));
    }
}
