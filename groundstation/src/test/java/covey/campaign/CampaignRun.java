package covey.campaign;

import covey.device.Devices;
import covey.device.Drive;
import covey.device.Motion;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.ScriptStep;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Announcement;
import covey.message.Goal;
import covey.message.Gossip;
import covey.message.Lease;
import covey.message.Message;
import covey.message.Reply;
import covey.message.RobotState;
import covey.robot.Robot;
import covey.score.Clearances;
import covey.score.Errors;
import covey.score.Judge;
import covey.score.RobotSnapshot;
import covey.score.RunVerdict;
import covey.score.Scoring;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.station.RefusedException;
import covey.station.Station;
import covey.station.Status;
import covey.trial.TrialSink;
import covey.usercode.UserCode;
import covey.world.World;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** One seed of the fault campaign: a fleet drawn at random, 22 s of faults, and then calm in which it must converge or say why not. */
public final class CampaignRun {
    private static final double PATIENCE_SECONDS = 90;
    private static final double WATCH_SECONDS = 0.05;

    /** Bugs to plant between the checkers and the firmware, each of which one checker must catch. */
    public enum Bug {
        NONE,
        AVOIDS_NOTHING,
        LEASE_RUNS_FROM_ARRIVAL,
        ODOMETER_DIVIDES_BY_ZERO,
        FORGETS_TOTALS,
        FORGETS_ITS_GOAL,
        WHEELS_COUNT_HALF,
        WHEELS_COUNT_DOUBLE,
        JUDGE_BELIEVES_ESTIMATES
    }

    private final long seed;
    private final Bug bug;
    private final SplittableRandom random;
    private final Fleet fleet;
    private final Fleet realFleet;
    private final UserCode userCode = new UserCode(false);
    private final Faults faults;
    private final World world;
    private final VirtualNetwork network = new VirtualNetwork(new NetworkConditions(0, 0, 0.003), 0);
    private final List<Checker> checkers =
            new ArrayList<>(List.of(new Checker.NoMoveWithoutLease(), new Checker.NoNaN()));
    private final Map<String, Robot> robots = new TreeMap<>();
    private final Map<String, StopLatch> latches = new HashMap<>();
    private Station station;
    private int lives;
    private RunVerdict ending;

    public CampaignRun(long seed, Bug bug) {
        this(seed, bug, random -> CampaignFleet.of(seed, random));
    }

    /** A given fleet under given faults. The seed draws the rest. */
    CampaignRun(long seed, Fleet given, List<Faults.Fault> script) {
        this(seed, new CampaignFleet(given, given), script);
    }

    CampaignRun(long seed, CampaignFleet given, List<Faults.Fault> script) {
        this(seed, Bug.NONE, random -> given);
        faults.all.clear();
        faults.all.addAll(script);
    }

    private CampaignRun(long seed, Bug bug, Function<RandomGenerator, CampaignFleet> fleets) {
        this.seed = seed;
        this.bug = bug;
        random = new SplittableRandom(seed);
        CampaignFleet drawn = fleets.apply(random);
        fleet = drawn.told();
        realFleet = drawn.real();
        faults = new Faults(fleet.ids(), random);
        world = new World(realFleet, random.nextLong());
        network.shareChannel(world.radio().framesPerSecond());
        checkers.addAll(
                fleet.rules().hasWheels()
                        ? List.of(new Checker.NoTouch(fleet, world), new Checker.StaysInside(realFleet, world))
                        : List.of(new Checker.SumIsKept(fleet)));
    }

    /** What was broken, with the seed; empty if nothing was. */
    public Optional<String> run() {
        try (userCode) {
            for (int tick = 0; tick * WATCH_SECONDS < Faults.END_SECONDS + PATIENCE_SECONDS; tick++) {
                double now = tick * WATCH_SECONDS;
                network.runUntil(now, () -> false);
                flipSwitches(now);
                carry(now);
                changeTheWorld(now);
                checkers.forEach(checker -> checker.watch(now));
                if (tick % 20 == 10 && station != null && !station.status().running()) {
                    start();
                }
                if (now > Faults.END_SECONDS + 1 && tick % 10 == 0 && hasConverged()) {
                    ending = fleet.rules().hasWheels() ? judgeOnTruth(now) : RunVerdict.REACHED;
                    return Optional.empty();
                }
            }
            ending = station.status().verdict();
            if (ending == RunVerdict.UNLOCATED
                    || (ending == RunVerdict.BLOCKED
                            && !station.status().verdictDetail().contains("is paused"))) {
                return Optional.empty();
            }
            throw new Checker.Violation(
                    "convergence",
                    station.status().robots().stream()
                                    .map(robot -> robot.id() + " " + robot.state() + " " + robot.reason())
                                    .toList()
                            + ", " + station.status().verdictDetail());
        } catch (Checker.Violation e) {
            return Optional.of(
                    "seed %d, at %.2f s, %s; %s".formatted(seed, network.nowSeconds(), e.getMessage(), conditions()));
        }
    }

