package covey.trial;

import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.input.BadInputException;
import covey.message.Json;
import covey.message.Release;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Writes a trial to SQLite on a thread of its own, a few times a second. */
public final class TrialLog implements TrialSink, AutoCloseable {
    /** The fact that says what a log lacks. It is empty once a log has been closed with nothing lost. */
    static final String INCOMPLETE = "incomplete";

    static final String NOT_CLOSED = "It was not closed: it is still being written, or its end is lost.";

    private static final int MOST_WAITING = 100_000;
    private static final int MOST_PER_BATCH = 20_000;
    private static final long PERIOD_NANOS = 250_000_000;

    /** What to do when entries come faster than the disk takes them. */
    public enum Pace {
        /** Real time cannot wait: count what is lost and raise an alarm. */
        LIVE,
        /** A simulated clock can: lose nothing. */
        PATIENT
    }

    private final Path file;
    private final Pace pace;
    private final LogTables tables;
    private final BlockingQueue<Entry> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
    private final AtomicLong lost = new AtomicLong();
    private final Thread writer = new Thread(this::drain, "covey-log");
    private volatile @Nullable String failure;
    private volatile boolean closed;
    private volatile boolean used;

    /** What the log lacks from the outset, as a copy of one that was cut does. */
    private final String inheritedGap;

    /** The source says what ran: a field trial, an engine and seed, or a replay. */
    public TrialLog(Path file, Fleet fleet, String source, Pace pace) {
        this(file, factsOf(fleet, source), pace);
    }

    private static Map<String, String> factsOf(Fleet fleet, String source) {
        Map<String, String> facts = new HashMap<>(Map.of(
                "fleet",
                fleet.name(),
                "fleet_file",
                fleet.text(),
                "covey",
                Release.VERSION,
                "java",
                System.getProperty("java.version"),
                "source",
                source,
                "started",
                Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
                "rules",
                Json.write(fleet.rules()),
                "diameters",
                Json.write(Field.ownDiameters(fleet)),
                "told",
                Json.write(PriorKnowledge.of(fleet))));
        facts.compute(
                "controller",
                (key, none) ->
                        fleet.controller() == null ? null : fleet.controller().text());
        facts.compute(
                "rule",
                (key, none) -> fleet.rule() == null ? null : fleet.rule().text());
        if (!fleet.unscored().isEmpty()) {
            facts.put("unscored", String.join(" ", fleet.unscored()));
        }
        List<String> emulated = fleet.robots().stream()
                .filter(robot -> robot.hardware().sight() instanceof HardwareConfig.Mocap)
                .map(RobotSpec::id)
                .toList();
        if (!emulated.isEmpty()) {
            facts.put("sightings", "emulated from motion capture for " + String.join(", ", emulated));
        }
        return facts;
    }

    /** The facts go into the {@code trial} table. */
    public TrialLog(Path file, Map<String, String> facts, Pace pace) {
        this.file = file;
        this.pace = pace;
        if (file.toFile().length() > 0 || Files.isDirectory(file)) {
            throw new BadInputException(file + " already exists. Name a new file, so that no trial is overwritten.");
        }
        inheritedGap = facts.getOrDefault(INCOMPLETE, "");
        Map<String, String> opening = new TreeMap<>(facts);
        opening.put(INCOMPLETE, NOT_CLOSED);
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            tables = new LogTables(file, opening);
        } catch (SQLException | IOException e) {
            throw SafeFiles.unwritable(file);
        }
        writer.setDaemon(true);
        writer.start();
    }

    /** A name in {@code trials/} that is not yet taken. */
    public static Path freshPath(String fleet) {
        String stem = fleet
                + LocalDateTime.now(ZoneId.systemDefault())
                        .format(DateTimeFormatter.ofPattern("-yyyyMMdd-HHmmss", Locale.ROOT));
        return Stream.iterate(1, n -> n + 1)
                .map(n -> Path.of("trials", stem + (n == 1 ? "" : "-" + n) + ".db"))
                .filter(path -> !Files.exists(path))
                .findFirst()
                .orElseThrow();
    }

    public Path file() {
        return file;
    }

    @Override
    public void write(Entry entry) {
        used |= entry instanceof Entry.Sample
                || (entry instanceof Entry.Event event && event.kind() == Entry.Kind.NOTE);
        while (!waiting.offer(entry)) {
            if (pace == Pace.LIVE || failure != null) {
                lost.incrementAndGet();
                return;
            }
            LockSupport.parkNanos(1_000_000);
        }
    }

    @Override
    public @Nullable String trouble() {
        String losses = lost.get() == 0 ? "" : " " + lost.get() + " entries are lost.";
        if (failure != null) {
            return "The trial log " + file + " cannot be written: " + failure + ". Free some disk space." + losses;
        }
        return losses.isEmpty() ? null : "The trial log " + file + " has a gap." + losses;
    }

    private void drain() {
        List<Entry> batch = new ArrayList<>();
        boolean finishing;
        do {
            finishing = closed;
            waiting.drainTo(batch, MOST_PER_BATCH - batch.size());
            try {
                append(batch);
                failure = null;
            } catch (SQLException e) {
                // The batch is kept, so that nothing is lost if space is freed in time.
                failure = String.valueOf(e.getMessage());
            }
            if (!closed && (failure != null || waiting.size() < MOST_PER_BATCH)) {
                LockSupport.parkNanos(PERIOD_NANOS);
            }
        } while (!finishing || (failure == null && !waiting.isEmpty()));
        lost.addAndGet(batch.size() + (long) waiting.size());
    }

    /** Takes out of the batch what it has written. An entry that the tables cannot hold is lost alone. */
    private void append(List<Entry> batch) throws SQLException {
        try {
            if (!batch.isEmpty()) {
                tables.append(batch);
            }
        } catch (SQLException | RuntimeException e) {
            if (e instanceof SQLException refusal && LogTables.isOfTheDisk(refusal)) {
                throw refusal;
            }
            if (batch.size() == 1) {
                LoggerFactory.getLogger(TrialLog.class).warn("{} cannot hold an entry: {}", file, e.getMessage());
                lost.incrementAndGet();
            }
            for (int half = batch.size() / 2; half > 0 && !batch.isEmpty(); ) {
                append(batch.subList(0, Math.min(half, batch.size())));
            }
        }
        batch.clear();
    }

    /** Does the work and closes the log. If the work fails before there is anything to keep, the file goes, so that a retry can use its name. */
    public <T> T during(Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException e) {
            close();
            if (!used && !file.toFile().delete()) {
                LoggerFactory.getLogger(TrialLog.class).debug("{} cannot be removed", file);
            }
            throw e;
        } finally {
            close();
        }
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        LockSupport.unpark(writer);
        try (tables) {
            writer.join();
            tables.setFact(
                    INCOMPLETE,
                    (inheritedGap + (lost.get() == 0 ? "" : " " + lost.get() + " of its entries could not be written."))
                            .strip());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (SQLException e) {
            failure = String.valueOf(e.getMessage());
        }
    }
}
