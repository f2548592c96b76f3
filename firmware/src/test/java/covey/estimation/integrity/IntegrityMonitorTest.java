package covey.estimation.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.estimation.SensorError;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.measurement.Heading;
import covey.measurement.Measurement;
import covey.testing.RandomFleet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A robot stands at the origin, and sees landmarks without noise. Each case is a row of the table in docs/locating.md. */
class IntegrityMonitorTest {
    private static final Rules RULES = RandomFleet.parse(
                    "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}]")
            .rules();
    private static final Map<String, Vector> AT =
            Map.of("e", Vector.of(2, 0), "n", Vector.of(0, 2), "w", Vector.of(-1.5, 0.5));
    private static final Pose TRUTH = Pose.origin(2);
    private static final Pose ASTRAY = new Pose(Vector.of(0.7, 0.3), Rotation.ofRadians(1));

    private IntegrityMonitor monitor = new IntegrityMonitor(RULES, true);
    private double nowSeconds;

    private static Map<String, Vector> only(String... ids) {
        return Stream.of(ids).collect(Collectors.toMap(id -> id, AT::get));
    }

    /** The last finding, or the first that says that it is lost. */
    private IntegrityMonitor.Finding watch(Pose predicted, Map<String, Vector> standing, double seconds) {
        IntegrityMonitor.Finding finding = null;
        for (double end = nowSeconds + seconds;
                nowSeconds < end && !(finding instanceof IntegrityMonitor.Lost);
                nowSeconds += 0.1) {
            new TreeMap<>(standing).forEach((id, place) -> {
                Measurement seen = Measurement.of(
                        new Sighting(id, place.unit(), place.norm(), 0),
                        RULES.sensing().sight());
                monitor.add(
                        id,
                        ConstraintWindow.Kind.LANDMARK,
                        new PoseConstraint(seen, monitor.pose(), AT.get(id), true, PoseConstraint.Allowance.NONE),
                        Double.NaN,
                        nowSeconds);
            });
            finding = monitor.isDue(nowSeconds)
                    ? monitor.check(new Prior(predicted, 0.02, 0.02), () -> SensorError.NONE, nowSeconds)
                    : finding;
        }
        return finding;
    }

    private static void assertMended(IntegrityMonitor.Finding finding) {
        Pose found = ((IntegrityMonitor.Lost) finding).fit().pose();
        assertThat(found.position().norm()).isLessThan(0.005);
        assertThat(found.heading().radians()).isCloseTo(0, within(0.005));
    }

    @Test
    void whenAllAgreeNothingIsSetAside() {
        var upheld = (IntegrityMonitor.Upheld) watch(TRUTH, AT, 4);
        assertThat(upheld.confirmed()).containsOnlyKeys(AT.keySet());
        assertThat(AT.keySet()).noneMatch(monitor::isSetAside);
        assertThat(monitor.rivalMetres()).isZero();
    }

    @Test
    void theOddLandmarkIsSetAsideAtOnceAndNamedOnceItHasOutlastedAPhantom() {
        Map<String, Vector> kicked = Map.of("e", Vector.of(1.2, 0.6), "n", AT.get("n"), "w", AT.get("w"));
        assertThat(((IntegrityMonitor.Upheld) watch(TRUTH, kicked, 2)).displaced())
                .isEmpty();
        assertThat(AT.keySet()).filteredOn(monitor::isSetAside).containsExactly("e");

        var upheld = (IntegrityMonitor.Upheld) watch(TRUTH, kicked, 2.5);

        assertThat(upheld.displaced().get("e").distanceTo(kicked.get("e"))).isLessThan(1e-6);
        assertThat(monitor.suspects(nowSeconds)).containsExactly("e");
    }

