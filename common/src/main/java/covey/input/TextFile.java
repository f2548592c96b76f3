package covey.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.mozilla.universalchardet.ReaderFactory;

/** The one place where a user's bytes become text. */
public final class TextFile {
    static final int MOST_BYTES = 64 << 20;

    private TextFile() {}

    /** UTF-8, UTF-16 or Windows-1252, with any line ending, as text with {@code \n}. */
    public static String read(Path file) {
        return of(bytes(file));
    }

    static byte[] bytes(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder. Name a file.");
        }
        try (InputStream stream = Files.newInputStream(file)) {
            byte[] bytes = stream.readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw new BadInputException(
                        file + " is larger than " + (MOST_BYTES >> 20) + " MiB. Check that it is the right file.");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new BadInputException(file + " does not exist. Check the path.");
        } catch (IOException e) {
            throw new BadInputException(file + " cannot be read. Check the path and its permissions.");
        }
    }

    /** The same for a file that was uploaded. */
    public static String of(byte[] bytes) {
        return tidy(decode(bytes));
    }

    private static String decode(byte[] bytes) {
        StringWriter text = new StringWriter();
        try (Reader reader = ReaderFactory.createBufferedReader(bytes, Charset.forName("windows-1252"))) {
            reader.transferTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static String tidy(String text) {
        return text.replace("\uFEFF", "")
                .replace("\u001A", "")
                .replace("\0", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace('\u00A0', ' ');
    }

    /** A text that ships in the jar, beside the given class. */
    public static String resource(Class<?> owner, String name) {
        try (InputStream stream = requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
