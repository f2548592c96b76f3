package covey.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Vector;
import covey.testing.Needs;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
    @TempDir
    Path folder;

    private JsonNode replay(Path recording, Object... options) {
        return Shell.json(
                Stream.concat(Stream.of("replay", recording, "--log", folder.resolve("replay.db")), Stream.of(options))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"'1,2,3,4,5', 0.25", "'1,2', 0.35"})
    void gossipLocalizesRealRobots(String landmarks, double mostMetres) {
        assertThat(replay(Needs.data("mrclam-6"), "--landmarks", landmarks)
                        .get("rmse_m")
                        .doubleValue())
                .isLessThan(mostMetres);
    }

    /** One robot that is told it stands still while it truly moves 3 m in 10 s. */
    private void writeDriftingRobot() throws IOException {
        Files.writeString(folder.resolve("Barcodes.dat"), "1 5\n");
        Files.writeString(folder.resolve("Landmark_Groundtruth.dat"), "# none\n");
        Files.writeString(folder.resolve("Robot1_Groundtruth.dat"), "100 0 0 0\n110 3 0 0\n");
        Files.writeString(folder.resolve("Robot1_Odometry.dat"), "100 0 0\n110 0 0\n");
        Files.writeString(
                folder.resolve("Robot1_Measurement.dat"), "# time, barcode, range, bearing\n105 99 1 0\n104 5 1 0\n");
    }

    @Test
    void truthServesOnlyTheStartAndTheScore() throws IOException {
        writeDriftingRobot();
        JsonNode result = replay(folder);
        assertThat(Shell.vector(result.at("/robots/0/estimate"))).isEqualTo(Vector.zero(2));
        assertThat(result.get("rmse_m").doubleValue()).isCloseTo(3 / Math.sqrt(3), within(0.01));
        assertThat(result.get("unusable").asInt()).isEqualTo(2);
    }

    @Test
    void aMalformedRecordingIsNamedWithItsLine() throws IOException {
        writeDriftingRobot();
        Files.writeString(folder.resolve("Robot1_Odometry.dat"), "100 0 0\n101 0\n");
        Shell run = Shell.covey("replay", folder);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("Robot1_Odometry.dat, line 2: there are 2 values where 3 are needed");
    }
}
