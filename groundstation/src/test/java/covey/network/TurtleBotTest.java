package covey.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Vector;
import covey.score.RunVerdict;
import covey.station.Preflight;
import covey.station.Status;
import covey.testing.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code bench/run Ros} runs the other pairs of middleware and sight, and measures times and memory. */
public class TurtleBotTest {
    @TempDir
    Path folder;

    @Test
    void aFirmwareAndAStationThatStartBeforeTheWifiFindTheirTopics() throws Exception {
        try (TurtleLab lab = new TurtleLab(folder, "poses")) {
            lab.switchOnFirmware();
            lab.awaitStatus(status -> status.alarms().toString().contains("nothing publishes /tb1/mocap"));
            lab.setWifi(true);
            lab.switchOnBases("cyclone", "poses", true);
            Status status = lab.awaitStatus(now -> now.robots().stream()
                    .allMatch(robot -> robot.position() != null
                            && Objects.equals(robot.batteryVolts(), 12.25)
                            && robot.health().sensorFault() == null));
            assertThat(status.robots())
                    .allSatisfy(robot -> assertThat(robot.position())
                            .isEqualTo(TurtleLab.STARTS.get(robot.id()).position()));
            lab.awaitStatus(now -> Objects.equals(now.robots().get(0).health().sees(), List.of("tb2", "tb3"))
                    || Objects.equals(now.robots().get(0).health().sees(), List.of("tb3", "tb2")));
        }
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"cyclone, camera, false", "fast, multicast, true"})
    void threeBasesFormUpAndStandWhenTheirFirmwareEnds(String middleware, String sight, boolean mostAreStamped)
            throws Exception {
        try (TurtleLab lab = new TurtleLab(folder, sight)) {
            formUp(lab, middleware, sight, mostAreStamped);
            assertThat(lab.secondsToStand("tb2", "KILL")).isBetween(0.0, 1.0);
            assertThat(lab.secondsToStand("tb3", "STOP")).isBetween(0.0, 1.0);
            if (sight.equals("camera")) {
                lab.call("stop", "-X", "POST");
                lab.sendDamagedSamples();
                assertThat(lab.firmware.get("tb1").isAlive()).isTrue();
                assertThat(Files.readString(folder.resolve("tb1.out"))).doesNotContain("Exception");
                lab.awaitStatus(status -> status.robots().get(0).present()
                        && status.robots().get(0).health().sensorFault() == null);
            }
        }
        assertThat(Shell.covey("report", folder.resolve("trial.db")).status()).isZero();
        assertThat(Files.readString(folder.resolve("trial.html")).contains("emulated"))
                .isEqualTo(!sight.equals("camera"));
    }

    /** One robot's firmware loses its lease, and another's is killed, so that only its watchdog is left. */
    @Tag("long")
    @ParameterizedTest
    @CsvSource({"fast, false", "cyclone, false", "fast-localhost, true"})
    void basesStandWithinASecondOfLosingTheWifi(String middleware, boolean driversStartFirst) throws Exception {
        try (TurtleLab lab = new TurtleLab(folder, "unicast")) {
            if (driversStartFirst) {
                lab.switchOnBases(middleware, "unicast", true);
            }
            lab.setWifi(true);
            lab.switchOnFirmware();
            if (!driversStartFirst) {
                lab.switchOnBases(middleware, "unicast", true);
            }
            lab.awaitStatus(status ->
                    passes(status) && status.robots().stream().allMatch(robot -> robot.batteryVolts() != null));
            lab.call("start", "-X", "POST");
            lab.awaitStatus(status -> status.verdict() == RunVerdict.REACHED);

            assertThat(lab.secondsToStand("tb2", () -> {
                        lab.setWifi(false);
                        lab.signal(lab.firmware.get("tb2"), "KILL");
                    }))
                    .isBetween(0.0, 1.0);

            lab.setWifi(true);
            assertThat(lab.secondsToStand("tb3", () -> {
                        lab.setWifi(false);
                        lab.freezeStation();
                    }))
                    .isBetween(0.0, 1.0);
        }
    }

    /** Returns the largest distance of a robot from its place, in metres. */
    public static double formUp(TurtleLab lab, String middleware, String sight, boolean mostAreStamped)
            throws Exception {
        lab.setWifi(true);
        lab.switchOnFirmware();
        lab.awaitStatus(status -> status.preflight()
                .toString()
                .matches(".*nothing subscribes to /tb3/cmd_vel; nothing publishes /tb3/odom.*"));
        lab.switchOnBases(middleware, sight, mostAreStamped);
        lab.awaitStatus(status -> passes(status)
                && status.robots().stream().allMatch(robot -> Objects.equals(robot.batteryVolts(), 12.25)));
        lab.call("self-test", "-X", "POST");
        Status tested = lab.awaitStatus(status -> !status.running()
                && status.robots().stream().allMatch(robot -> robot.health().selfTest() != null));
        assertThat(tested.robots())
                .allSatisfy(robot -> assertThat(robot.health().selfTest()).isEmpty());
        lab.awaitStatus(TurtleBotTest::passes);
        lab.call("start", "-X", "POST");
        Status formed = lab.awaitStatus(status -> status.verdict() == RunVerdict.REACHED && status.running());
        Thread.sleep(1000);
        double worst = 0;
        for (Status.RobotStatus robot : lab.awaitStatus(status -> true).robots()) {
            Vector at = Shell.vector(lab.latest(robot.id()).get("at"));
            assertThat(at.distanceTo(TurtleLab.STARTS.get(robot.id()).position()))
                    .isGreaterThan(0.4);
            worst = Math.max(worst, at.distanceTo(robot.goal()));
        }
        assertThat(worst).isLessThan(0.1);
        // The station and the bases are read at different moments, so they can agree only while no robot moves.
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> requireAgreement(lab, !sight.matches("camera|lidar")));
        assertThat(formed.alarms().toString().contains("NatNet packets were cut"))
                .isEqualTo(sight.endsWith("cast"));
        return worst;
    }

    private static void requireAgreement(TurtleLab lab, boolean captured) throws Exception {
        Status status = lab.awaitStatus(any -> true);
        double squares = 0;
        for (Status.RobotStatus robot : status.robots()) {
            JsonNode real = lab.latest(robot.id());
            Vector at = Shell.vector(real.get("at"));
            squares += Math.pow(at.distanceTo(robot.estimate().position()), 2);
            assertThat(Shell.vector(real.get("shown"))
                            .resized(2)
                            .distanceTo(robot.estimate().position()))
                    .isLessThan(0.02);
            assertThat(real.at("/shown/2").asDouble()).isPositive();
            if (captured) {
                assertThat(robot.position().distanceTo(at)).isLessThan(0.005);
            }
        }
        if (captured) {
            assertThat(status.score().localizationRmseM()).isCloseTo(Math.sqrt(squares / 3), within(0.005));
        }
    }

    private static boolean passes(Status status) {
        return status.robots().stream().allMatch(Status.RobotStatus::present)
                && status.preflight().stream().noneMatch(item -> item.level() == Preflight.Level.FAILURE);
    }
}
