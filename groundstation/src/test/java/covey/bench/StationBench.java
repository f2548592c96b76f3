package covey.bench;

import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.fleet.Fleet;
import covey.geometry.Matrix;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.link.LiveLoop;
import covey.link.MqttLink;
import covey.message.Estimate;
import covey.message.Json;
import covey.message.Presence;
import covey.message.Release;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.message.Truth;
import covey.station.Station;
import covey.station.StationHandle;
import covey.testing.Browser;
import covey.testing.RandomFleet;
import covey.trial.Summary;
import covey.trial.TrialLog;
import covey.trial.TrialReader;
import covey.web.StationServer;
import covey.web.StationService;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** A station logs 200 made-up robots through the embedded broker, with the page open. Arguments: minutes, and a screenshot's name. */
public final class StationBench {
    private static final int ROBOTS = 200;
    private static final String COUNT_FRAMES =
            "window.frames_ = 0; (function count() { frames_++; requestAnimationFrame(count); })();";

    private StationBench() {}

    public static void main(String[] arguments) throws Exception {
        int ticks = (int) (600 * (arguments.length > 0 ? Double.parseDouble(arguments[0]) : 10));
        Fleet fleet = RandomFleet.parse(
                "name: crowd\ntask: formation\nmodel: romi\nestimator: fusion\narena: {x: [-9, 9], y: [-5, 5]}\nrobots: "
                        + IntStream.range(0, ROBOTS)
                                .mapToObj(robot ->
                                        "{id: r%d, start: %s, goal: %2$s}".formatted(robot, Json.write(home(robot))))
                                .toList());
        Path folder = Files.createTempDirectory("covey-bench");
        TrialLog log = new TrialLog(folder.resolve("trial.db"), fleet, "benchmark", TrialLog.Pace.LIVE);
        Station station = new Station(fleet, 1, log);
        try (log;
                Broker broker = Broker.open(0);
                LiveLoop loop = new LiveLoop(
                        station,
                        new LiveLoop.Client(broker.locator(), "crowd", "station", null, message -> true),
                        LiveLoop.monotonicClock());
                StationServer server = new StationServer(
                        StationService.of(fleet, StationHandle.of(station, loop)),
                        folder,
                        new StationServer.Listener("127.0.0.1", 0, null, null));
                MqttLink robots = new MqttLink(broker.locator(), "crowd", "robot/all", null, message -> {});
                Browser browser = new Browser()) {
            loop.start();
            // As a robot does, it hears its leases, and so knows that its link is alive.
            robots.subscribeTo(Set.of("station/lease/r0"));
            robots.open();
            await().until(() -> loop.isConnected() && robots.isUp());
            fleet.ids()
                    .forEach(id -> robots.publish(new Presence(
                            id, "boot", true, Release.VERSION, "simulated", null, null, null, null, null)));
            loop.command(station::start);
            browser.driver.get(server.address());
            Thread reporting = new Thread(() -> report(robots, ticks));
            reporting.start();
            browser.driver.executeScript(COUNT_FRAMES);
            for (reporting.join(15_000); reporting.isAlive(); reporting.join(60_000)) {
                measure(browser, arguments);
            }
            Thread.sleep(1000);
        }
        try (TrialReader trial = new TrialReader(log.file())) {
            System.out.printf(
                    "%d samples sent, %d logged, in %d MB%n",
                    ticks * ROBOTS,
                    Summary.of(trial).robots().stream()
                            .mapToLong(Summary.RobotSummary::samples)
                            .sum(),
                    Files.size(log.file()) >> 20);
        }
        Files.delete(log.file());
    }

    private static void measure(Browser browser, String[] arguments) throws IOException {
        Object rate = browser.driver.executeAsyncScript(
                "const from = frames_; setTimeout(() => arguments[0]((frames_ - from) / 5), 5000)");
        System.gc();
        System.out.printf(
                "page %s frames a second; live heap %d MB%n",
                rate, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20);
        if (arguments.length > 1) {
            browser.screenshot(Path.of(arguments[1]));
        }
    }

    private static Vector home(int robot) {
        return Vector.of(0.8 * (robot % 20 - 9.5), 0.8 * (Math.floorDiv(robot, 20) - 4.5));
    }

    private static void report(MqttLink link, int ticks) {
        DoubleSupplier clock = LiveLoop.monotonicClock();
        Random random = new Random(0);
        for (int tick = 0; tick < ticks; tick++) {
            LockSupport.parkNanos((long) (1e9 * (tick / 10.0 - clock.getAsDouble())));
            for (int robot = 0; robot < ROBOTS; robot++) {
                Rotation phase = Rotation.ofRadians(tick / 20.0 + robot / 7.0);
                Vector position = home(robot).plusScaled(0.25, phase.direction());
                String peer = "r" + (robot + (robot % 20 == 19 ? -1 : 1));
                var estimate = new Estimate(
                        position.plusScaled(0.01, Vector.gaussian(2, random)),
                        phase.radians() + Math.PI / 2,
                        Matrix.diagonal(4e-4, 2e-4),
                        0.01,
                        0.02);
                var health = tick % 10 == 0
                        ? new Telemetry.Health(
                                7.6,
                                null,
                                null,
                                0,
                                0,
                                0,
                                List.of(),
                                List.of(new Telemetry.LinkQuality(peer, 0.008, 0.02)),
                                null,
                                null,
                                null,
                                null,
                                null,
                                null,
                                null,
                                null,
                                null,
                                null)
                        : null;
                link.publish(new Truth("r" + robot, position, 0.0));
                link.publish(new Telemetry(
                        "r" + robot,
                        "boot",
                        tick / 10.0,
                        estimate,
                        RobotState.RUNNING,
                        null,
                        null,
                        new Stamp(1, ROBOTS + 1),
                        new Stamp(1, robot + 1),
                        tick,
                        peer,
                        health));
            }
        }
    }
}
