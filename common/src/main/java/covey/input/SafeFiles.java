package covey.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Writes files so that a power cut leaves the old content or the new, never a mixture. */
public final class SafeFiles {
    private SafeFiles() {}

    public static void replace(Path file, byte[] content) throws IOException {
        Path draft = file.toAbsolutePath().resolveSibling("." + file.getFileName() + ".draft");
        Files.createDirectories(draft.getParent());
        try (FileChannel channel = FileChannel.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            ByteBuffer rest = ByteBuffer.wrap(content);
            while (rest.hasRemaining()) {
                channel.write(rest);
            }
            channel.force(true);
        }
        rename(draft, file);
    }

    /** In one step, and on the disk by the time that it returns. */
    public static void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(to.toAbsolutePath().getParent())) {
            folder.force(true);
        } catch (IOException e) {
            LoggerFactory.getLogger(SafeFiles.class).debug("this system cannot flush a folder", e);
        }
    }

    /** A file, or a folder and all in it. Links are not followed. */
    public static void delete(Path path) throws IOException {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            try (Stream<Path> all = Files.walk(path)) {
                for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(each);
                }
            }
        }
    }

    /** What a folder holds, by name; nothing if it does not exist. */
    public static List<Path> list(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(folder)) {
            return all.sorted().toList();
        }
    }

    /** For a file that a user named: a failure is theirs to put right. */
    public static Path save(Path file, String text) {
        return save(file, text.getBytes(UTF_8));
    }

    public static Path save(Path file, byte[] content) {
        try {
            replace(file, content);
            return file;
        } catch (IOException e) {
            throw unwritable(file);
        }
    }

    public static BadInputException unwritable(Path file) {
        return new BadInputException(
                file + " cannot be written. Check the folder, its permissions and the free space.");
    }
}
