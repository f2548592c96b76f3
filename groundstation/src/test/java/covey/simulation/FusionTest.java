package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.input.TextFile;
import covey.station.Station;
import covey.testing.FusionTrial;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class FusionTest {
    @ParameterizedTest
    @ValueSource(longs = {1000, 30_000})
    void theSphereIsLocalizedQuicklyAndStaysSo(long exchanges) {
        assertThat(FusionTrial.sphere(EstimatorKind.FUSION, "", exchanges, 0)).isLessThan(0.001);
    }

    @Test
    void withNoiseAndOutliersItIsNoWorseThanGossipIsWithNoiseAlone() {
        assertThat(FusionTrial.sphere(EstimatorKind.FUSION, "sensing: {bearing_noise_deg: 1, outliers: 0.02}", 5000, 0))
                .isLessThan(FusionTrial.sphere(EstimatorKind.GOSSIP, "sensing: {bearing_noise_deg: 1}", 30_000, 0));
    }

    @Test
    void aNodeAtRestThatIsMovedIsFoundAgain() {
        assertThat(FusionTrial.sphere(
                        EstimatorKind.FUSION, "script: [{at: 2, move: {robot: r20, to: [2, 2, 2]}}]", 15_000, 0))
                .isLessThan(0.01);
    }

    @Test
    void pointsWithTheirOwnFramesAndNoiseMakeAFormationInThreeDimensions() {
        Fleet fleet = RandomFleet.parse(
                TextFile.read(Shell.example("paper-formation")).replace("sigma: 0.01", "sigma: 0.05")
                        + "estimator: fusion\nsensing: {frame: own, heading: compass, range_noise: 0.01, bearing_noise_deg: 0.5, slip: 0.02, outliers: 0.01}");
        // One sighting across the 40 m formation is out by 0.4 m.
        assertThat(TestFleets.simulation(fleet, 0)
                        .run(RunLength.ofSeconds(60), () -> false)
                        .formationRmseM())
                .isLessThan(0.1);
    }

    @Test
    void theStatedEllipseHoldsTheTruth() {
        assertThat(IntStream.range(0, 16)
                        .parallel()
                        .mapToDouble(seed -> FusionTrial.inside95(seed, TestFleets.LANDMARKS))
                        .average()
                        .orElseThrow())
                .isBetween(0.9, 0.99);
    }

    /** Six priors of 3 cm can fix the fleet's place to no better than 3/√6 cm, however often messages go round. */
    @Test
    void repeatedMessagesNeverMakeAFleetSurerThanItsPriorsAllow() {
        Simulation simulation = new Simulation(
                RandomFleet.parse(TestFleets.six(0, "")),
                new VirtualNetwork(new NetworkConditions(0.3, 0.5, 0.02), 0),
                0,
                1,
                TrialSink.NONE);
        simulation.run(RunLength.ofSeconds(60), () -> false);
        assertThat(simulation.snapshots())
                .allMatch(snapshot -> snapshot.estimate().stdMetres() > 0.8 * 0.03 / Math.sqrt(6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", TestFleets.LANDMARKS, "sensing: {heading: none}\n"})
    void aCarriedRobotRecoversWithoutDraggingTheOthers(String setting) {
        List<Double> errors = FusionTrial.errorsAfterCarrying(1, setting);
        assertThat(errors.get(0)).isLessThan(0.2);
        assertThat(errors.subList(1, 6)).allMatch(error -> error < 0.05);
    }

    @Test
    void aRobotThatStartsWithAWrongPoseRecoversAndSaysSo() {
        String text = TestFleets.six(2, "")
                .replaceFirst(
                        "estimate: \\[[^]]+], estimate_heading_deg: [^}]+",
                        "estimate: [1.5, 1.5], estimate_heading_deg: 170");
        Simulation simulation = TestFleets.simulation(RandomFleet.parse(text), 2);
        assertThat(simulation.run(RunLength.ofSeconds(30), () -> false).localizationRmseM())
                .isLessThan(0.1);
        assertThat(simulation.handle().read(Station::status).alarms())
                .singleElement()
                .asString()
                .startsWith("r1 was ")
                .contains("from its mark");
    }

    @Test
    void sensorErrorsAreLearnt() {
        String flawed = TestFleets.LANDMARKS
                + "sensing: {range_bias: 0.1, bearing_bias_deg: 4, slip: 0.05}\nscript: [{at: 10, formation: {shape: line, at: [1, 0]}}, {at: 25, formation: {shape: grid}}]\n";
        // Unlearnt, a tenth of the 2 m to a landmark would be 0.2 m.
        assertThat(TestFleets.simulation(RandomFleet.parse(TestFleets.six(3, flawed)), 3)
                        .run(RunLength.ofSeconds(45), () -> false)
                        .localizationRmseM())
                .isLessThan(0.04);
    }
}
