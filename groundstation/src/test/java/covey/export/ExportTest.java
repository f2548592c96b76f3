package covey.export;

import static covey.testing.Shell.covey;
import static covey.testing.Shell.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.file.FleetFile;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.Table;
import covey.message.Json;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import covey.trial.Entry;
import covey.trial.TrialLog;
import covey.truth.TruthFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
    @TempDir
    static Path folder;

    private static Path log;
    private static List<Table.Row> samples;

    @BeforeAll
    static void runATrial() throws IOException {
        log = folder.resolve("trial.db");
        json("sim", Shell.example("field-hexagon"), "--seconds", 40, "--log", log);
        samples = Table.parse(
                        "csv", Files.readString(out("export", log, "--format", "csv")), List.of("seconds", "robot"), 2)
                .rows();
    }

    private static Path out(Object... command) {
        return Path.of(json(command).get("out").asText());
    }

    private static Table.Row lastOfR1() {
        return samples.stream()
                .filter(row -> row.text("robot").equals("r1"))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    @Test
    void theReportsRmseIsThatOfTheCsv() throws IOException {
        double rmse = Math.sqrt(samples.stream()
                .filter(row -> row.text("located").equals("true"))
                .mapToDouble(row -> Math.pow(row.number("estimate_x") - row.number("true_x"), 2)
                        + Math.pow(row.number("estimate_y") - row.number("true_y"), 2))
                .average()
                .orElseThrow());
        JsonNode report = json("report", log);
        assertThat(report.get("rmse_m").doubleValue()).isCloseTo(rmse, within(1e-12));
        assertThat(Files.readString(Path.of(report.get("out").asText())))
                .contains(
                        new BigDecimal(rmse)
                                .round(new MathContext(3))
                                .stripTrailingZeros()
                                .toString(),
                        "<svg",
                        "Save as SVG",
                        "name: field-hexagon")
                .doesNotContain("src=", "<script");
    }

    @Test
    void mcapsOwnLibraryReadsTheExportThroughItsIndex() throws Exception {
        Needs.file("node_modules/@mcap/core", "run npm ci");
        try (Processes processes = new Processes(folder)) {
            JsonNode read = Json.MAPPER.readTree(processes.run(
                    Needs.program("node"),
                    Needs.ROOT.resolve("groundstation/src/test/js/read-mcap.js"),
                    out("export", log, "--format", "mcap")));
            assertThat(read.get("chunks").asInt()).isGreaterThan(1);
            assertThat(read.get("counts")
                            .valueStream()
                            .mapToInt(JsonNode::asInt)
                            .sum())
                    .isEqualTo(read.get("stated").asInt());
            assertThat(read.at("/counts/~1r1~1estimate").asLong())
                    .isEqualTo(samples.stream()
                            .filter(row -> row.text("robot").equals("r1"))
                            .count());
            assertThat(read.at("/last/~1r1~1truth/pose/position/x").doubleValue())
                    .isEqualTo(lastOfR1().number("true_x"));
            assertThat(read.at("/schemas/foxglove.PoseInFrame").asText()).isEqualTo("object");
        }
    }

    @Test
    void tumTrajectoriesHoldTimePositionAndQuaternion() throws IOException {
        List<String> lines =
                Files.readAllLines(out("export", log, "--format", "tum").resolve("r1.txt"));
        Table.Row last = lastOfR1();
        assertThat(Stream.of(lines.get(lines.size() - 1).split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(
                        new double[] {
                            last.number("seconds"),
                            last.number("estimate_x"),
                            last.number("estimate_y"),
                            0,
                            0,
                            0,
                            Math.sin(last.number("heading_rad") / 2),
                            Math.cos(last.number("heading_rad") / 2)
                        },
                        within(1e-6));
    }

    @Test
    void notesStayTextAndWithoutTruthNothingIsCalledAnError() throws IOException {
        Path noted = folder.resolve("noted.db");
        try (TrialLog trial =
                new TrialLog(noted, FleetFile.read(Shell.example("field-hexagon")), "test", TrialLog.Pace.PATIENT)) {
            trial.write(new Entry.Event(1, Entry.Kind.NOTE, null, "=1+1 <script>"));
        }
        assertThat(out("export", noted, "--table", "events")).content().contains(",'=1+1");
        assertThat(out("report", noted))
                .content()
                .contains("=1+1 &lt;script&gt;", "has no truth")
                .doesNotContain("Localization error");
    }

    @Test
    @Tag("long")
    void truthFromAnotherClockAndFrameIsAligned() throws IOException {
        Pose frame = new Pose(Vector.of(4, -7), Rotation.ofDegrees(130));
        Path truth = Files.writeString(
                folder.resolve("mocap.csv"),
                "time,robot,x,y\n"
                        + samples.stream()
                                .filter(row -> row.number("seconds") > 1.5)
                                .map(row -> {
                                    Vector point = frame.toOuter(Vector.of(row.number("true_x"), row.number("true_y")));
                                    return (row.number("seconds") + 1234.567) + ","
                                            + row.text("robot").toUpperCase(Locale.ROOT) + "," + point.x() + ","
                                            + point.y() + "\n";
                                })
                                .collect(Collectors.joining()));
        JsonNode found = json("truth", log, truth);
        assertThat(found.get("offset_seconds").doubleValue()).isCloseTo(1234.567, within(0.03));
        assertThat(found.get("turn_deg").doubleValue()).isCloseTo(-130, within(2.0));
        assertThat(json("report", found.get("out").asText()).get("rmse_m").doubleValue())
                .isPositive()
                .isLessThanOrEqualTo(json("report", log).get("rmse_m").doubleValue());
    }

    @Test
    void aMotiveExportIsReadWithYUp() {
        Track body = TruthFile.read(List.of(Needs.data("motive/sample_optitrack_take.csv")), null)
                .bodies()
                .get("Rigid Body 1");
        assertThat(body.poses().firstEntry().getValue().position()).isEqualTo(Vector.of(0.060002, -0.076611, 0.019150));
        assertThat(body.poses().lastKey()).isCloseTo(249 / 120.0, within(1e-5));
        assertThat(covey("truth", log, Needs.data("motive/sample_optitrack_take.csv"))
                        .err())
                .contains("--name 'Rigid Body 1=ROBOT'");
    }

    @Test
    void whatIsNoLogIsRefusedAndALogIsNeverWrittenOver() {
        assertThat(covey("report", Shell.example("barbell")).err()).contains("is not a trial log");
        assertThat(covey("export", log, "--out", log).status()).isEqualTo(2);
    }
}
