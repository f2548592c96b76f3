package covey.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Fleet;
import covey.testing.RandomFleet;
import covey.testing.TestFleets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class CampaignTest {
    /** The promises of safety hold on every seed. At least 98% of the runs also converge. */
    @Test
    void noRunIsUnsafeAndNearlyAllConverge() {
        Map<Boolean, List<String>> failures = LongStream.range(0, 60)
                .parallel()
                .mapToObj(seed -> new CampaignRun(seed, CampaignRun.Bug.NONE).run())
                .flatMap(Optional::stream)
                .collect(Collectors.partitioningBy(failure -> failure.matches("(?s).* s, convergence: .*")));

        assertThat(failures.get(false)).as("broken promises of safety").isEmpty();
        assertThat(failures.get(true)).as("runs that did not converge").hasSizeLessThanOrEqualTo(1);
    }

    /** Each fault is its kind, its victim, and its two times. They strike while the fleet locates, which takes seven seconds, or just after. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
        a robot is carried off its mark before it has located | all   | HANDLING r1 1 2
        it is carried between its two turns                   | all   | HANDLING r2 3.5 4
        it is carried as it sets off                          | all   | HANDLING r3 7.5 8
        it is carried while it cannot be heard                | all   | MUTE r1 6 10, HANDLING r1 8 9
        a neighbour is seen but not heard                     | all   | MUTE r2 5 12
        the only mark reboots, and so does the station        | one   | REBOOT r1 2 4, STATION_RESTART r1 2.5 4.5
        the radio fails as scans are to be exchanged          | wrong | DEAF r1 4 9, BURST r1 4 9
        a search that outvoted a mark is begun again          | wrong | HANDLING r1 7 8
        exchanges are held up just after a search             | all   | DELAY r1 6 10, DELAY r2 6 10
        a presence is lost as the broker restarts            | all   | STATION_RESTART r1 1 3, BROKER_RESTART r1 2 5, MUTE r2 4 6
        a robot freezes in mid-turn                           | all   | FREEZE r2 2 2.9
        """)
    void aFaultAtTheWorstMomentBreaksNoPromise(String name, String marks, String script) {
        Fleet fleet = RandomFleet.parse("""
            task: formation
            model: romi
            estimator: fusion
            arena: {x: [-2.5, 2.5], y: [-2, 2]}
            formation: {shape: circle, radius: 0.6, at: [0, 0]}
            robots:
              - {id: r1, start: [0.9, -0.5], heading_deg: 100%1$s}
              - {id: r2, start: [0.3, 0.6], heading_deg: 180%2$s}
              - {id: r3, start: [-0.8, 0.4], heading_deg: -130%2$s}
              - {id: r4, start: [-0.3, -0.7]%2$s}
            """.formatted(
                        marks.equals("wrong") ? ", estimate: [-1.5, 1.2]" : "",
                        marks.equals("one") ? ", estimate: unknown" : ""));
        List<Faults.Fault> faults = Stream.of(script.split(", "))
                .map(fault -> fault.split(" "))
                .map(words -> new Faults.Fault(
                        Faults.Kind.valueOf(words[0]),
                        words[1],
                        words[1],
                        Double.parseDouble(words[2]),
                        Double.parseDouble(words[3])))
                .toList();
        assertThat(LongStream.range(0, 3)
                        .parallel()
                        .mapToObj(seed -> new CampaignRun(seed, fleet, faults).run())
                        .flatMap(Optional::stream))
                .isEmpty();
    }

    private static Fleet inRoom(String cupboard, String robots) {
        return RandomFleet.parse("""
                task: formation
                model: romi
                estimator: fusion
                arena: {corners: [[-2.5, -2], %s, [2.5, -2], [2.5, 1.4], [1.9, 1.4], [1.9, 2], [-2.5, 2]]}
                sensing: {scan: {rate_hz: 5}}
                hardware: {base: ros2, sight: lidar}
                chassis: {timeout_s: 0.4}
                robots: %s
                """.formatted(cupboard, robots));
    }

    private static void assertReached(CampaignRun run) {
        assertThat(run.run()).isEmpty();
        assertThat(run.outcome()).as(run.describe()).isEqualTo("reached");
    }

    /** The cupboard beside the robot has gone west, so the map fits better from the opposite side of the room. */
    @Test
    void anOldMapDoesNotOutvoteARightMark() {
        String robot = "[{id: r1, start: [1.44, -0.46], heading_deg: 150, estimate: [1.41, -0.51], goal: [0.5, -0.3]}]";
        assertReached(new CampaignRun(
                0,
                new CampaignFleet(
                        inRoom("[0.1, -2], [0.1, -1.55], [2.05, -1.55], [2.05, -2]", robot),
                        inRoom("[-2.2, -2], [-2.2, -1.5], [-1.6, -1.5], [-1.6, -2]", robot)),
                List.of()));
    }

    /** Its base times out just short of its place, and has not been held back by anything. */
    @ParameterizedTest
    @ValueSource(doubles = {3.6, 4.2, 4.8})
    void aRobotThatFreezesInventsNoObstacle(double seconds) {
        assertReached(new CampaignRun(
                0,
                inRoom("[0, -2], [0, -1.5], [1, -1.5], [1, -2]", "[{id: r1, start: [-0.6, 0], goal: [0.6, 0]}]"),
                List.of(new Faults.Fault(Faults.Kind.FREEZE, "r1", "r1", seconds, seconds + 3))));
    }

    /** The robot r3 hears again just as r2, on its way past, loses its encoders and freezes at speed. */
    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3, 4, 5})
    void aRobotThatWasDeafKeepsClearOfOneThatFreezes(long seed) {

        double shift = 3 + 0.2 * seed;
        Fleet fleet = RandomFleet.parse("""
                task: formation
                model: romi
                arena: {x: [-2.5, 2.5], y: [-2, 2]}
                sensing: {field_of_view_deg: 360}
                formation: {shape: wedge, turn_deg: 334, at: [-0.68, 0]}
                script: [{at: 7.5, formation: {shape: line, turn_deg: 218, at: [-0.66, 0]}}, {at: 11.5, formation: {shape: grid, turn_deg: 304, at: [-0.43, 0]}}]
                robots:
                  - {id: r1, start: [1.38, -0.45], heading_deg: 117}
                  - {id: r2, start: [0.25, 0.3], heading_deg: 177}
                  - {id: r3, start: [-0.8, 0.67], heading_deg: -132}
                """ + TestFleets.LANDMARKS);
        assertThat(new CampaignRun(
                                seed,
                                fleet,
                                List.of(
                                        new Faults.Fault(Faults.Kind.DEAF, "r3", "r3", 3.3 + shift, 6.8 + shift),
                                        new Faults.Fault(Faults.Kind.ONE_WAY, "r1", "r2", 4 + shift, 6.2 + shift),
                                        new Faults.Fault(
                                                Faults.Kind.NO_ENCODERS, "r2", "r2", 6.9 + shift, 10.9 + shift),
                                        new Faults.Fault(Faults.Kind.FREEZE, "r2", "r2", 7 + shift, 7.9 + shift),
                                        new Faults.Fault(
                                                Faults.Kind.STATION_RESTART, "r3", "r3", 7.1 + shift, 9.7 + shift),
                                        new Faults.Fault(Faults.Kind.BURST, "r1", "r1", 8.1 + shift, 10.4 + shift)))
                        .run())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "AVOIDS_NOTHING, touch, 2",
        "LEASE_RUNS_FROM_ARRIVAL, lease, 2",
        "ODOMETER_DIVIDES_BY_ZERO, NaN, 2",
        "FORGETS_TOTALS, invariant, 0",
        "FORGETS_ITS_GOAL, convergence, 2",
        "WHEELS_COUNT_HALF, outside, 2",
        "WHEELS_COUNT_DOUBLE, lost, 2",
        "JUDGE_BELIEVES_ESTIMATES, verdict, 2"
    })
    void eachCheckerCatchesItsPlantedBug(CampaignRun.Bug bug, String promise, long firstSeed) {
        assertThat(LongStream.range(0, 200)
                        .mapToObj(index -> new CampaignRun(firstSeed + 4 * index, bug).run())
                        .flatMap(Optional::stream)
                        .filter(failure -> failure.contains(" s, " + promise + ": "))
                        .findFirst())
                .get()
                .asString()
                .startsWith("seed ");
    }
}
