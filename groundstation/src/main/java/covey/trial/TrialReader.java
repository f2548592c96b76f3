package covey.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.message.Estimate;
import covey.message.Inputs;
import covey.message.Json;
import covey.message.RobotState;
import covey.score.RobotSnapshot;
import covey.score.Score;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/** Reads a trial log, finished, cut short or still being written, and never changes it. */
public final class TrialReader implements AutoCloseable {
    private static final double FRAME_SECONDS = 1.5;

    private interface Parser<T> {
        T parse(ResultSet row) throws SQLException, IOException;
    }

    private final Path file;
    private final Connection database;
    private final int format;
    private final Map<String, String> facts = new TreeMap<>();

    public TrialReader(Path file) {
        this.file = file;
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(file + (Files.exists(file) ? " is not a file" : " does not exist")
                    + ". Name a trial log; new ones are in trials/.");
        }
        SQLiteConfig settings = new SQLiteConfig();
        settings.setReadOnly(true);
        try {
            database = settings.createConnection(
                    "jdbc:sqlite:" + file.toAbsolutePath().toUri());
            // One transaction, so that every question about a live log sees the same moment.
            database.setAutoCommit(false);
        } catch (SQLException e) {
            throw unreadable();
        }
        try {
            format = list("PRAGMA user_version", row -> row.getInt(1)).get(0);
            if (format > LogTables.VERSION) {
                throw new BadInputException(file + " is a trial log of format " + format
                        + ", and this Covey reads up to " + LogTables.VERSION + ". Update Covey.");
            }
            each(
                    "SELECT key, value FROM trial",
                    row -> Map.entry(row.getString(1), row.getString(2)),
                    fact -> facts.put(fact.getKey(), fact.getValue()));
            // Logs that lack this fact left write-ahead mode when they were closed.
            if (!facts.containsKey(TrialLog.INCOMPLETE)
                    && list("PRAGMA journal_mode", row -> row.getString(1)).contains("wal")) {
                facts.put(TrialLog.INCOMPLETE, TrialLog.NOT_CLOSED);
            }
            facts.remove(TrialLog.INCOMPLETE, "");
            if (!facts.keySet().containsAll(List.of("fleet", "started", "rules"))
                    || !isInstant(fact("started"))
                    || field().dimension() < 1) {
                throw unreadable();
            }
        } catch (BadInputException e) {
            close();
            throw e;
        }
    }

    private static boolean isInstant(String text) {
        try {
            return Instant.parse(text).isAfter(Instant.MIN);
        } catch (DateTimeException e) {
            return false;
        }
    }

    public Map<String, String> facts() {
        return Collections.unmodifiableMap(facts);
    }

    public String fact(String key) {
        return facts.getOrDefault(key, "");
    }

    /** The robots that the figures leave out. */
    public Set<String> unscored() {
        return Stream.of(fact("unscored").split(" ", -1))
                .filter(id -> !id.isEmpty())
                .collect(Collectors.toSet());
    }

    /** A warning for whoever reads a log that was not closed, or that has lost entries. Null if it is whole. */
    public @Nullable String incompleteness() {
        return facts.containsKey(TrialLog.INCOMPLETE)
                ? "The log " + file.getFileName() + " is incomplete. " + fact(TrialLog.INCOMPLETE)
                : null;
    }

    /** False while it is being written, and after its writer was killed. */
    public boolean isClosed() {
        return !fact(TrialLog.INCOMPLETE).equals(TrialLog.NOT_CLOSED) && !Files.exists(Path.of(file + "-wal"));
    }

    /** The floor as it was for this trial. */
    public Field field() {
        try {
            return Field.of(
                    fact("fleet"), Json.MAPPER.readTree(fact("rules")), Json.MAPPER.readTree(fact("diameters")));
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw unreadable();
        }
    }

    public double seconds() {
        return list(
                        "SELECT coalesce(max(seconds), (SELECT max(seconds) FROM events)) FROM samples",
                        row -> row.getDouble(1))
                .get(0);
    }

    /** When its last run ended, if that has. Nothing later counts in any figure. */
    public double scoredSeconds() {
        List<Runs.Run> all = runs().all();
        return all.isEmpty() || Double.isInfinite(all.get(all.size() - 1).endSeconds())
                ? seconds()
                : all.get(all.size() - 1).endSeconds();
    }

    /** The last that was logged, with its sentence. */
    public @Nullable String verdict() {
        return list(
                        "SELECT text FROM events WHERE kind = 'verdict' ORDER BY seconds DESC, rowid DESC LIMIT 1",
                        row -> row.getString(1))
                .stream()
                .findFirst()
                .orElse(null);
    }

    /** In order of time, without holding them all. */
    public void eachSample(Consumer<Entry.Sample> consumer) {
        each("SELECT * FROM samples ORDER BY seconds", this::sample, consumer);
    }

    /** Only the samples of robots that were located. */
    public void eachEstimate(Consumer<Entry.Sample> consumer) {
        eachSample(sample -> {
            if (sample.located()) {
                consumer.accept(sample);
            }
        });
    }

    /** In the order in which they were logged, without holding them all. Format 1 has none. */
    public void eachInput(Consumer<Entry.Sensed> consumer) {
        if (format > 1) {
            each(
                    "SELECT seconds, piece FROM inputs ORDER BY rowid",
                    row -> new Entry.Sensed(row.getDouble("seconds"), requireNonNull(json(row, "piece", Inputs.class))),
                    consumer);
        }
    }

    /** The logs of 0.2.0 and before lack the later tables. */
    private boolean hasTable(String name) {
        return !list("SELECT 1 FROM sqlite_master WHERE name = '" + name + "'", row -> true)
                .isEmpty();
    }

    public boolean marksRuns() {
        return hasTable("runs");
    }

    public List<Entry.RunMark> runMarks() {
        return !marksRuns()
                ? List.of()
                : list(
                        "SELECT * FROM runs ORDER BY rowid",
                        row -> new Entry.RunMark(
                                row.getDouble("seconds"),
                                row.getBoolean("begins"),
                                row.getString("verdict"),
                                format < 3 || row.getString("parameters") == null
                                        ? null
                                        : Json.MAPPER
                                                .readerForMapOf(Double.class)
                                                .readValue(row.getString("parameters"))));
    }

    public Runs runs() {
        Runs runs = new Runs();
        runMarks().forEach(runs::add);
        return runs;
    }

    /** In order of time, without holding them all. */
    public void eachRecord(Consumer<Entry.Recorded> consumer) {
        if (hasTable("records")) {
            each(
                    "SELECT * FROM records ORDER BY seconds, rowid",
                    row -> new Entry.Recorded(
                            row.getDouble("seconds"),
                            row.getString("robot"),
                            row.getString("name"),
                            requireNonNull(number(row, "value"))),
                    consumer);
        }
    }

    /** Whether its samples have navigation's position beside the gossip law's. */
    public boolean hasNavigation() {
        return format > 2
                && !list("SELECT 1 FROM samples WHERE navigation IS NOT NULL LIMIT 1", row -> true)
                        .isEmpty();
    }

    /** How many pieces of inputs it holds. */
    public long inputCount() {
        return format < 2
                ? 0
                : list("SELECT count(*) FROM inputs", row -> row.getLong(1)).get(0);
    }

    /** What the robots were told. Null in the log of a release that kept no inputs. */
    public @Nullable PriorKnowledge told() {
        try {
            return fact("told").isEmpty() ? null : Json.MAPPER.readValue(fact("told"), PriorKnowledge.class);
        } catch (JsonProcessingException e) {
            throw unreadable();
        }
    }

    public Path file() {
        return file;
    }

    /** Each robot's last sample before this moment, if it is recent. */
    public List<Entry.Sample> frameAt(double seconds) {
        return list(
                "SELECT *, max(seconds) FROM samples WHERE seconds BETWEEN " + (seconds - FRAME_SECONDS) + " AND "
                        + seconds + " GROUP BY robot",
                this::sample);
    }

    public List<Entry.Scored> scores() {
        return list(
                "SELECT * FROM scores ORDER BY seconds",
                row -> new Entry.Scored(
                        row.getDouble("seconds"),
                        new Score(
                                number(row, "localization_rmse_m"),
                                number(row, "aligned_rmse_m"),
                                number(row, "formation_rmse_m"),
                                number(row, "bearing_error"),
                                number(row, "disagreement"),
                                number(row, "goal_distance_m"),
                                number(row, "residual_m"),
                                number(row, "stated_std_m"),
                                format < 3 ? null : number(row, "law_error_m"),
                                format < 3 || row.getObject("law_messages") == null
                                        ? null
                                        : row.getLong("law_messages"),
                                format < 3 ? null : number(row, "mean_drift"))));
    }

    public List<Entry.Event> events() {
        return list(
                "SELECT * FROM events ORDER BY seconds",
                row -> new Entry.Event(
                        row.getDouble("seconds"),
                        Entry.Kind.valueOf(row.getString("kind").toUpperCase(Locale.ROOT)),
                        row.getString("robot"),
                        requireNonNull(row.getString("text"))));
    }

    private Entry.Sample sample(ResultSet row) throws SQLException, IOException {
        Estimate estimate = new Estimate(
                requireNonNull(vector(row, "estimate")),
                requireNonNull(number(row, "heading_rad")),
                matrix(row, "covariance"),
                number(row, "heading_std_rad"),
                requireNonNull(number(row, "residual_m")),
                format < 3 ? null : vector(row, "navigation"));
        Vector truth = vector(row, "truth");
        Vector goal = vector(row, "goal");
        if (Stream.of(truth, goal, estimate.navigation())
                .anyMatch(point -> point != null
                        && point.dimension() != estimate.position().dimension())) {
            throw unreadable();
        }
        RobotSnapshot snapshot = new RobotSnapshot(
                requireNonNull(row.getString("robot")),
                estimate,
                truth == null
                        ? null
                        : new Pose(truth, rotationOf(requireNonNullElse(number(row, "true_heading_rad"), 0.0))),
                goal);
        return new Entry.Sample(
                row.getDouble("seconds"),
                snapshot,
                number(row, "formation_error_m"),
                RobotState.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
                row.getString("partner"),
                format < 2 || row.getBoolean("located"));
    }

    private static <T> @Nullable T json(ResultSet row, String column, Class<T> type) throws SQLException, IOException {
        String text = row.getString(column);
        return text == null ? null : Json.MAPPER.readValue(text, type);
    }

    /** As plain arrays, since a run that diverges logs numbers which no message may hold. */
    private static @Nullable Vector vector(ResultSet row, String column) throws SQLException, IOException {
        double[] values = json(row, column, double[].class);
        if (values != null && values.length == 0) {
            throw new IOException("an empty vector");
        }
        return values == null ? null : Vector.of(values);
    }

    private static @Nullable Matrix matrix(ResultSet row, String column) throws SQLException, IOException {
        double[][] rows = json(row, column, double[][].class);
        return rows == null ? null : Matrix.filled(rows.length, rows.length, (down, across) -> rows[down][across]);
    }

    private static @Nullable Double number(ResultSet row, String column) throws SQLException {
        Object value = row.getObject(column);
        if (value == null) {
            return null;
        }
        return value instanceof Number number ? number.doubleValue() : Double.parseDouble(value.toString());
    }

    private <T> List<T> list(String query, Parser<T> parser) {
        List<T> all = new ArrayList<>();
        each(query, parser, all::add);
        return all;
    }

    private <T> void each(String query, Parser<T> parser, Consumer<T> consumer) {
        try (Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                consumer.accept(parsed(parser, rows));
            }
        } catch (SQLException | IOException e) {
            throw unreadable();
        }
    }

    /** Another program's rows can break any assumption of a parser. */
    private <T> T parsed(Parser<T> parser, ResultSet row) throws SQLException, IOException {
        try {
            return parser.parse(row);
        } catch (RuntimeException e) {
            throw unreadable();
        }
    }

    private BadInputException unreadable() {
        return new BadInputException(
                file
                        + " is not a trial log, or is damaged. Name a file that 'covey station', 'demo', 'sim --log' or 'replay' wrote.");
    }

    @Override
    public void close() {
        try {
            database.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(TrialReader.class).debug("cannot close {}", file, e);
        }
    }

    /** By the arithmetic of earlier releases, so that their logs export to the last digit as they did. */
    private static Rotation rotationOf(double radians) {
        return new Rotation(StrictMath.cos(radians), StrictMath.sin(radians));
    }
}