    @Test
    void twoGlimpsesOfALandmarkNameItOnlyIfTheyAreOfOnePlace() {
        for (Vector second : new Vector[] {Vector.of(1.2, 0.6), Vector.of(-0.5, -1)}) {
            monitor = new IntegrityMonitor(RULES, true);
            watch(TRUTH, Map.of("e", Vector.of(1.2, 0.6), "n", AT.get("n"), "w", AT.get("w")), 2);
            watch(TRUTH, only("n", "w"), 10);
            watch(TRUTH, Map.of("e", second, "n", AT.get("n"), "w", AT.get("w")), 2);
            assertThat(monitor.suspects(nowSeconds)).hasSize(second.x() > 0 ? 1 : 0);
        }
    }

    @Test
    void aLandmarkThatIsOnlySomewhatOutIsWithheldAndNotNamed() {
        watch(TRUTH, Map.of("e", Vector.of(2, 0.12), "n", AT.get("n")), 5);
        assertThat(AT.keySet()).filteredOn(monitor::isSetAside).containsExactly("e");
        assertThat(monitor.suspects(nowSeconds)).isEmpty();
    }

    @Test
    void threeSourcesMendAWrongPredictionAtOnce() {
        assertMended(watch(ASTRAY, AT, 0.5));
    }

    @Test
    void twoMendItOnlyAfterALookRound() {
        assertThat(watch(ASTRAY, only("e", "n"), 3)).isInstanceOf(IntegrityMonitor.Upheld.class);
        assertThat(monitor.doubt()).isNotNull();
        assertMended(watch(ASTRAY, only("e", "n"), 1.5));
    }

    @Test
    void twoAreEnoughForARobotThatCannotLook() {
        monitor = new IntegrityMonitor(RULES, false);
        assertMended(watch(ASTRAY, only("e", "n"), 0.5));
    }

    @Test
    void aCompassThatAgreesDoesNotVouchForThePosition() {
        for (int step = 0; step < 40; step++) {
            monitor.add(
                    "compass",
                    ConstraintWindow.Kind.COMPASS,
                    PoseConstraint.of(new Heading(Rotation.NONE, 0.02), monitor.pose()),
                    Double.NaN,
                    nowSeconds);
            watch(Pose.at(Vector.of(0.6, 0)), only("e"), 0.05);
        }
        assertThat(monitor.suspects(nowSeconds)).isEmpty();
        assertThat(monitor.doubt()).isNotNull();
    }

    @Test
    void oneSourceAgainstThePredictionLeavesBothExplanationsUntilAnotherIsSeen() {
        watch(TRUTH, Map.of("e", Vector.of(1.2, 0)), 4);
        assertThat(monitor.rivalMetres()).isCloseTo(0.8, within(0.01));
        assertThat(monitor.suspects(nowSeconds)).isEmpty();

        watch(TRUTH, Map.of("e", Vector.of(1.2, 0), "w", AT.get("w")), 1);

        assertThat(monitor.doubt()).isNull();
        assertThat(monitor.suspects(nowSeconds)).containsExactly("e");
    }

    /** A sighting whose exchange was lost is offered again, after later ones. That once made a variance negative. */
    @Test
    void sightingsThatArriveOutOfOrderGiveTheSameSource() {
        Measurement seen = Measurement.of(
                new Sighting("b", Vector.of(1, 0), 2.0, 0), RULES.sensing().sight());
        PoseConstraint constraint =
                new PoseConstraint(seen, TRUTH, Vector.of(3, 0), true, PoseConstraint.Allowance.NONE);
        List<Double> misses = new ArrayList<>();
        for (List<Double> times : List.of(List.of(1.0, 1.5, 1.9), List.of(1.9, 1.5, 1.0))) {
            ConstraintWindow window = new ConstraintWindow(RULES);
            times.forEach(seconds -> window.add("b", ConstraintWindow.Kind.NEIGHBOUR, constraint, 50, seconds));
            misses.add(window.sources(TRUTH, SensorError.NONE, 0, 2)
                    .get(0)
                    .constraints()
                    .get(0)
                    .missMetres(TRUTH));
        }

        assertThat(misses).allSatisfy(metres -> assertThat(metres).isCloseTo(1, within(1e-9)));
    }
}