    /** An operator whose start is refused tries again a second later. */
    private void start() {
        try {
            station.start();
        } catch (RefusedException e) {
            station.note(e.getMessage());
        }
    }

    private void changeTheWorld(double now) {
        for (ScriptStep scriptStep : fleet.script()) {
            if (now >= scriptStep.atSeconds() && now - WATCH_SECONDS < scriptStep.atSeconds()) {
                if (scriptStep.action() instanceof ScriptStep.ChangeWorld change) {
                    world.change(change, now);
                } else if (scriptStep.action() instanceof ScriptStep.Slip slip) {
                    world.slip(slip, now);
                }
            }
        }
    }

    /** How a run that kept every promise ended, with what the targets tell apart. */
    public String outcome() {
        Status status = station.status();
        // Nobody can reach a place on which something stands.
        boolean impossible = fleet.world() != null
                && status.robots().stream()
                        .anyMatch(robot -> robot.goal() != null
                                && (isTakenByAnUnlistedObstacle(robot.goal())
                                        || world.landmarks().values().stream()
                                                .anyMatch(post -> post.distanceTo(robot.goal()) < 0.25)));
        boolean frameless = fleet.rules().landmarks().isEmpty()
                && fleet.robots().stream()
                        .filter(robot -> robot.prior().isMark())
                        .allMatch(robot -> faults.all.stream()
                                .anyMatch(fault -> fault.victim().equals(robot.id())
                                        && (fault.kind() == Faults.Kind.HANDLING
                                                || fault.kind() == Faults.Kind.REBOOT)));
        return ending.word()
                + (ending == RunVerdict.UNLOCATED && frameless ? " with every mark lost" : "")
                + (ending == RunVerdict.MISPLACED && Boolean.TRUE.equals(status.frameChecked())
                        ? " with its frame checked"
                        : ending == RunVerdict.BLOCKED && impossible ? " from a place that is taken" : "");
    }

    private boolean isTakenByAnUnlistedObstacle(Vector place) {
        return (!realFleet.text().equals(fleet.text())
                        && realFleet.rules().arena().clearanceMetres(place) < 0.2)
                || fleet.world().obstacles().stream()
                        .anyMatch(thing -> thing.shape().corners().get(0).distanceTo(place)
                                < thing.shape().radiusMetres() + 0.2);
    }

    public String describe() {
        return "seed " + seed + ", " + outcome() + ": " + station.status().verdictDetail() + "; " + conditions();
    }

    /** The row of the campaign's table that this seed belongs to. */
    public String group() {
        CampaignFleet.Kind kind = CampaignFleet.Kind.of(seed);
        return kind.name().toLowerCase(Locale.ROOT)
                + (kind == CampaignFleet.Kind.CONSENSUS || hasGyro() ? "" : " without a gyro");
    }

    private boolean hasGyro() {
        return fleet.rules().sensing().heading().source() == Sensing.HeadingSource.GYRO;
    }

    private String conditions() {
        return "%s, %s, %s, %d marks of %d, %d landmarks; %s"
                .formatted(
                        group(),
                        fleet.name(),
                        fleet.world().preset(),
                        fleet.robots().stream()
                                .filter(robot -> robot.prior().isMark())
                                .count(),
                        fleet.robots().size(),
                        fleet.rules().landmarks().size(),
                        faults);
    }

    /** A person puts a robot down clear of things and of the others' paths, as docs/motion.md asks. Only a robot with a gyro may be carried. */
    private void carry(double now) {
        for (Faults.Fault fault : fleet.rules().hasWheels() ? faults.all : List.<Faults.Fault>of()) {
            if (fault.kind() == Faults.Kind.HANDLING
                    && now >= fault.fromSeconds()
                    && now - WATCH_SECONDS < fault.fromSeconds()
                    && robots.containsKey(fault.victim())
                    && hasGyro()
                    && Stream.of(Faults.Kind.NO_GYRO, Faults.Kind.NO_ENCODERS, Faults.Kind.FREEZE)
                            .noneMatch(kind -> faults.strikes(kind, fault.victim(), now))) {
                Stream.generate(() -> Vector.of(random.nextDouble(-2, 2), random.nextDouble(-1.4, 1.4)))
                        .limit(50)
                        .filter(to -> fleet.rules().floorPlan().clearanceMetres(to.x(), to.y(), 1) > 0.4
                                && realFleet.rules().arena().clearanceMetres(to) > 0.4
                                && !isTakenByAnUnlistedObstacle(to)
                                && fleet.ids().stream()
                                        .allMatch(id ->
                                                world.poseOf(id, now).position().distanceTo(to) > 1))
                        .findFirst()
                        .ifPresent(to -> world.carry(
                                new ScriptStep.Carry(fault.victim(), to, Rotation.ofDegrees(random.nextDouble(360))),
                                now));
            }
        }
    }

