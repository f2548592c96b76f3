package covey.release;

import com.fasterxml.jackson.databind.JsonNode;
import covey.message.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Reads a trial log with none of the code that is under test. */
final class TrialLogs {
    private TrialLogs() {}

    /** The query selects one column, of JSON. */
    static List<JsonNode> column(Path log, String query) throws SQLException, IOException {
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + log);
                Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<JsonNode> values = new ArrayList<>();
            while (rows.next()) {
                values.add(Json.MAPPER.readTree(rows.getString(1)));
            }
            return values;
        }
    }
}
