package covey.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.input.BadInputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Writes files so that a power cut leaves the old content or the new, never a mixture. */
public final class SafeFiles {
    private SafeFiles() {}

    /** Writes a file's content. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Writes a file's text. */
    public interface Text {
        void writeTo(Writer out) throws IOException;
    }

    public static Content text(Text text) {
        return out -> {
            Writer writer = new OutputStreamWriter(out, UTF_8);
            text.writeTo(writer);
            writer.flush();
        };
    }

    public static void replace(Path file, byte[] content) throws IOException {
        replace(file, out -> out.write(content));
    }

    /** The attributes are the new file's from before its first byte. A device or a pipe has no old content, and is written to directly. */
    public static void replace(Path file, Content content, FileAttribute<?>... attributes) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                content.writeTo(out);
            }
            return;
        }
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path draft = target.resolveSibling("." + target.getFileName() + ".draft");
        Files.createDirectories(draft.getParent());
        if (attributes.length > 0) {
            // A draft that a crash has left would keep its own permissions.
            Files.deleteIfExists(draft);
        }
        try {
            try (FileChannel channel = FileChannel.open(
                    draft,
                    Set.of(
                            StandardOpenOption.CREATE,
                            StandardOpenOption.TRUNCATE_EXISTING,
                            StandardOpenOption.WRITE,
                            LinkOption.NOFOLLOW_LINKS),
                    attributes)) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
                content.writeTo(out);
                out.flush();
                channel.force(true);
            }
            rename(draft, target);
        } finally {
            Files.deleteIfExists(draft);
        }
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
