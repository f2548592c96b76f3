package covey.robot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.device.DriveCommand;
import covey.device.Readings;
import covey.estimation.Measurements;
import covey.estimation.PoseEstimator;
import covey.estimation.StampedSighting;
import covey.estimation.navigation.Navigation;
import covey.estimation.navigation.Supervisor;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.SigmaFeedback;
import covey.message.Actor;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Inputs;
import covey.message.Location;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Reply;
import covey.message.Request;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.motion.Manoeuvre;
import covey.motion.NavigationState;
import covey.motion.WheelPilot;
import covey.motion.base.Twist;
import covey.motion.route.Destination;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A robot on a floor. It senses, filters and steers on a 20 Hz tick, and answers a message in between from its stored state.
 * The controller steers by the estimate, which may be the gossip law's. The route and the guard use navigation alone.
 */
final class WheeledRobot extends Robot {
    /** A lease that takes longer than this has waited for the channel. */
    private static final double CONGESTED_SECONDS = 0.06;

    /** The wheels take this long to stop. */
    private static final double COAST_SECONDS = 0.5;

    /** A rule can return anything, and the route must stay a bounded search. */
    private static final double MOST_LAW_ERROR_METRES = 100;

    /** The default σ of wheels. The fleet's own may be too small to get home by. */
    private static final double HOMING_SIGMA = 2.5;

    private final Navigation navigation;
    private final Supervisor supervisor;
    private final WheelPilot pilot;
    private final SensorWatch watch;
    private final SelfTest selfTest;
    private final PeriodicTimer control = new PeriodicTimer(WheelPilot.PERIOD_SECONDS, true);
    private @Nullable InputRecorder inputs;
    private @Nullable Location reported;
    private Set<String> pilotFilters = Set.of();
    private Set<String> subscriptions;
    private double testedSeconds = Double.NEGATIVE_INFINITY;
    private double droveSeconds = Double.NEGATIVE_INFINITY;
    private double movedSeconds;

    WheeledRobot(Assembly parts, PoseEstimator estimator, Navigation navigation, Supervisor supervisor) {
        super(parts, estimator, new PeriodicTimer(parts.config.rules().reportSeconds(), true));
        this.navigation = navigation;
        this.supervisor = supervisor;
        pilot = new WheelPilot(config, tracks, parts.links);
        watch = new SensorWatch(config.rules());
        selfTest = new SelfTest(config, pilot.stopping());
        subscriptions = orders.filters();
    }

    @Override
    public Sensors sensorsFor(double nowSeconds) {
        return control.hasElapsed(nowSeconds) ? Sensors.ALL : Sensors.NONE;
    }

    @Override
    public Decision step(double nowSeconds, Readings readings, List<Message> inbox) {
        Mode before = mode;
        boolean tick = control.isDue(nowSeconds);
        List<StampedSighting> frame = tick || !readings.equals(Readings.NONE) ? sense(readings, nowSeconds) : List.of();
        List<Message> outbox = new ArrayList<>();
        boolean ordered = receive(inbox, supervisor.isLocated(), nowSeconds, outbox);
        // Leases share the channel with exchanges, and matter more.
        exchange.wake(
                nowSeconds,
                mode instanceof Mode.Locating locating && !locating.givenUp(),
                Math.min(1, CONGESTED_SECONDS / orders.roundTripSeconds()),
                outbox);
        finishExchanges(frame, supervisor.isLocated(), nowSeconds, outbox);
        boolean relocated = reported != supervisor.location();
        reported = supervisor.location();
        if (tick || ordered || relocated || readings.stopPressed() || isLeaseOver(nowSeconds)) {
            review(readings, nowSeconds);
        }
        DriveCommand drive = tick || !mode.equals(before) ? steer(nowSeconds, outbox) : null;
        if (reporter.isDue(before, mode, nowSeconds) || relocated) {
            outbox.add(telemetry(nowSeconds));
        }
        return decide(drive, outbox, wakeSeconds(control));
    }

