package covey.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.input.SafeFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Remembers an emergency stop from one boot to the next, in a file if it is given one. */
public final class StopLatch {
    private static final String HEADING = "covey stop latch 1\n";
    /** Stands in for a stop whose name was lost, so that damage never frees a robot. */
    private static final String UNREADABLE = "unreadable-latch";

    private final @Nullable Path file;
    private @Nullable String stop;

    /** A latch that lasts as long as this object, for simulation. */
    public StopLatch() {
        file = null;
    }

    public StopLatch(Path file) {
        this.file = file;
        try {
            String text = Files.readString(file);
            stop = text.startsWith(HEADING) && text.length() > HEADING.length()
                    ? text.substring(HEADING.length())
                    : UNREADABLE;
        } catch (NoSuchFileException e) {
            stop = null;
        } catch (IOException e) {
            stop = UNREADABLE;
        }
    }

    public @Nullable String read() {
        return stop;
    }

    void keep(@Nullable String latched) {
        if (Objects.equals(latched, stop)) {
            return;
        }
        try {
            if (file != null && latched == null) {
                Files.deleteIfExists(file);
            } else if (file != null && latched != null) {
                SafeFiles.replace(file, (HEADING + latched).getBytes(UTF_8));
            }
            stop = latched;
        } catch (IOException e) {
            throw new UncheckedIOException("the emergency stop cannot be saved in " + file, e);
        }
    }
}
