package covey.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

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
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** For a file that a user named: a failure is theirs to put right. */
    public static Path save(Path file, String text) {
        try {
            replace(file, text.getBytes(UTF_8));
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
