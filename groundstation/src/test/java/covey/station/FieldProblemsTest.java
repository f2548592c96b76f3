package covey.station;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import covey.fleet.Fleet;
import covey.message.Actor;
import covey.message.MessageCodec;
import covey.message.Presence;
import covey.message.RobotState;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.ObservedNetwork;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.trial.TrialReader;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Those of other people's troubles in the field that no other test covers. */
@Tag("long")
class FieldProblemsTest {
    private static final String PAIR =
            "task: formation\nmodel: romi\nestimator: fusion\nrobots: [{id: r1, start: [0, 0]}, {id: r2, start: [1, 0], heading_deg: 180}]\n";

    @TempDir
    Path folder;

    private static Status after(
            Fleet fleet, NetworkConditions conditions, double seconds, BiFunction<String, Actor, Actor> tap) {
        Simulation simulation = new Simulation(
                fleet, new ObservedNetwork(new VirtualNetwork(conditions, 0), tap), 0, 1, TrialSink.NONE);
        simulation.run(RunLength.ofSeconds(seconds), () -> false);
        Status status = simulation.handle().read(Station::status);
        return status.with(status.robots(), new Preflight(fleet).of(status, true, null));
    }

    private static Preflight.Item item(Status status, String name) {
        return status.preflight().stream()
                .filter(item -> item.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void eachLinkShowsItsRoundTripAndLossAndPowerSavingIsNoticed() {
        Status status = after(RandomFleet.parse(PAIR), new NetworkConditions(0.2, 0, 0.08), 60, (id, robot) -> robot);
        assertThat(status.robots().get(0).health().links()).singleElement().satisfies(link -> {
            assertThat(link.roundTripSeconds()).isCloseTo(2 * 0.08, within(0.04));
            assertThat(link.loss()).isCloseTo(1 - 0.8 * 0.8, within(0.2));
        });
        assertThat(item(status, "Links").detail()).contains("power saving");
    }

    @Test
    void aRobotOfAnotherVersionBlocksTheStartAndHarmsNoOne() {
        Status status = after(
                RandomFleet.parse(PAIR),
                new NetworkConditions(0, 0, 0.005),
                3,
                (id, robot) -> id.equals("r1")
                        ? robot
                        : (now, inbox) -> {
                            Actor.Output output = robot.step(
                                    now,
                                    Stream.concat(
                                                    inbox.stream(),
                                                    Stream.of(MessageCodec.decode(
                                                            "robot/r1/request/r2", "{\"v\":2}".getBytes(UTF_8))))
                                            .toList());
                            return new Actor.Output(
                                    output.outbox().stream()
                                            .map(message -> message instanceof Presence own
                                                    ? new Presence(
                                                            id,
                                                            own.boot(),
                                                            true,
                                                            "99.0.0",
                                                            "real",
                                                            null,
                                                            null,
                                                            null,
                                                            null,
                                                            null)
                                                    : message)
                                            .toList(),
                                    output.wakeSeconds(),
                                    output.subscriptions());
                        });
        assertThat(item(status, "Versions"))
                .isEqualTo(new Preflight.Item(
                        "Versions", Preflight.Level.FAILURE, "run 'covey update', since another release runs on r2"));
        assertThat(status.robots())
                .extracting(Status.RobotStatus::state)
                .containsExactly(RobotState.RUNNING, RobotState.DISARMED);
        assertThat(status.robots().get(1).health().dropped()).isPositive();
    }

    @Test
    void aDriftingGyroIsCorrectedAndWithNothingInViewItsUncertaintyShows() {
        String alone =
                "task: formation\nmodel: romi\nworld: {preset: as_told}\nestimator: fusion\nsensing: {gyro_drift_deg_per_min: 30, field_of_view_deg: 360}\nrobots: [{id: r1, start: [0, 0]}]\n";
        assertThat(after(RandomFleet.parse(alone), NetworkConditions.CLEAR, 60, (id, robot) -> robot)
                        .robots()
                        .get(0)
                        .estimate()
                        .headingStdRadians())
                .isCloseTo(Math.toRadians(30), within(0.25));
        assertThat(after(
                                RandomFleet.parse(alone + TestFleets.LANDMARKS),
                                NetworkConditions.CLEAR,
                                60,
                                (id, robot) -> robot)
                        .robots()
                        .get(0)
                        .estimate()
                        .headingRadians())
                .isCloseTo(0, within(0.02));
    }

    @Test
    void wholeNumbersRunAsDecimalsDoAndTheLogHoldsTheFile() throws IOException {
        String text = PAIR + "formation: {shape: line, spacing: 1}\n";
        Path log = folder.resolve("trial.db");
        assertThat(Shell.json(
                                "sim",
                                Files.writeString(folder.resolve("whole.yaml"), text),
                                "--seconds",
                                5,
                                "--log",
                                log)
                        .get("robots"))
                .isEqualTo(Shell.json(
                                "sim",
                                Files.writeString(
                                        folder.resolve("decimal.yaml"), text.replaceAll("\\b(\\d+)\\b", "$1.0")),
                                "--seconds",
                                5)
                        .get("robots"));
        try (TrialReader trial = new TrialReader(log)) {
            assertThat(trial.fact("fleet_file")).isEqualTo(text);
            assertThat(trial.fact("rules")).contains("\"sigma\":2.5");
        }
    }

    @Test
    void aStepOfTheWallClockDropsNoConnection() throws Exception {
        Path clock = Files.writeString(folder.resolve("clock"), "+0");
        try (Lab lab = new Lab(folder, PAIR)) {
            lab.processes.start(
                    "r1",
                    "env",
                    "FAKETIME_FORCE_MONOTONIC_FIX=0",
                    "FAKETIME_CACHE_DURATION=1",
                    "FAKETIME_TIMESTAMP_FILE=" + clock,
                    Needs.program("faketime"),
                    "-m",
                    "--exclude-monotonic",
                    "now",
                    "env",
                    "-u",
                    "FAKETIME",
                    "java",
                    "-XX:TieredStopAtLevel=1",
                    "-Dorg.slf4j.simpleLogger.showDateTime=true",
                    "-Dorg.slf4j.simpleLogger.dateTimeFormat=yyyy",
                    "-jar",
                    Needs.firmware("jar"),
                    lab.board("r1", "simulated"));
            lab.awaitStatus(status -> status.robots().get(0).present());
            String said = lab.processes.output("r1");
            for (String step : List.of("-9y", "+9y")) {
                Files.writeString(clock, step);
                Thread.sleep(3000);
                assertThat(lab.status().robots().get(0).present()).isTrue();
            }
            assertThat(lab.processes.output("r1")).isEqualTo(said);
            lab.stopStation();
            await().until(() -> lab.processes.output("r1").matches("(?s).*20(3[5-9]|[4-9]\\d) WARN no connection.*"));
        }
    }
}
