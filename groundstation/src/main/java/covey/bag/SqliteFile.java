package covey.bag;

import static java.util.Objects.requireNonNullElse;

import covey.input.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** Reads a {@code .db3} file of rosbag2, in the order in which its messages were written. */
final class SqliteFile {
    /** A packed file is unpacked into the temporary folder first, since SQLite cannot read a stream. */
    private static final long MOST_UNPACKED_BYTES = 16L << 30;

    private SqliteFile() {}

    /** False if it is cut short. */
    static boolean read(Path file, boolean packed, Bag.Topics topics) throws IOException {
        if (!packed) {
            return read(file, file, topics);
        }
        Path unpacked = Files.createTempFile("covey-bag", ".db3");
        unpacked.toFile().deleteOnExit();
        try {
            boolean whole = unpack(file, unpacked);
            return read(file, unpacked, topics) && whole;
        } finally {
            Files.delete(unpacked);
        }
    }

    private static boolean unpack(Path file, Path target) throws IOException {
        try (InputStream in = new ZstdStream(Files.newInputStream(file));
                OutputStream out = Files.newOutputStream(target)) {
            if (IOUtils.copyLarge(in, out, 0, MOST_UNPACKED_BYTES + 1) > MOST_UNPACKED_BYTES) {
                throw new BadInputException(file + " unpacks to more than " + (MOST_UNPACKED_BYTES >> 30)
                        + " GB. Unpack it yourself, with 'zstd -d'.");
            }
            return true;
        } catch (EOFException e) {
            return false;
        }
    }

    private static boolean read(Path named, Path file, Bag.Topics topics) throws IOException {
        // A recorder that was killed leaves its last messages in a journal. Without one, nothing need be written beside
        // the bag.
        boolean journalled = Files.exists(Path.of(file + "-wal"));
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        config.setOpenMode(SQLiteOpenMode.OPEN_URI);
        Map<Long, Bag.Sink> sinks = new HashMap<>();
        boolean opened = false;
        try (Connection connection =
                        config.createConnection("jdbc:sqlite:" + file.toUri() + (journalled ? "" : "?immutable=1"));
                Statement statement = connection.createStatement()) {
            // With this, SQLite opens a file that is shorter than its header says.
            statement.execute("PRAGMA writable_schema = ON");
            try (ResultSet rows = statement.executeQuery("SELECT id, name, type FROM topics")) {
                while (rows.next()) {
                    Bag.Sink sink = topics.open(String.valueOf(rows.getString(2)), String.valueOf(rows.getString(3)));
                    if (sink != null) {
                        sinks.put(rows.getLong(1), sink);
                    }
                }
            }
            opened = true;
            try (ResultSet rows =
                    statement.executeQuery("SELECT topic_id, timestamp, length(data), CASE WHEN length(data) <= "
                            + Bag.MOST_MESSAGE_BYTES + " THEN data END FROM messages WHERE +topic_id IN ("
                            + sinks.keySet().stream().map(String::valueOf).collect(Collectors.joining(","))
                            + ") ORDER BY id")) {
                while (rows.next()) {
                    Bag.requireSmall(named, rows.getLong(3));
                    sinks.getOrDefault(rows.getLong(1), (data, nanos) -> {})
                            .take(requireNonNullElse(rows.getBytes(4), new byte[0]), rows.getLong(2));
                }
            }
            return true;
        } catch (SQLException e) {
            if (opened && e.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code) {
                return false;
            }
            throw new IOException("it has no readable tables of topics and messages", e);
        }
    }
}
