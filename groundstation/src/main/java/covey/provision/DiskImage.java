package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.input.BadInputException;
import covey.storage.SafeFiles;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** A working copy of an image file, whose boot partition is reached through mtools: no mounting, and so no root. */
public final class DiskImage implements AutoCloseable {
    private static final int SECTOR_BYTES = 512;
    private static final int FIRST_PARTITION = 446;
    private static final List<Integer> FAT_TYPES = List.of(0x04, 0x06, 0x0B, 0x0C, 0x0E);

    private final Path original;
    private final Path target;
    private final Path scratch;
    private long offsetBytes;

    public DiskImage(Path original, Path target) throws IOException {
        if (!Files.isRegularFile(original)) {
            throw new BadInputException(
                    original
                            + " is not an image file, and Covey never writes to a device. Name a .img or .img.xz file, or a mounted boot partition with --boot.");
        }
        if (Files.exists(target) && (!Files.isRegularFile(target) || Files.isSameFile(original, target))) {
            throw new BadInputException(
                    target
                            + " is a device, a folder or the image itself. Name a new file with --out, and write that to the card with Raspberry Pi Imager, without its OS customisation.");
        }
        this.original = original;
        this.target = target;
        scratch = Files.createTempDirectory(
                Files.createDirectories(target.toAbsolutePath().getParent()), ".covey-image");
    }

    /** Makes the copy, and returns a folder that holds what its boot partition does. */
    public Path unpack() throws IOException {
        try (InputStream file = new BufferedInputStream(Files.newInputStream(original));
                InputStream image = original.toString().endsWith(".xz") ? new XZInputStream(file) : file;
                OutputStream out = Files.newOutputStream(copy())) {
            byte[] first = image.readNBytes(SECTOR_BYTES);
            ByteBuffer table = ByteBuffer.wrap(first).order(ByteOrder.LITTLE_ENDIAN);
            if (first.length < SECTOR_BYTES
                    || table.getShort(SECTOR_BYTES - 2) != (short) 0xAA55
                    || !FAT_TYPES.contains((int) table.get(FIRST_PARTITION + 4))) {
                throw new BadInputException(
                        original
                                + " is not a Raspberry Pi OS image: it does not begin with a FAT partition. Download Raspberry Pi OS Lite, 64-bit.");
            }
            offsetBytes = Integer.toUnsignedLong(table.getInt(FIRST_PARTITION + 8)) * SECTOR_BYTES;
            requireReplaceable();
            out.write(first);
            image.transferTo(out);
        } catch (EOFException | org.tukaani.xz.XZIOException e) {
            throw new BadInputException(original + " is cut short or damaged. Download it again.");
        }
        Files.createDirectory(scratch.resolve("boot"));
        mtools("mcopy", "-s", "-n", "::*", "boot");
        return scratch.resolve("boot");
    }

    /** Carries changes to that folder into the copy, and gives it its name. */
    public void pack(List<BootPartition.Change> changes) throws IOException {
        for (BootPartition.Change change : changes) {
            if (change.action() == BootPartition.Verb.REMOVE) {
                mtools("mdel", "::" + change.file());
            }
        }
        // A file in a folder goes with the whole folder, which mtools makes if need be.
        for (String top : changes.stream()
                .filter(change -> change.action() != BootPartition.Verb.REMOVE)
                .map(change -> change.file().replaceFirst("/.*", ""))
                .distinct()
                .toList()) {
            mtools("mcopy", "-s", "-o", "boot/" + top, "::");
        }
        Secrets.keepPrivate(copy());
        SafeFiles.rename(copy(), target);
    }

    /** Only an earlier copy may be replaced, and that has Covey's folder on its boot partition. */
    private void requireReplaceable() throws IOException {
        if (Files.exists(target) && run("mdir", target.toAbsolutePath().toString(), "::covey/setup.sh") != null) {
            throw new BadInputException(target
                    + " already exists, and is not an image that 'covey flash' made. Name another file with --out.");
        }
    }

    private Path copy() {
        return scratch.resolve("card.img");
    }

    private void mtools(String program, String... arguments) throws IOException {
        String complaint = run(program, "card.img", arguments);
        if (complaint != null) {
            throw new BadInputException("The boot partition of " + original + " cannot be edited (" + complaint
                    + "). Check that the download is whole.");
        }
    }

    /** Returns what the program said if it failed, and otherwise null. */
    private @Nullable String run(String program, String image, String... arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(program, "-i", image + "@@" + offsetBytes), Stream.of(arguments))
                                .toList())
                .directory(scratch.toFile())
                .redirectErrorStream(true);
        command.environment().put("MTOOLS_SKIP_CHECK", "1");
        Process process;
        try {
            process = command.start();
        } catch (IOException e) {
            throw new BadInputException(
                    "Editing an image needs mtools. Install it ('apt install mtools', 'brew install mtools'), or write the image to the card first and use --boot.");
        }
        process.getOutputStream().close();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        return process.onExit().join().exitValue() == 0 ? null : said.replace('\n', ' ');
    }

    @Override
    public void close() throws IOException {
        SafeFiles.delete(scratch);
    }
}
