package covey.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.testing.LoggedRun;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.Trouble;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceTest {
    @TempDir
    static Path folder;

    private static Path log;

    @BeforeAll
    static void runATrial() {
        log = LoggedRun.write(folder.resolve("trial.db"), RandomFleet.parse(Scenario.THREE_FORMATIONS.text(0)), 0, 70);
    }

    @Test
    void theReferenceKnowsHowNearItIsToTheTruth() {
        JsonNode score = Shell.json("score", log);
        assertThat(score.get("reference_rmse_m").doubleValue())
                .isLessThan(2.5 * score.get("reference_std_m").doubleValue());
        assertThat(score.get("estimated_rmse_m").doubleValue()
                        / score.get("rmse_m").doubleValue())
                .isBetween(0.6, 1.6);
        assertThat(score.get("notes")).isEmpty();
    }

    @Test
    void truthNeverEntersIt() throws Exception {
        JsonNode blind = Shell.json("score", LoggedRun.changed(log, "blind.db", "UPDATE samples SET truth = NULL"));
        assertThat(blind.has("rmse_m")).isFalse();
        assertThat(blind.get("estimated_rmse_m").doubleValue())
                .isCloseTo(Shell.json("score", log).get("estimated_rmse_m").doubleValue(), within(1e-12));
    }

    @Test
    void aMissingRobotAndAGapAreReportedAndTheRestIsScored() throws Exception {
        JsonNode score = Shell.json(
                "score",
                LoggedRun.changed(
                        log,
                        "gaps.db",
                        "DELETE FROM inputs WHERE robot = 'r2' OR (robot = 'r3' AND seconds BETWEEN 10 AND 30)"));
        assertThat(score.get("notes").toString())
                .contains("r2 handed over no inputs")
                .containsPattern("r3 has a gap in its inputs: (19|20) s");
        assertThat(score.get("robots").findValues("estimated_rmse_m"))
                .hasSize(5)
                .allMatch(metres -> metres.doubleValue() < 0.05);
    }

    /** A mark whose heading is good to 12° leaves a robot 2 m on uncertain by 0.4 m. */
    @Test
    void aTrialThatLittleTiesToTheRoomSaysSo() {
        Path loose = LoggedRun.write(folder.resolve("loose.db"), RandomFleet.parse("""
                task: formation
                model: romi
                estimator: fusion
                safety: {max_std_m: 9}
                robots: [{id: a, start: [0, 0], estimate_std_deg: 12, goal: [2, 0]}]
                """), 0, 30);
        assertThat(Shell.json("score", loose).get("notes").toString()).contains("few marks or landmarks");
    }

    /** Its reports say 0.3 m east of where it was for a third of the trial, with the same small covariance. */
    @Test
    void aRobotThatWasConfidentlyWrongIsExposed() throws Exception {
        JsonNode score = Shell.json(
                "score",
                LoggedRun.changed(
                        log,
                        "wrong.db",
                        "UPDATE samples SET estimate = json_array(json_extract(estimate, '$[0]') + 0.3, json_extract(estimate, '$[1]')) WHERE robot = 'r4' AND seconds BETWEEN 30 AND 50"));
        assertThat(score.get("notes")).singleElement().asString().contains("r4 was confidently wrong for 20 s");
        assertThat(score.at("/robots/3/estimated_rmse_m").doubleValue())
                .isCloseTo(score.at("/robots/3/rmse_m").doubleValue(), withinPercentage(15));
    }

    /** With no heading sensor, nothing but its sightings tells it that it was carried. */
    @Test
    void theTrackFollowsARobotThatWasMovedAndMendedItsPose() {
        Path pushed = LoggedRun.write(folder.resolve("pushed.db"), RandomFleet.parse("""
                task: formation
                model: romi
                estimator: fusion
                sensing: {heading: none, field_of_view_deg: 360}
                landmarks: [{id: n, at: [0, 1.5]}, {id: e, at: [1.5, 0]}]
                robots: [{id: a, start: [0, 0]}, {id: b, start: [-0.8, 0]}, {id: c, start: [0, -0.8]}]
                script: [{at: 10, move: {robot: a, to: [0.4, 0.3]}}]
                """), 0, 25);
        JsonNode score = Shell.json("score", pushed);
        assertThat(score.get("notes")).isEmpty();
        assertThat(score.at("/robots/0/estimated_rmse_m").doubleValue())
                .isCloseTo(score.at("/robots/0/rmse_m").doubleValue(), withinPercentage(25));
    }

    /** Fifteen times the usual phantoms. In these seeds, loosening every sighting tears a track away. */
    @ParameterizedTest
    @ValueSource(longs = {7000004, 7000024})
    void phantomsDoNotTearTheTrackAway(long seed) {
        Fleet fleet =
                RandomFleet.parse(Scenario.THREE_FORMATIONS.text(seed) + "world: {camera: {phantoms_per_min: 3}}\n");
        JsonNode score = Shell.json("score", LoggedRun.write(folder.resolve(seed + ".db"), fleet, seed, 90));
        assertThat(score.get("reference_rmse_m").doubleValue()).isLessThan(0.05);
        assertThat(score.get("reference_std_m").doubleValue()).isLessThan(0.05);
    }

    @Test
    void fitRecoversTheWorldAndCanBePasted() {
        String text = Scenario.THREE_FORMATIONS.text(1)
                + "world: {chassis: {wheel_diameter_m: 0.073}, sensing: {slip: 0.002, range_noise: 0.05, bearing_noise_deg: 0.6}, landmarks: {n: [0.3, 1.8]}}\n";
        Path file = LoggedRun.write(folder.resolve("other-world.db"), RandomFleet.parse(text), 1, 70);
        JsonNode fit = Shell.json("fit", file);
        fit.get("robots")
                .findValues("wheel_diameter_m")
                .forEach(wheel -> assertThat(wheel.get("value").doubleValue())
                        .isCloseTo(0.073, within(3 * wheel.get("std").doubleValue())));
        assertThat(fit.at("/chassis/wheel_diameter_m").doubleValue()).isCloseTo(0.073, within(0.001));
        assertThat(fit.at("/sensing/range_noise").doubleValue()).isCloseTo(0.05, withinPercentage(15));
        assertThat(fit.at("/sensing/bearing_noise_deg").doubleValue()).isCloseTo(0.6, withinPercentage(20));
        assertThat(fit.at("/sensing/correlation_s").doubleValue()).isCloseTo(0.4, withinPercentage(40));
        assertThat(fit.get("unrevealed").toString()).contains("track_m");
        Fleet pasted = RandomFleet.parse(Scenario.THREE_FORMATIONS.text(1).replaceFirst("landmarks:.*\n", "")
                + Shell.covey("fit", file).out());
        assertThat(pasted.rules().landmarks().get("n").distanceTo(Vector.of(0.3, 1.8)))
                .isLessThan(0.06);
    }

    @Test
    void reportsAndExportsCarryItLabelledAsEstimated() {
        assertThat(Path.of(Shell.json("report", log).get("out").asText()))
                .content()
                .contains("Estimated localization error", "Reference tracks, estimated", "wrong tag size");
        assertThat(Path.of(Shell.json("export", log).get("out").asText()))
                .content()
                .contains("reference_x", "estimated_error_m");
        assertThat(Path.of(
                        Shell.json("export", log, "--format", "tum").get("out").asText(), "r1.reference.txt"))
                .isNotEmptyFile();
    }

    @Test
    void aLogOfFormatOneSaysWhyItCannotBeScored() {
        Shell refused = Shell.covey("score", Trouble.take("take.db"));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("format 1, which keeps no odometry or sightings");
    }

    /** The second gives the fit a first guess that is half a metre out. */
    @ParameterizedTest
    @CsvSource({"fusion, '1,2'", "gossip, 1"})
    @Tag("long")
    void realRobotsAreScoredWithoutTheirTruth(String estimator, String landmarkUsers) {
        Path replayed = folder.resolve(estimator + ".db");
        Shell.json(
                "replay",
                Needs.data("mrclam-6"),
                "--estimator",
                estimator,
                "--landmarks",
                landmarkUsers,
                "--log",
                replayed);
        JsonNode score = Shell.json("score", replayed);
        assertThat(score.get("reference_rmse_m").doubleValue()).isLessThan(0.05);
        assertThat(score.get("estimated_rmse_m").doubleValue())
                .isCloseTo(score.get("rmse_m").doubleValue(), withinPercentage(20));
    }
}