    private List<StampedSighting> sense(Readings raw, double nowSeconds) {
        watch.take(raw, nowSeconds);
        selfTest.take(raw);
        Readings readings = pilot.withoutUnmadeMotion(raw);
        if (pilot.isPushing()) {
            sensors.notePush();
        }
        supervisor.noteActivity(activity(nowSeconds), orders.nearbyRobots().standing());
        Measurements measured = measure(readings, watch.isOdometryStale(nowSeconds), nowSeconds);
        movedSeconds = measured.motion() == null ? movedSeconds : nowSeconds;
        if (inputs != null) {
            inputs.record(nowSeconds, readings, measured.sightings());
        }
        if (measured.frame() != null) {
            pilot.see(measured.frame());
        }
        if (measured.scan() != null) {
            pilot.see(measured.scan());
        }
        if (config.rules().sensing().sightsByLidar()) {
            sensors.lidarSight()
                    .noteOwnPose(
                            supervisor.isLocated() ? navigation.estimate() : null,
                            sensors.odometry().latest());
        }
        return measured.sightings();
    }

    private Supervisor.Activity activity(double nowSeconds) {
        testedSeconds = mode instanceof Mode.SelfTesting ? nowSeconds : testedSeconds;
        if (mode.mayMove() && !(mode instanceof Mode.SelfTesting)) {
            return mode instanceof Mode.LookingRound ? Supervisor.Activity.LOOKING_ROUND : Supervisor.Activity.FREE;
        }
        return nowSeconds < testedSeconds + COAST_SECONDS ? Supervisor.Activity.TESTED : Supervisor.Activity.STANDING;
    }

    @Override
    boolean hearPeer(Message message, double nowSeconds, List<Message> outbox) {
        if (message instanceof Request request) {
            if (supervisor.asksToBeSeen(request)) {
                pilot.seek(request.from(), nowSeconds);
            }
            // Its odometry has yet to tell of some motion, which no sighting may correct for first.
            if (!watch.isOdometryStale(nowSeconds)) {
                exchange.answer(request, nowSeconds, outbox);
            }
        } else if (message instanceof Reply reply) {
            exchange.hear(reply, nowSeconds);
        } else if (message instanceof Announcement said && !said.robot().equals(id())) {
            if (!pilot.hear(said)) {
                return false;
            }
            supervisor.hear(said, nowSeconds);
            sensors.lidarSight().hear(said, nowSeconds);
        }
        return true;
    }

    private @Nullable DriveCommand steer(double nowSeconds, List<Message> outbox) {
        Estimate navigated = navigation.estimate();
        NavigationState where = new NavigationState(
                nowSeconds,
                navigated,
                sensors.odometry().latest(),
                movedSeconds,
                supervisor.isLocated(),
                supervisor.trustsTheRoom(),
                navigation::errorSamples,
                navigation.posts(),
                orders.nearbyRobots(),
                orders.roundTripSeconds());
        if (mode instanceof Mode.SelfTesting testing) {
            return test(testing.run(), where, outbox);
        }
        selfTest.interrupt();
        DriveCommand command = pilot.steer(
                watch.isOdometryStale(nowSeconds) ? new Manoeuvre.Halt() : manoeuvre(nowSeconds), where, outbox);
        String failure = laws.controller.takeFailure();
        if (failure == null) {
            return command;
        }
        advance(nowSeconds, false, failure);
        return pilot.steer(new Manoeuvre.Halt(), where, outbox);
    }

    /** Null while the base is to be told nothing. */
    private @Nullable DriveCommand test(String run, NavigationState where, List<Message> outbox) {
        Twist twist = selfTest.twist(run, where.nowSeconds());
        DriveCommand command = pilot.steer(new Manoeuvre.Test(requireNonNullElse(twist, Twist.STILL)), where, outbox);
        if (pilot.obstruction() != null) {
            selfTest.abandon(pilot.obstruction());
        }
        return twist == null ? null : command;
    }

    private Manoeuvre manoeuvre(double nowSeconds) {
        if (mode instanceof Mode.Driving driving) {
            if (navigation.suspectsSlip(nowSeconds)) {
                return new Manoeuvre.Halt();
            }
            droveSeconds = nowSeconds;
            return orders.sendsHome() ? goHome(driving.waits()) : travel(driving.waits(), nowSeconds);
        }
        if (mode instanceof Mode.Locating locating && !locating.givenUp() && !sensors.mustStand(nowSeconds)) {
            return new Manoeuvre.Scan(supervisor.scansClockwise());
        }
        if (mode instanceof Mode.LookingRound) {
            return new Manoeuvre.Scan(false);
        }
        // A pause stops the motors at once, and only then does the robot turn to look.
        boolean seesAllRound = config.rules().sensing().sight().fieldOfViewRadians() >= 2 * Math.PI;
        return mode instanceof Mode.Uncertain && !seesAllRound && nowSeconds > droveSeconds + COAST_SECONDS
                ? new Manoeuvre.Wait(null)
                : new Manoeuvre.Halt();
    }