    private boolean hasConverged() {
        if (!fleet.rules().hasWheels()) {
            return Errors.disagreement(
                            robots.values().stream()
                                    .map(robot -> robot.estimate().position())
                                    .toList(),
                            null)
                    < 1e-6;
        }
        Status status = station.status();
        return status.verdict() == RunVerdict.REACHED
                && status.robots().stream().allMatch(robot -> robot.state() == RobotState.RUNNING && robot.hasGoal());
    }

    /** The station has no truth, and knows only that the robots believe they have arrived. This is the verdict that {@code sim} would give. */
    private RunVerdict judgeOnTruth(double now) {
        List<RobotSnapshot> snapshots = station.status().robots().stream()
                .map(robot ->
                        new RobotSnapshot(robot.id(), robot.estimate(), world.poseOf(robot.id(), now), robot.goal()))
                .toList();
        List<RobotSnapshot> judged = bug != Bug.JUDGE_BELIEVES_ESTIMATES
                ? snapshots
                : snapshots.stream()
                        .map(robot -> new RobotSnapshot(
                                robot.robot(),
                                robot.estimate(),
                                robot.estimate().pose(),
                                robot.goal()))
                        .toList();
        RunVerdict verdict = new Judge(Scoring.of(fleet), true, new Clearances(fleet.rules(), Map.of(), Map.of()))
                .judge(new Judge.Moment(now, judged, List.of(), null, false))
                .verdict();
        snapshots.forEach(verdict == RunVerdict.REACHED ? Checker::requireAtItsPlace : Checker::requireNotLost);
        return verdict;
    }

    private boolean isBlindAndMiscounts() {
        return bug == Bug.WHEELS_COUNT_HALF || bug == Bug.WHEELS_COUNT_DOUBLE || bug == Bug.JUDGE_BELIEVES_ESTIMATES;
    }

    private void flipSwitches(double now) {
        if (faults.strikes(Faults.Kind.STATION_RESTART, null, now) != (station == null)) {
            if (station == null) {
                station = new Station(fleet, random.nextLong(1, 1000), TrialSink.NONE);
                network.add(Faults.STATION, new FaultyRadio(Faults.STATION, station, faults, random.split()), null);
            } else {
                station = null;
                network.remove(Faults.STATION);
            }
        }
        for (RobotSpec spec : fleet.robots()) {
            boolean on = !faults.strikes(Faults.Kind.REBOOT, spec.id(), now);
            if (on && !robots.containsKey(spec.id())) {
                boot(spec, now);
            } else if (!on && robots.containsKey(spec.id())) {
                Robot dead = robots.remove(spec.id());
                network.remove(spec.id());
                checkers.forEach(checker -> checker.switched(dead, false));
            }
        }
    }

    /** A robot that reboots stays where it is, and believes its fleet file. */
    private void boot(RobotSpec spec, double bootSeconds) {
        String id = spec.id();
        world.devicesOf(id).odometer().read(bootSeconds);
        ControlLoop controlLoop = new ControlLoop(
                bug == Bug.AVOIDS_NOTHING || isBlindAndMiscounts()
                        ? fleet.configOf(spec).withoutLocating()
                        : fleet.configOf(spec),
                "life" + lives++,
                random.nextLong(),
                devices(id),
                latches.computeIfAbsent(id, unused -> new StopLatch()));
        controlLoop.run(fleet.configOf(spec), userCode);
        Robot robot = controlLoop.robot();
        robots.put(id, robot);
        checkers.forEach(checker -> checker.switched(robot, true));
        network.add(
                id,
                new FaultyRadio(
                        id,
                        (now, inbox) -> {
                            double aheadSeconds = -bootSeconds;
                            for (Faults.Fault fault : faults.all) {
                                aheadSeconds += fault.kind() == Faults.Kind.CLOCK_STEP
                                                && fault.victim().equals(id)
                                                && now >= fault.fromSeconds()
                                        ? fault.toSeconds() - fault.fromSeconds()
                                        : 0;
                            }
                            // A nanosecond late, so that changing clocks never rounds to before the time that was asked
                            // for.
                            double own = now + aheadSeconds + 1e-9;
                            checkers.forEach(checker -> checker.heard(robot, own, inbox));
                            Actor.Output output = controlLoop.step(
                                    own,
                                    bug == Bug.NONE
                                            ? inbox
                                            : inbox.stream()
                                                    .map(message -> planted(message, own))
                                                    .toList());
                            checkers.forEach(checker -> checker.stepped(robot, own, output));
                            return new Actor.Output(
                                    output.outbox(), output.wakeSeconds() - aheadSeconds, output.subscriptions());
                        },
                        faults,
                        random.split()),
                controlLoop.presence().offline());
    }

