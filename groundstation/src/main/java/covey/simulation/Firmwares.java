package covey.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.firmware.ControlLoop;
import covey.firmware.SimulatedRobot;
import covey.firmware.StopLatch;
import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.RobotConfig;
import covey.fleet.RobotSpec;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Message;
import covey.message.Telemetry;
import covey.message.Truth;
import covey.robot.Robot;
import covey.score.Findings;
import covey.score.RobotSnapshot;
import covey.trial.Entry;
import covey.trial.TrialSink;
import covey.usercode.UserCode;
import covey.world.World;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The firmwares of a simulation's robots that are switched on, and what they have sent and reported. */
final class Firmwares {
    private final Fleet fleet;
    private final Network network;
    private final World world;
    private final UserCode code;
    private final TrialSink journal;
    private final SplittableRandom random;
    private final long epoch;
    private final Map<String, Telemetry> reports = new ConcurrentHashMap<>();
    private final Map<String, Telemetry.Health> healths = new ConcurrentHashMap<>();
    private final AtomicLong messages = new AtomicLong();
    private final Map<String, Robot> robots = new LinkedHashMap<>();
    private final Map<String, StopLatch> latches = new HashMap<>();
    private final AtomicLong exchanges = new AtomicLong();
    private long lawMessagesOfTheDead;

    Firmwares(
            Fleet fleet,
            Network network,
            World world,
            UserCode code,
            TrialSink journal,
            SplittableRandom random,
            long epoch) {
        this.fleet = fleet;
        this.network = network;
        this.world = world;
        this.code = code;
        this.journal = journal;
        this.random = random;
        this.epoch = epoch;
    }

    void switchOn(RobotSpec spec) {
        RobotConfig config = fleet.configOf(spec);
        ControlLoop controlLoop = new ControlLoop(
                config,
                HexFormat.of().toHexDigits(random.nextInt() ^ Long.hashCode(epoch)),
                random.nextLong(),
                world.devicesOf(spec.id()),
                latches.computeIfAbsent(spec.id(), id -> new StopLatch()));
        controlLoop.run(config, code);
        Actor robot = fleet.rules().hasPlaces() ? new SimulatedRobot(controlLoop, world, false) : controlLoop;
        robots.put(spec.id(), controlLoop.robot());
        if (journal.takesInputs()) {
            controlLoop.robot().keepInputs();
        }
        network.add(
                spec.id(),
                (nowSeconds, inbox) -> {
                    long before = controlLoop.robot().exchanges();
                    Actor.Output output = robot.step(nowSeconds, inbox);
                    exchanges.addAndGet(controlLoop.robot().exchanges() - before);
                    note(inbox);
                    note(output.outbox());
                    return output;
                },
                controlLoop.presence().offline());
    }

    void switchOff(String id) {
        logInputs(id, 0);
        Robot dead = robots.remove(id);
        if (dead != null) {
            network.remove(id);
            lawMessagesOfTheDead += requireNonNullElse(dead.lawMessages(), 0L);
        }
    }

    /** Truth is the simulator's, and no traffic of the robot's. */
    private void note(List<Message> passing) {
        for (Message message : passing) {
            if (message instanceof Telemetry report) {
                reports.put(report.robot(), report);
                if (report.health() != null) {
                    healths.put(report.robot(), report.health());
                }
            }
            if (!(message instanceof Truth || message instanceof Message.Connected)) {
                messages.incrementAndGet();
            }
        }
    }

    int count() {
        return robots.size();
    }

    long exchanges() {
        return exchanges.get();
    }

    long messages() {
        return messages.get();
    }

    void resetMessages() {
        messages.set(0);
    }

    @Nullable
    Long lawMessages() {
        return fleet.rules().estimator() != EstimatorKind.GOSSIP
                ? null
                : lawMessagesOfTheDead
                        + robots.values().stream()
                                .mapToLong(robot -> requireNonNull(network.read(robot.id(), robot::lawMessages)))
                                .sum();
    }

    List<Telemetry> reports() {
        return robots.keySet().stream()
                .flatMap(id -> Stream.ofNullable(reports.get(id)))
                .toList();
    }

    Findings findings() {
        return Findings.of(robots.keySet().stream().map(healths::get));
    }

    Map<String, Map<String, Double>> records() {
        Map<String, Map<String, Double>> records = new LinkedHashMap<>();
        robots.forEach((id, robot) -> records.put(id, network.read(id, robot::records)));
        records.values().removeIf(Map::isEmpty);
        return records;
    }

    List<RobotSnapshot> snapshots(Function<String, @Nullable Vector> placeOf) {
        List<RobotSnapshot> snapshots = new ArrayList<>();
        for (RobotSpec spec : fleet.robots()) {
            Robot robot = robots.get(spec.id());
            if (robot != null) {
                Vector goal = placeOf.apply(spec.id());
                snapshots.add(network.read(
                        spec.id(),
                        () -> new RobotSnapshot(
                                spec.id(),
                                robot.estimate(),
                                fleet.rules().hasPlaces() ? world.poseOf(spec.id(), network.nowSeconds()) : null,
                                goal)));
            }
        }
        return snapshots;
    }

    void logInputs(double longestOpenSeconds) {
        robots.keySet().forEach(id -> logInputs(id, longestOpenSeconds));
    }

    /** Straight from the robot, so that a run with a log has the same messages, and so the same history, as one without. */
    private void logInputs(String id, double longestOpenSeconds) {
        Robot robot = robots.get(id);
        if (robot != null && journal.takesInputs()) {
            network.read(id, () -> robot.takeInputs(longestOpenSeconds))
                    .forEach(piece -> journal.write(new Entry.Sensed(piece.startSeconds(), piece)));
        }
    }
}
