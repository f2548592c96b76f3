package covey.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.testing.Shell;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
    @TempDir
    Path folder;

    private Shell sweep(String out, Object... more) {
        return Shell.covey(Stream.concat(
                        Stream.of(
                                "sweep",
                                Shell.example("paper-formation"),
                                "--seconds",
                                2,
                                "--runs",
                                3,
                                "--out",
                                folder.resolve(out)),
                        Stream.of(more))
                .toArray());
    }

    private List<CSVRecord> rows(String file) throws IOException {
        return CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(Files.readString(folder.resolve(file))))
                .getRecords();
    }

    @Test
    void eachRowIsTheRunThatSimGivesAndARefusalIsARow() throws IOException {
        assertThat(sweep("a", "--vary", "gains.alpha=0.01:0.03:0.01,5", "--vary", "loss=0,0.2")
                        .status())
                .isZero();

        List<CSVRecord> runs = rows("a/runs.csv");
        assertThat(runs).hasSize(3 * 2 * 3 + 2);
        JsonNode alone = Shell.json(
                "sim",
                Shell.example("paper-formation"),
                "--seconds",
                2,
                "--seed",
                2,
                "--loss",
                0.2,
                "--set",
                "gains.alpha=0.03");
        assertThat(runs)
                .filteredOn(row -> List.of(row.get("gains.alpha"), row.get("loss"), row.get("seed"))
                        .equals(List.of("0.03", "0.2", "2")))
                .singleElement()
                .satisfies(row -> assertThat(Double.parseDouble(row.get("mean_localization_rmse_m")))
                        .isEqualTo(alone.get("mean_localization_rmse_m").asDouble()));
        assertThat(runs.get(runs.size() - 1).get("verdict_detail")).contains("diverge");

        List<CSVRecord> summary = rows("a/summary.csv");
        assertThat(summary).hasSize(8);
        assertThat(Double.parseDouble(summary.get(0).get("exchanges_mean")))
                .isCloseTo(
                        runs.stream()
                                .limit(3)
                                .mapToInt(row -> Integer.parseInt(row.get("exchanges")))
                                .average()
                                .orElseThrow(),
                        within(1e-9));
        assertThat(folder.resolve("a/sweep.html"))
                .content()
                .contains("against gains.alpha", "against loss", "share of runs", "Save as SVG");
    }

    @Test
    void itGoesOnWhereItWasCutOffAndEndsWithTheSameFiles() throws IOException {
        sweep("whole", "--vary", "delay=0,0.01");
        List<String> lines = Files.readAllLines(folder.resolve("whole/progress.jsonl"));
        Files.createDirectory(folder.resolve("cut"));
        // Out of order, with a line cut short, and with a mark that a second run of that seed would remove.
        Files.writeString(
                folder.resolve("cut/progress.jsonl"),
                lines.get(0) + "\n" + lines.get(4) + "\n" + lines.get(1).replace("unfinished", "blocked") + "\n"
                        + lines.get(2).substring(0, 30));

        sweep("cut", "--vary", "delay=0,0.01");

        assertThat(rows("cut/runs.csv").get(0).get("verdict")).isEqualTo("blocked");
        assertThat(Files.readString(folder.resolve("cut/runs.csv")).replace("blocked", "unfinished"))
                .isEqualTo(Files.readString(folder.resolve("whole/runs.csv")));
    }

    private Shell sweepRule(String body, String vary) throws IOException {
        Files.writeString(
                folder.resolve("Mine.java"),
                "public class Mine implements covey.control.GossipRule { public covey.geometry.Vector update(covey.control.Exchange now) { return now.own().times("
                        + body + "); } }");
        Files.writeString(
                folder.resolve("mine.yaml"),
                "task: consensus\nrule: {source: Mine.java}\nrobots: [{id: a, start: [1]}, {id: b, start: [2]}]");
        return Shell.covey(
                "sweep",
                folder.resolve("mine.yaml"),
                "--vary",
                vary,
                "--runs",
                1,
                "--seconds",
                2,
                "--fresh",
                "--out",
                folder.resolve("rule"));
    }

    @Test
    void aParameterThatTheRuleNeverReadsIsRefused() throws IOException {
        Shell mistyped = sweepRule("now.parameter(\"beta\")", "rule.parameters.bta=1,0.5");
        assertThat(mistyped.status()).isEqualTo(2);
        assertThat(mistyped.err()).contains("Mine.java never reads 'bta'. Did you mean 'beta'?");
        assertThat(sweepRule("now.parameter(\"b\" + \"ta\")", "rule.parameters.bta=1,0.5")
                        .status())
                .isZero();
    }

    @Test
    void aRuleThatDivergesDoesNotFlattenThePlots() throws IOException {
        assertThat(sweepRule("now.parameter(\"beta\")", "rule.parameters.beta=1,1000")
                        .status())
                .isZero();
        assertThat(rows("rule/runs.csv").get(1).get("verdict")).isEqualTo("diverged");
        assertThat(folder.resolve("rule/sweep.html")).content().doesNotContainPattern(">1e\\+?\\d+<");
    }

    @Test
    void anotherSweepsFolderIsKeptUnlessItIsToBeReplaced() {
        sweep("a", "--vary", "loss=0");
        assertThat(sweep("a", "--vary", "loss=0.1").err()).contains("--fresh");
        assertThat(sweep("a", "--vary", "loss=0.1", "--fresh").status()).isZero();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gains.alpha=0:1:1e-9 | million",
                "gains.alpha=0:1:0.000002 | million",
                "gains.alhpa=1,2 | unknown key 'alhpa'",
                "loss=1:0:0.1 | not a range",
                "loss=0,,1 | empty value",
                "loss | no values"
            })
    void aMistakeIsRefusedBeforeAnythingIsWritten(String vary, String words) {
        Shell run = sweep("a", "--vary", vary);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words);
        assertThat(folder.resolve("a")).doesNotExist();
    }
}
