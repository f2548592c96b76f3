package covey.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.message.Orders;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Remembers from one boot to the next what holds a robot back: an emergency stop, having left its start, and an unfinished scan. In files, if it is given one. */
public final class StopLatch {
    private static final String HEADING = "covey stop latch 1\n";
    /** Stands in for a stop whose name was lost, so that damage never frees a robot. */
    private final @Nullable Path file;

    private final Executor writer;
    private final AtomicReference<@Nullable IOException> unsaved = new AtomicReference<>();
    private @Nullable String stop;
    private boolean mustSaveAgain;
    private boolean driven;
    private boolean scanning;

    /** A latch that lasts as long as this object, for simulation. */
    public StopLatch() {
        file = null;
        writer = Runnable::run;
    }

    public StopLatch(Path file) {
        this(file, Runnable::run);
    }

    /** The writer must keep the order of its jobs. */
    StopLatch(Path file, Executor writer) {
        this.file = file;
        this.writer = writer;
        driven = Files.exists(file.resolveSibling("driven"));
        scanning = Files.exists(file.resolveSibling("scanning"));
        try {
            String text = Files.readString(file);
            stop = text.startsWith(HEADING) && text.length() > HEADING.length()
                    ? text.substring(HEADING.length())
                    : Orders.UNREADABLE_STOP;
        } catch (NoSuchFileException e) {
            stop = null;
        } catch (IOException e) {
            stop = Orders.UNREADABLE_STOP;
        }
    }

    public @Nullable String read() {
        return stop;
    }

    boolean hasDriven() {
        return driven;
    }

    boolean wasScanning() {
        return scanning;
    }

    void noteDriving() {
        if (!driven) {
            writer.execute(() -> flag("driven", true));
        }
        driven = true;
    }

    void noteScanning(boolean now) {
        if (now != scanning) {
            writer.execute(() -> flag("scanning", now));
        }
        scanning = now;
    }

    private void flag(String name, boolean raised) {
        try {
            if (file != null && raised) {
                SafeFiles.replace(file.resolveSibling(name), new byte[0]);
            } else if (file != null) {
                Files.deleteIfExists(file.resolveSibling(name));
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(StopLatch.class).warn("it cannot note '{}': {}", name, e.getMessage());
        }
    }

    /** Throws once for each write that has failed. The call after that tries again. */
    void keep(@Nullable String latched) {
        if (mustSaveAgain || !Objects.equals(latched, stop)) {
            stop = latched;
            writer.execute(() -> save(latched));
        }
        IOException failure = unsaved.getAndSet(null);
        mustSaveAgain = failure != null;
        if (failure != null) {
            throw new UncheckedIOException("the emergency stop cannot be saved in " + file, failure);
        }
    }

    private void save(@Nullable String latched) {
        try {
            if (file != null && latched == null) {
                Files.deleteIfExists(file);
            } else if (file != null && latched != null) {
                SafeFiles.replace(file, (HEADING + latched).getBytes(UTF_8));
            }
        } catch (IOException e) {
            unsaved.set(e);
        }
    }
}
