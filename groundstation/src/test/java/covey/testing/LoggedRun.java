package covey.testing;

import covey.fleet.Fleet;
import covey.simulation.RunLength;
import covey.trial.TrialLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** A simulated trial in a log. */
public final class LoggedRun {
    private LoggedRun() {}

    public static Path write(Path file, Fleet fleet, long seed, double seconds) {
        try (TrialLog log = new TrialLog(file, fleet, "test", TrialLog.Pace.PATIENT)) {
            TestFleets.simulation(fleet, seed, log).run(RunLength.ofSeconds(seconds), () -> false);
        }
        return file;
    }

    /** A copy of a log, changed by SQL. */
    public static Path changed(Path log, String name, String sql) throws IOException, SQLException {
        Path copy = Files.copy(log, log.resolveSibling(name));
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + copy);
                Statement statement = database.createStatement()) {
            statement.executeUpdate(sql);
        }
        return copy;
    }
}
