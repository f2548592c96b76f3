package covey.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.message.RobotState;
import covey.station.Preflight;
import covey.testing.Browser;
import covey.testing.Lab;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The firmware's jar, through its real drivers and TLS, on three different robots. */
@Tag("long")
class EmulatedFleetTest {
    private static final String FLEET = """
            name: emulated
            task: formation
            model: romi
            estimator: fusion
            arena: {x: [-1.5, 1.5], y: [-1.5, 1.5]}
            sensing: {rate_hz: 5, fix_noise_m: 0.01}
            formation: {shape: polygon, spacing: 0.5}
            hardware: {camera_size: [640, 360]}
            robots:
              - {id: r1, start: [-0.7, -0.5], heading_deg: 40, estimate: [-0.65, -0.54], hardware: {heading_port: r1.tty, stop_pin: 17, led_pin: 27}}
              - id: r2
                start: [0.7, -0.4]
                heading_deg: 150
                estimate: [0.66, -0.35]
                hardware: {base: h_bridge, left_pins: [5, 6, 19, 20], right_pins: [7, 8, 21, 22], standby_pin: 16, heading: bno055}
              - id: r3
                start: [0.1, 0.8]
                heading_deg: -90
                beacon: true
                hardware: {heading_port: r3.tty, sight: linktrack, sight_port: aoa.tty, gnss_port: gnss.tty, gnss_origin: [45, -7]}
            """;

    @TempDir
    Path folder;

    private Lab lab;
    private EmulatedFleet emulated;
    private final Map<String, Process> robots = new HashMap<>();

    @Test
    void realDriversReachAFormationAndStopWhenTheFirmwareCannot() throws Exception {
        try (Lab opened = new Lab(folder, FLEET);
                EmulatedFleet fleet = new EmulatedFleet(opened)) {
            lab = opened;
            emulated = fleet;
            for (String id : List.of("r1", "r2", "r3")) {
                robots.put(id, fleet.boot(id));
            }
            awaitSound();
            assertThat(Files.readString(folder.resolve("r1.arguments")))
                    .contains("--codec yuv420 --width 640 --height 360 --framerate 5");
            passesTheSelfTest();
            showsACameraFrameOnThePage();
            makesTheTriangle();
            survivesAnUnpluggedGyro();
            obeysTheButton();
            replaysItsLog();
            stopsWhenTheFirmwareCannot();
            fleet.circuits
                    .values()
                    .forEach(circuit -> assertThat(circuit.breaches).isEmpty());
        }
    }

    private void awaitSound() {
        lab.awaitAll(robot -> robot.health().sensorFault() == null);
    }

    private void passesTheSelfTest() throws IOException {
        await().atMost(Duration.ofSeconds(30))
                .until(
                        () -> lab.tell("status").out(),
                        said -> said.contains("Self-test: not run since boot on r1, r2, r3"));
        // On a busy machine a lease can lapse and interrupt it.
        await().atMost(Duration.ofSeconds(60))
                .until(() -> lab.tell("selftest").out(), said -> said.contains("r1  passed\nr2  passed\nr3  passed"));
        assertThat(lab.status().preflight())
                .filteredOn(item -> item.name().matches("Self-test|Fleet file|Sensors"))
                .hasSize(3)
                .allMatch(item -> item.level() == Preflight.Level.PASS);
    }

    private void showsACameraFrameOnThePage() throws IOException {
        try (Browser browser = new Browser()) {
            browser.driver.get("http://127.0.0.1:" + lab.port);
            browser.click("tr[data-robot=r1] button");
            browser.click("#camera");
            assertThat(browser.find("#camera-frame figcaption").getText()).containsPattern("Tags: \\d \\(r\\d\\)");
            browser.screenshot("camera");
        }
    }

    private void makesTheTriangle() {
        assertThat(lab.tell("start").err()).isEmpty();
        lab.awaitAll(robot -> emulated.pose(robot.id()).position().distanceTo(robot.goal()) < 0.05);
        assertThat(emulated.pose("r1").position().distanceTo(emulated.pose("r2").position()))
                .isCloseTo(0.5, within(0.1));
        await().until(() -> emulated.circuits.get("r1").outputs.get(27));
        lab.awaitAll(robot -> robot.exchanges() > 5);
    }

    private void survivesAnUnpluggedGyro() throws Exception {
        emulated.unplug("r1.tty");
        lab.awaitStatus(status -> status.robots().get(0).state() == RobotState.PAUSED
                && status.robots().get(0).reason().contains("BNO085's port r1.tty"));
        emulated.plug("r1.tty");
        lab.awaitAll(robot -> robot.state() == RobotState.RUNNING);
    }

    private void obeysTheButton() {
        emulated.circuits.get("r1").setInput(17, false);
        emulated.circuits.get("r1").setInput(17, true);
        lab.awaitAll(robot ->
                robot.state() == RobotState.EMERGENCY_STOP && robot.reason().contains("button of r1"));
        lab.tell("clear");
    }

    private void replaysItsLog() {
        String log = Shell.json("logs", folder, "--robot", "r1", "--broker", lab.broker, "--out", folder)
                .at("/logs/0")
                .asText();
        JsonNode replayed = Shell.json("replay", log);
        assertThat(replayed.get("identical").asBoolean()).isTrue();
        assertThat(Shell.vector(replayed.at("/robots/0/estimate"))
                        .distanceTo(emulated.pose("r1").position()))
                .isLessThan(0.1);
    }

    private void stopsWhenTheFirmwareCannot() throws Exception {
        Circuit romi = emulated.circuits.get("r1");
        assertThat(lab.tell(
                                "formation",
                                "circle",
                                "--radius",
                                0.3,
                                "--speed",
                                0.2,
                                "--waypoint",
                                "0.8,0.8",
                                "--waypoint",
                                "-0.8,-0.8",
                                "--waypoint",
                                "0.8,0.8",
                                "--waypoint",
                                "-0.8,-0.8")
                        .err())
                .isEmpty();
        lab.tell("start", "--force");

        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(5))
                .until(emulated.circuits.get("r2")::isDriving);
        Files.createFile(folder.resolve("board-r2/hang"));
        await().until(() -> !emulated.circuits.get("r2").isDriving());
        String told = lab.processes.output("r2-systemd");
        Thread.sleep(500);
        assertThat(lab.processes.output("r2-systemd"))
                .isEqualTo(told)
                .startsWith("READY=1WATCHDOG=1")
                .contains("WATCHDOG_USEC=1000000");
        Files.delete(folder.resolve("board-r2/hang"));

        assertBeatsCease(romi, () -> Files.createFile(folder.resolve("board-r1/hang")));
        Files.delete(folder.resolve("board-r1/hang"));
        assertBeatsCease(
                romi,
                () -> lab.processes.run(
                        "sh", "-c", "kill -STOP " + robots.get("r1").pid()));
        lab.processes.run("sh", "-c", "kill -CONT " + robots.get("r1").pid());
        assertBeatsCease(romi, () -> robots.get("r1").destroyForcibly().waitFor());
    }

    private void assertBeatsCease(Circuit romi, Callable<?> cause) throws Exception {
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(5))
                .until(() -> romi.power.leftDuty() > 0.2 && romi.power.rightDuty() > 0.2);
        cause.call();
        double causedSeconds = emulated.clock.getAsDouble();
        Thread.sleep(1500);
        romi.tick();
        assertThat(romi.heartbeatSeconds).isLessThan(causedSeconds + 0.3);
        assertThat(romi.isDriving()).isFalse();
    }
}
