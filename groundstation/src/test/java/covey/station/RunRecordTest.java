package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.fleet.RobotSpec;
import covey.fleet.Tuning;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.message.Inputs;
import covey.message.Receipt;
import covey.score.RunVerdict;
import covey.testing.RandomFleet;
import covey.trial.Entry;
import covey.trial.TrialSink;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunRecordTest {
    private static final String TRIO = """
            task: formation
            model: %s
            robots: [{id: r1, start: [0, 0]}, {id: r2, start: [0.8, 0]}, {id: r3, start: [0, 0.8]}]
            formation: {shape: circle, radius: 0.5, at: [1, 0.4]}
            """;

    private final VirtualFleet field = new VirtualFleet(TRIO.formatted("romi"));

    private void run(double seconds) {
        field.handle.command(Station::start);
        field.pass(seconds);
    }

    private void stop() {
        field.handle.command(Station::stop);
        field.pass(2);
    }

    @Test
    void aStartDoesNotHideADeath() {
        run(8);
        field.network.remove("r1");
        field.pass(3);
        run(20);
        assertThat(field.verdict())
                .startsWith("incomplete")
                .contains("2 of 3 robots are at their places; r1 is silent");
        assertThat(field.status().alarms()).anyMatch(alarm -> alarm.startsWith("r1 has gone silent"));
        stop();
        run(10);
        assertThat(field.verdict())
                .startsWith("incomplete")
                .contains("2 of 3 robots are at their places; r1 is silent");
        assertThat(field.marks).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {8, 25})
    void aRobotThatFreezesJustBeforeTheStopLeavesTheRunIncomplete(double seconds) {
        run(seconds);
        field.frozen.add("r2");
        stop();
        assertThat(field.marks.get(1).verdict()).startsWith("incomplete").contains("r2 is silent");
        field.frozen.clear();
        field.pass(2);
        assertThat(field.verdict()).isEqualTo(field.marks.get(1).verdict());
    }

    @Test
    void eachPhaseAcceptsOnlyItsCommands() {
        assertThat(field.status().phase()).isEqualTo(Phase.IDLE);
        field.handle.command(Station::selfTest);
        assertThatThrownBy(() -> run(0)).hasMessageContaining("self-test is running");
        assertThat(field.status().phase()).isEqualTo(Phase.SELF_TEST);
        stop();
        field.handle.command(station -> station.locate(false));
        assertThat(field.status().phase()).isEqualTo(Phase.LOCATING);
        field.pass(12);
        run(1);
        assertThat(field.status().phase()).isEqualTo(Phase.RUNNING);
        assertThatThrownBy(() -> field.handle.command(Station::selfTest)).hasMessageContaining("The fleet is running");
        field.handle.command(Station::stopInEmergency);
        assertThat(field.status().phase()).isEqualTo(Phase.EMERGENCY_STOP);
        assertThatThrownBy(() -> run(0)).hasMessageContaining("emergency stop is latched");
    }

    @Test
    void eachDriveByHandIsLoggedAndAStartEndsTheSteering() {
        run(20);
        for (int drive = 0; drive < 5; drive++) {
            field.handle.command(station -> station.motion().steer(Map.of("r1", Vector.of(0.05, 0))));
            field.pass(1);
        }
        assertThat(field.handle.read(Station::events))
                .extracting(Entry.Event::text)
                .filteredOn(text -> text.equals("is steered from outside, at (0.05, 0) m/s")
                        || text.startsWith("stands, after a drive of 0."))
                .hasSize(10);
        assertThat(field.status().robots().get(0).steered()).isTrue();
        run(1);
        assertThat(field.status().robots().get(0).steered()).isNull();
        assertThat(field.marks).as("it is still one run").hasSize(1);
    }

    @Test
    void eachRunRecordsItsOwnGains() {
        run(1);
        stop();
        field.handle.command(
                station -> station.tune(Retuning.of(field.fleet, station.parameters(), Map.of("gains.alpha", 0.03))));
        run(1);
        assertThat(field.marks)
                .filteredOn(Entry.RunMark::begins)
                .extracting(mark -> mark.parameters().get("gains.alpha"))
                .containsExactly(0.1, 0.03);
    }

    @Test
    void aGainThatWasSetOutlastsAnEditOfAnythingElse() {
        Map<String, Double> set = Retuning.of(field.fleet, Tuning.valuesOf(field.fleet), Map.of("gains.alpha", 0.03));
        String text = TRIO.formatted("romi");
        assertThat(Retuning.after(
                        field.fleet,
                        set,
                        RandomFleet.parse(text + "gains: {sigma: 2}\narena: {x: [-3, 3], y: [-3, 3]}")))
                .isEqualTo(Map.of("gains.alpha", 0.03, "gains.sigma", 2.0));
        assertThat(Retuning.after(field.fleet, set, RandomFleet.parse(text + "gains: {alpha: 0.2}")))
                .containsEntry("gains.alpha", 0.2);
    }

    @Test
    void aGainThatWouldChangeNothingIsRefusedAndNotOffered() {
        assertThatThrownBy(() -> Retuning.of(field.fleet, Tuning.valuesOf(field.fleet), Map.of("gains.theta", 0.3)))
                .hasMessageContaining("no leader");
        assertThat(GainGuide.of(field.fleet)).containsOnlyKeys("gains.alpha", "gains.sigma");
    }

    @Test
    void aNewTrialsRobotsStayPresent() {
        Station next = new Station(field.fleet, 9, TrialSink.NONE);
        field.handle.command(next::inheritRobots);
        assertThat(next.presentCount()).isEqualTo(3);
    }

    @Test
    void aNewTrialTakesInputsThatComeBeforeTheRobotsNextReport() {
        Inputs piece =
                new Inputs("r1", "boot2", 1, false, null, null, Matrix.zero(1, 4), List.of(), null, null, null, null);
        Station next = new Station(field.fleet, 9, TrialSink.NONE);
        field.handle.command(next::inheritRobots);
        assertThat(next.step(0, List.of(piece)).outbox()).contains(new Receipt("r1", "boot2", 1));
    }

    /** The test keeps its own account of who is dead or frozen, and since when. */
    @ParameterizedTest
    @MethodSource("seeds")
    void noSequenceOfCommandsAndDeathsGivesAFalseVerdictOrChangesAFinishedRun(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        VirtualFleet any = new VirtualFleet(TRIO.formatted(seed % 4 == 0 ? "romi" : "ideal"));
        Map<String, Double> silentSince = new HashMap<>();
        Set<String> participants = new HashSet<>();
        Set<String> silentAtTheStop = new HashSet<>();
        for (int step = 0; step < 60; step++) {
            boolean ran = any.status().phase() == Phase.RUNNING;
            int marks = any.marks.size();
            String finished = !ran
                            && any.handle.read(Station::hasRunEnded)
                            && any.status().verdict() != null
                    ? any.verdict()
                    : null;
            boolean restarted = act(any, random, silentSince);
            boolean runs = any.status().phase() == Phase.RUNNING;
            if (restarted || (runs && !ran)) {
                participants.clear();
                silentAtTheStop.clear();
            } else if (ran && !runs) {
                participants.stream().filter(silentSince::containsKey).forEach(silentAtTheStop::add);
            }
            if (runs) {
                any.status().robots().stream()
                        .filter(Status.RobotStatus::present)
                        .forEach(robot -> participants.add(robot.id()));
            }
            any.pass(random.nextBoolean() ? random.nextDouble(0.05, 0.5) : random.nextDouble(2, 8));
            silentAtTheStop.retainAll(silentSince.keySet());
            Status status = any.status();
            if (status.verdict() == RunVerdict.REACHED && status.phase() == Phase.RUNNING) {
                Predicate<String> silent =
                        id -> any.network.nowSeconds() - silentSince.getOrDefault(id, Double.MAX_VALUE) > 2;
                assertThat(participants).as("step %d", step).noneMatch(silent);
                assertThat(status.robots())
                        .as("step %d", step)
                        .noneMatch(robot -> robot.goal() != null && silent.test(robot.id()));
            } else if (status.verdict() == RunVerdict.REACHED && any.handle.read(Station::hasRunEnded)) {
                assertThat(silentAtTheStop).as("step %d", step).isEmpty();
            }
            if (finished != null && !restarted && !runs) {
                assertThat(any.verdict()).as("step %d", step).isEqualTo(finished);
                assertThat(any.marks).hasSize(marks);
            }
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 40);
    }

    /** True if it has restarted the station. */
    private static boolean act(VirtualFleet any, SplittableRandom random, Map<String, Double> silentSince) {
        RobotSpec robot = any.fleet.robots().get(random.nextInt(3));
        int choice = random.nextInt(20);
        try {
            switch (choice) {
                case 0, 1, 2, 3 -> any.handle.command(Station::start);
                case 4, 5 -> any.handle.command(Station::stop);
                case 6 -> any.handle.command(Station::stopInEmergency);
                case 7, 8 -> any.handle.command(Station::clear);
                case 9 -> any.handle.command(Station::selfTest);
                case 10 -> any.handle.command(station -> station.locate(false));
                case 11 -> any.send("{shape: " + (random.nextBoolean() ? "line" : "circle") + ", at: [1, 0.4]}");
                case 12 -> any.handle.command(station -> station.motion().hold(robot.id(), random.nextInt(4) == 0));
                case 13, 14 -> {
                    any.frozen.add(robot.id());
                    silentSince.putIfAbsent(robot.id(), any.network.nowSeconds());
                }
                case 15, 16, 17, 18 -> {
                    // A robot that comes back has either thawed, or died and been switched on again.
                    if (any.frozen.remove(robot.id()) && random.nextBoolean()) {
                        any.switchOn(robot);
                    }
                    silentSince.remove(robot.id());
                }
                default -> any.restartStation();
            }
        } catch (RefusedException refused) {
            assertThat(refused).message().isNotBlank();
        }
        return choice == 19;
    }
}
