package covey.trial;

import covey.geometry.Pose;
import covey.input.TextFile;
import covey.message.Estimate;
import covey.message.Json;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/** Puts entries into the tables of {@code schema.sql}. */
final class LogTables implements AutoCloseable {
    static final int VERSION = 3;

    private final Connection database;

    LogTables(Path file, Map<String, String> facts) throws SQLException {
        database = DriverManager.getConnection(
                "jdbc:sqlite:" + file.toAbsolutePath().toUri());
        try (Statement statement = database.createStatement()) {
            // With a write-ahead log, a killed writer leaves every finished batch readable, and readers never block it.
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA synchronous = NORMAL");
            statement.executeUpdate(TextFile.resource(LogTables.class, "schema.sql"));
            insert(
                    "trial",
                    facts.entrySet().stream()
                            .map(fact -> Arrays.<@Nullable Object>asList(fact.getKey(), fact.getValue()))
                            .toList());
        } catch (SQLException e) {
            database.close();
            throw e;
        }
    }

    /** Writes all of the batch or none of it. */
    void append(List<Entry> batch) throws SQLException {
        try (Statement statement = database.createStatement()) {
            statement.execute("BEGIN");
            try {
                insert("samples", rows(batch, Entry.Sample.class, LogTables::sampleRow));
                insert(
                        "inputs",
                        rows(
                                batch,
                                Entry.Sensed.class,
                                sensed -> Arrays.asList(
                                        sensed.seconds(), sensed.inputs().robot(), json(sensed.inputs()))));
                insert(
                        "records",
                        rows(
                                batch,
                                Entry.Recorded.class,
                                each -> Arrays.asList(each.seconds(), each.robot(), each.name(), each.value())));
                insert(
                        "runs",
                        rows(
                                batch,
                                Entry.RunMark.class,
                                mark -> Arrays.asList(
                                        mark.seconds(), mark.begins(), mark.verdict(), json(mark.parameters()))));
                insert("scores", rows(batch, Entry.Scored.class, LogTables::scoreRow));
                insert(
                        "events",
                        rows(
                                batch,
                                Entry.Event.class,
                                event -> Arrays.asList(
                                        event.seconds(), lower(event.kind()), event.robot(), event.text())));
                statement.execute("COMMIT");
            } catch (SQLException | RuntimeException e) {
                try {
                    statement.execute("ROLLBACK");
                } catch (SQLException alreadyRolledBack) {
                    e.addSuppressed(alreadyRolledBack);
                }
                throw e;
            }
        }
    }

    void setFact(String key, String value) throws SQLException {
        try (PreparedStatement update = database.prepareStatement("UPDATE trial SET value = ? WHERE key = ?")) {
            update.setString(1, value);
            update.setString(2, key);
            update.executeUpdate();
        }
    }

    /** Whether the same rows may be taken later, as when space is freed. Otherwise the fault is in a row. */
    static boolean isOfTheDisk(SQLException failure) {
        return Stream.of(
                        SQLiteErrorCode.SQLITE_CONSTRAINT,
                        SQLiteErrorCode.SQLITE_TOOBIG,
                        SQLiteErrorCode.SQLITE_MISMATCH)
                .noneMatch(code -> code.code == (failure.getErrorCode() & 0xFF));
    }

    private static <E extends Entry> List<List<@Nullable Object>> rows(
            List<Entry> batch, Class<E> type, Function<E, List<@Nullable Object>> row) {
        return batch.stream().filter(type::isInstance).map(type::cast).map(row).toList();
    }

    private static List<@Nullable Object> sampleRow(Entry.Sample sample) {
        Estimate estimate = sample.snapshot().estimate();
        Pose truth = sample.snapshot().truth();
        return Arrays.asList(
                sample.seconds(),
                sample.snapshot().robot(),
                json(estimate.position()),
                estimate.headingRadians(),
                json(estimate.covariance()),
                estimate.headingStdRadians(),
                estimate.residualMetres(),
                truth == null ? null : json(truth.position()),
                truth == null ? null : truth.heading().radians(),
                json(sample.snapshot().goal()),
                sample.localizationErrorM(),
                sample.formationErrorM(),
                lower(sample.state()),
                sample.partner(),
                sample.located(),
                json(estimate.navigation()));
    }

    private static List<@Nullable Object> scoreRow(Entry.Scored scored) {
        return Stream.<@Nullable Object>concat(Stream.of(scored.seconds()), scored.score().figures().stream())
                .toList();
    }

    private static @Nullable String json(@Nullable Object value) {
        return value == null ? null : Json.write(value);
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private void insert(String table, List<List<@Nullable Object>> rows) throws SQLException {
        if (rows.isEmpty()) {
            return;
        }
        try (PreparedStatement insert = database.prepareStatement(
                "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(rows.get(0).size() - 1) + ")")) {
            for (List<@Nullable Object> row : rows) {
                for (int column = 0; column < row.size(); column++) {
                    // SQLite would turn NaN into NULL, which means that there was no value.
                    insert.setObject(
                            column + 1,
                            row.get(column) instanceof Double number && number.isNaN() ? "NaN" : row.get(column));
                }
                insert.addBatch();
            }
            insert.executeBatch();
        }
    }

    /** Folds the write-ahead log in, leaving one file that can be copied or read from a read-only disk. */
    @Override
    public void close() throws SQLException {
        try (database;
                Statement statement = database.createStatement()) {
            statement.execute("PRAGMA wal_checkpoint(TRUNCATE)");
            statement.execute("PRAGMA busy_timeout = 0");
            try {
                statement.execute("PRAGMA journal_mode = DELETE");
            } catch (SQLException someoneIsReading) {
                LoggerFactory.getLogger(LogTables.class).debug("the log stays in write-ahead mode", someoneIsReading);
            }
        }
    }
}
