package covey.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CurvesTest {
    @TempDir
    Path folder;

    private Path fleet;

    @BeforeEach
    void writeAFleet() throws IOException {
        for (String name : List.of("Mine", "Zero")) {
            Files.writeString(folder.resolve(name + ".java"), """
                    import covey.control.*;
                    public class %s implements GossipRule {
                        public covey.geometry.Vector update(Exchange now) {
                            now.record("gap", now.own().distanceTo(now.theirs()));
                            return %s;
                        }
                    }
                    """.formatted(
                            name,
                            name.equals("Zero")
                                    ? "now.own().times(0)"
                                    : "now.own().plus(now.theirs().minus(now.own()).times(now.parameter(\"step\")))"));
        }
        fleet = Files.writeString(
                folder.resolve("f.yaml"),
                "task: consensus\nrule: {source: Mine.java, parameters: {step: 0.1}}\nrobots: [{id: a, start: [1]}, {id: b, start: [2]}, {id: c, start: [6]}]");
    }

    private Object[] words(String out, Object... more) {
        return Stream.concat(Stream.of("sweep", fleet, "--seconds", 5, "--out", folder.resolve(out)), Stream.of(more))
                .toArray();
    }

    @Test
    void theSummarySaysHowManyRunsLostTheAverage() {
        assertThat(Shell.covey(words(
                                "a", "--runs", 3, "--engine", "slots", "--vary", "rule.source=Zero.java,Mine.java"))
                        .out())
                .contains("3 runs lost the average");
    }

    private List<CSVRecord> rows(String file) throws IOException {
        return CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(Files.readString(folder.resolve(file))))
                .getRecords();
    }

    private double fromLog(String log, String query, double seconds) throws SQLException {
        try (Connection database = DriverManager.getConnection(
                        "jdbc:sqlite:" + folder.resolve("a").resolve(log));
                PreparedStatement statement = database.prepareStatement(
                        query.replace("DUE", "? + 1e-6 + coalesce((SELECT min(seconds) FROM runs), 0)"))) {
            statement.setDouble(1, seconds);
            try (ResultSet row = statement.executeQuery()) {
                assertThat(row.next()).isTrue();
                return row.getDouble(1);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"virtual", "slots"})
    void theCurvesAreWhatTheSameRunsLogsHold(String engine) throws Exception {
        Shell.json(words("a", "--runs", 3, "--logs", "--loss", 0.2, "--engine", engine));
        List<CSVRecord> curves = rows("a/curves.csv");
        assertThat(curves.get(0).getParser().getHeaderNames())
                .containsExactly("measure", "seconds", "law_messages", "runs", "mean", "p10", "median", "p90");
        assertThat(curves)
                .filteredOn(row -> row.get("measure").equals("disagreement"))
                .hasSize(101);
        List<String> logs =
                rows("a/runs.csv").stream().map(row -> row.get("log")).toList();
        for (CSVRecord row : curves.stream()
                .filter(each -> each.get("seconds").matches("0\\.0|1\\.35|5\\.0"))
                .toList()) {
            String query = row.get("measure").equals("record.gap")
                    ? "SELECT avg(value) FROM (SELECT value, max(seconds) FROM records WHERE seconds <= DUE GROUP BY robot)"
                    : "SELECT " + row.get("measure")
                            + " FROM scores WHERE seconds <= DUE ORDER BY seconds DESC, rowid DESC";
            double[] values = new double[logs.size()];
            for (int run = 0; run < values.length; run++) {
                values[run] = fromLog(logs.get(run), query, Double.parseDouble(row.get("seconds")));
            }
            Arrays.sort(values);
            assertThat(Double.parseDouble(row.get("median"))).as("%s", row).isCloseTo(values[1], within(1e-9));
            assertThat(Double.parseDouble(row.get("p10"))).isCloseTo(0.8 * values[0] + 0.2 * values[1], within(1e-9));
        }
        assertThat(curves).anyMatch(row -> row.get("measure").equals("record.gap"));
        assertThat(rows("a/summary.csv").get(0).get("record.gap_median")).isNotEmpty();
    }

    @Test
    void aRuleThatLosesTheAverageIsNotTheBestAndADivergedOneSpoilsNothing() throws IOException {
        Shell.json(words(
                "a",
                "--runs",
                2,
                "--engine",
                "slots",
                "--vary",
                "rule.source=Zero.java,Mine.java",
                "--vary",
                "rule.parameters.step=0.1,50"));
        String page = Files.readString(folder.resolve("a/sweep.html"));
        assertThat(page)
                .containsPattern("best</td><td>Mine.java</td><td>0.1<")
                .contains("2\u00a0diverged")
                .doesNotContain("bound", "duration");
        assertThat(page.substring(0, page.indexOf("</svg>")))
                .contains(">time (s)<", ">disagreement<", ">zero, step 50<", ">mine, step 0.1<")
                .doesNotContain("mine, step 50");
        assertThat(rows("a/curves.csv"))
                .filteredOn(row -> row.get("measure").equals("disagreement"))
                .allMatch(row -> Double.parseDouble(row.get("p90")) < 3);
        assertThat(rows("a/summary.csv").get(3).toMap())
                .containsEntry("diverged", "2")
                .containsEntry("disagreement_mean", "");
    }

    @Test
    void theBoundIsDrawnForThePapersLawAlone() throws IOException {
        Shell.json(words("a", "--engine", "slots", "--set", "rule="));
        assertThat(folder.resolve("a/sweep.html")).content().contains("the paper&#39;s bound");
        Shell.json("sim", fleet, "--engine", "slots", "--runs", 2, "--seconds", 1, "--out", folder.resolve("ruled"));
        assertThat(folder.resolve("ruled.csv")).content().doesNotContain("bound");
    }

    @Test
    void runsOfUnknownLengthShareOneGrid() throws IOException {
        Shell.json(
                "sweep",
                fleet,
                "--engine",
                "slots",
                "--exchanges",
                50,
                "--loss",
                0.3,
                "--runs",
                20,
                "--out",
                folder.resolve("a"));
        List<CSVRecord> curve = rows("a/curves.csv").stream()
                .filter(row -> row.get("measure").equals("disagreement"))
                .toList();
        assertThat(curve).hasSizeBetween(100, 201);
        assertThat(curve.stream().map(row -> -Integer.parseInt(row.get("runs"))).toList())
                .startsWith(-20)
                .isSorted();
    }

    @Test
    void shardsThatRunTogetherDieAndRunAgainGiveTheFilesOfOneProcess() throws Exception {
        Object[] plan = {"--runs", 7, "--engine", "slots", "--vary", "loss=0,0.2,2"};
        Function<String, Object[]> shard = share -> words(
                "shared",
                Stream.concat(Stream.of(plan), Stream.of("--shard", share)).toArray());
        Shell.json(words("whole", plan));
        try (Processes processes = new Processes(folder)) {
            List<Process> shards = new ArrayList<>();
            for (int index : new int[] {3, 1, 0, 2}) {
                shards.add(processes.covey("shard" + index, shard.apply(index + "/4")));
            }
            for (Process each : shards) {
                assertThat(each.waitFor()).isZero();
            }
        }
        for (int index : new int[] {1, 2}) {
            try (RandomAccessFile cut = new RandomAccessFile(
                    folder.resolve("shared/shard-" + index + "-of-4.jsonl").toFile(), "rw")) {
                cut.setLength(cut.length() / 2);
            }
        }
        assertThat(Shell.json(shard.apply("1/4")).get("reused_runs").asInt()).isBetween(1, 2);
        assertThat(Shell.covey(words("shared", "--shard", "0/4")).err()).contains("holds a sweep of another");
        assertThat(Shell.json(words("shared", plan)).get("reused_runs").asInt()).isBetween(12, 14);

        assertThat(folder.resolve("shared").toFile().list())
                .containsExactlyInAnyOrder(folder.resolve("whole").toFile().list());
        for (String name : folder.resolve("whole").toFile().list()) {
            assertThat(folder.resolve("shared").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("whole").resolve(name));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"4/4", "1", "-1/4", "0/0", "a/b"})
    void aShareThatIsNoneIsRefused(String share) {
        assertThat(Shell.covey(words("a", "--shard=" + share)).err()).contains("is not a shard");
    }
}