    private Message planted(Message message, double ownSeconds) {
        if (bug == Bug.LEASE_RUNS_FROM_ARRIVAL && message instanceof Lease lease) {
            return new Lease(
                    lease.robot(),
                    lease.boot(),
                    ownSeconds,
                    lease.goalStamp(),
                    lease.travelledSeconds(),
                    null,
                    null,
                    null,
                    null,
                    null,
                    null);
        }
        if (bug == Bug.FORGETS_TOTALS && message instanceof Reply reply) {
            return new Reply(
                    reply.from(),
                    reply.to(),
                    reply.boot(),
                    reply.toBoot(),
                    reply.seq(),
                    new Gossip.Answer(reply.gossip().estimate(), reply.gossip().correction(), null, null),
                    null,
                    null,
                    null,
                    null,
                    null);
        }
        if (bug == Bug.FORGETS_ITS_GOAL && message instanceof Goal goal && ownSeconds > 5) {
            return new Goal(goal.robot(), goal.stamp(), null);
        }
        return bug == Bug.AVOIDS_NOTHING && message instanceof Announcement
                ? new Message.Unreadable(message.topic(), "ignored")
                : message;
    }

    private Motion miscounted(Motion motion) {
        return isBlindAndMiscounts() && motion != null
                ? new Motion(motion.pathMetres().times(bug == Bug.WHEELS_COUNT_HALF ? 0.5 : 2), motion.turnRadians())
                : motion;
    }

    private Devices devices(String id) {
        Devices sound = world.devicesOf(id);
        RandomGenerator noise = random.split();
        Predicate<Faults.Kind> strikes = kind -> faults.strikes(kind, id, network.nowSeconds());
        Drive drive = (own, command) -> {
            checkers.forEach(checker -> checker.drove(id, own, command));
            sound.drive().command(network.nowSeconds(), command);
        };
        if (!fleet.rules().hasWheels()) {
            return new Devices("test", drive, own -> null, null, null, null, null, null, List.of());
        }
        return new Devices(
                "test",
                drive,
                own -> bug == Bug.ODOMETER_DIVIDES_BY_ZERO && own > 3
                        ? new Motion(Vector.zero(2).times(Double.POSITIVE_INFINITY), 0)
                        : strikes.test(Faults.Kind.NO_ENCODERS)
                                ? null
                                : miscounted(sound.odometer().read(network.nowSeconds())),
                sound.heading() == null
                        ? null
                        : own -> strikes.test(Faults.Kind.NO_GYRO)
                                ? null
                                : sound.heading().read(network.nowSeconds()),
                sound.sight() == null
                        ? null
                        : own -> {
                            List<Sighting> frame = sound.sight().read(network.nowSeconds());
                            if (frame == null || strikes.test(Faults.Kind.NO_CAMERA)) {
                                return null;
                            }
                            return bug == Bug.AVOIDS_NOTHING || isBlindAndMiscounts()
                                    ? List.of()
                                    : !strikes.test(Faults.Kind.OUTLIERS)
                                            ? frame
                                            : frame.stream()
                                                    .map(seen -> noise.nextDouble() > 0.3
                                                            ? seen
                                                            : new Sighting(
                                                                    seen.target(),
                                                                    Rotation.ofDegrees(noise.nextDouble(-50, 50))
                                                                            .direction(),
                                                                    noise.nextDouble(0.2, 3),
                                                                    seen.ageSeconds()))
                                                    .toList();
                        },
                null,
                null,
                null,
                List.of(),
                sound.lidar() == null
                        ? null
                        : own -> sound.sight() == null && strikes.test(Faults.Kind.NO_CAMERA)
                                ? null
                                : sound.lidar().read(network.nowSeconds()));
    }
}