    /** By navigation alone. A robot with no start stays where it is. */
    private Manoeuvre goHome(boolean waits) {
        Pose home = config.home();
        return waits || home == null
                ? new Manoeuvre.Wait(null)
                : new Manoeuvre.Travel(
                        Destination.exactly(home.position()),
                        place -> SigmaFeedback.control(
                                HOMING_SIGMA, navigation.pose().position(), requireNonNull(place)),
                        home.heading());
    }

    /** The route aims at the goal plus the law's error, which is where the robot really is when the law says that it has arrived. */
    private Manoeuvre travel(boolean waits, double nowSeconds) {
        Estimate estimate = estimator.estimate();
        Vector error = navigation.pose().position().minus(estimate.position());
        Vector offset = error.norm() > MOST_LAW_ERROR_METRES ? error.unit().times(MOST_LAW_ERROR_METRES) : error;
        Destination ordered = orders.destination(nowSeconds);
        Destination destination = ordered == null ? null : ordered.shifted(offset);
        if (waits) {
            return new Manoeuvre.Wait(
                    destination == null ? null : destination.after().apply(0));
        }
        Vector steered = orders.steeredVelocity(nowSeconds);
        return new Manoeuvre.Travel(
                destination,
                place -> steered != null
                        ? steered
                        : laws.controller.velocity(
                                estimate.pose(), place == null ? null : place.minus(offset), nowSeconds),
                null);
    }

    @Override
    Conditions conditions(@Nullable String button, @Nullable String failure, double nowSeconds) {
        return new Conditions(
                orders.orders(),
                button,
                failure,
                orders.permission(nowSeconds),
                watch.fault(nowSeconds),
                selfTest.failure(),
                requireNonNullElse(supervisor.location(), Location.LOCATED),
                supervisor.wantsLook(),
                navigation.estimate().stdMetres() / config.rules().safety().maxStdMetres());
    }

    @Override
    void follow(@Nullable Orders before, Orders heard, double nowSeconds) {
        if (heard.beginsRunAfter(before)) {
            supervisor.noteStart(orders.joinedLate(), nowSeconds);
        }
        if (heard.run() != null
                && before != null
                && heard.locate() != null
                && !heard.locate().equals(before.locate())) {
            supervisor.locate(heard.locate().marks(), navigation.estimate(), before.run() != null, nowSeconds);
        }
        if (heard.obstaclesCleared() != null) {
            pilot.forgetUnlisted(heard.obstaclesCleared());
        }
    }

    @Override
    Telemetry telemetry(double nowSeconds) {
        return reporter.telemetry(
                mode,
                estimate().rounded(),
                new Reporter.Progress(
                        supervisor.location(),
                        supervisor.note(),
                        mode instanceof Mode.SelfTesting ? null : pilot.obstruction(),
                        mode instanceof Mode.Driving && orders.sendsHome() && pilot.isInPose()),
                () -> new Reporter.DeviceHealth(
                        watch.anyFault(nowSeconds),
                        selfTest.findings(),
                        watch.framesPerSecond(),
                        tracks.targets().stream()
                                .filter(target -> target.arrivedSeconds() >= nowSeconds - 1)
                                .map(target -> target.latest().target())
                                .toList(),
                        pilot.unlisted().unlessEmpty(),
                        pilot.remembered(navigation.pose().position())),
                nowSeconds);
    }

    @Override
    Decision decide(@Nullable DriveCommand drive, List<Message> outbox, double wakeSeconds) {
        if (!pilot.subscriptions().equals(pilotFilters)) {
            pilotFilters = pilot.subscriptions();
            Set<String> all = new TreeSet<>(orders.filters());
            all.addAll(pilotFilters);
            subscriptions = Collections.unmodifiableSet(all);
        }
        return new Decision(drive, new Actor.Output(outbox, wakeSeconds, subscriptions));
    }

    @Override
    public void keepInputs() {
        inputs = new InputRecorder(config, boot(), sensors.odometry(), navigation, supervisor);
    }

    @Override
    public List<Inputs> takeInputs(double longestOpenSeconds) {
        return inputs == null ? List.of() : inputs.take(longestOpenSeconds);
    }

    @Override
    public boolean isScanning() {
        return (supervisor.location() == Location.LOCATING || orders.isHeld())
                && (state() == RobotState.RUNNING || state() == RobotState.PAUSED);
    }
}
