package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.device.DriveCommand;
import covey.device.Readings;
import covey.estimation.Estimator;
import covey.estimation.Glimpse;
import covey.estimation.LandmarkMap;
import covey.estimation.Scrutiny;
import covey.estimation.Trail;
import covey.estimation.locating.Locator;
import covey.fleet.Briefing;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.message.Actor;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Goal;
import covey.message.Inputs;
import covey.message.Lease;
import covey.message.Location;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Reply;
import covey.message.Request;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.motion.Manoeuvre;
import covey.motion.Whereabouts;
import covey.motion.route.Destination;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The robot. It knows only what {@link #step} is given, so the same inputs always lead to the same decisions. */
public final class Robot {

    private static final double BLINK_SECONDS = 5;

    private final Briefing briefing;
    private final String boot;
    private final Estimator estimator;
    private final SensorInput sensors;
    private final Exchange exchange;
    private final StationOrders orders;
    private final Body body;
    private final BatteryWatch battery;
    private final LandmarkMap landmarks;
    private final Locator locator;
    private Mode mode;
    private @Nullable String warning;
    private final Trail trail;
    private final @Nullable Neighbourhood neighbourhood;
    private final ControllerCalls controller;
    private @Nullable InputRecorder inputs;
    private final PeriodicTimer control;
    private final PeriodicTimer reports;
    private final PeriodicTimer healthReports = new PeriodicTimer(1);
    private Set<String> pilotFilters = Set.of();
    private Set<String> subscriptions;
    private @Nullable Location reported;
    private long dropped;
    private long presses;
    private double blinkSeconds = Double.NEGATIVE_INFINITY;

    /**
     * @param boot names this life, and must differ from every earlier one
     * @param latchedStop the emergency stop that an earlier life left uncleared
     * @param driven whether an earlier life drove, so that this one may not begin at the start that it is told
     */
    public Robot(Briefing briefing, String boot, long seed, @Nullable String latchedStop, boolean driven) {
        this(briefing, boot, seed, latchedStop, driven, false);
    }

    /** Scanning says that the last life ended while the fleet was locating, so that this one faces any way. */
    public Robot(
            Briefing briefing, String boot, long seed, @Nullable String latchedStop, boolean driven, boolean scanning) {
        this.briefing = briefing;
        this.boot = boot;
        Rules rules = briefing.rules();
        trail = new Trail(rules.dimension());
        SplittableRandom random = new SplittableRandom(seed);
        landmarks = new LandmarkMap(rules);
        estimator = Estimator.of(briefing, trail, landmarks, random.split());
        locator = new Locator(briefing, trail, estimator, landmarks, driven, scanning, new SplittableRandom(~seed));
        sensors = new SensorInput(rules, trail, estimator, locator);
        exchange = new Exchange(briefing, boot, random, estimator, sensors, locator, landmarks);
        orders = new StationOrders(rules, boot);
        mode = Transitions.atBoot(latchedStop);
        body = Body.of(briefing);
        battery = new BatteryWatch(rules.safety());
        neighbourhood = briefing.controller() == null ? null : new Neighbourhood(briefing, boot);
        controller = new ControllerCalls(briefing, neighbourhood);

        control = new PeriodicTimer(body.periodSeconds());
        reports = new PeriodicTimer(rules.reportSeconds());
        subscriptions = listFilters();
    }

    public Decision step(double nowSeconds, Readings readings, List<Message> inbox) {
        Mode before = mode;
        List<Glimpse> glimpses = sense(nowSeconds, readings);
        List<Message> outbox = new ArrayList<>();
        for (Message message : inbox) {
            dropped += receive(message, nowSeconds, outbox) ? 0 : 1;
        }
        gossip(glimpses, nowSeconds, outbox);

        Location wasLocated = reported;
        reported = locator.location();
        boolean due = control.isDue(nowSeconds);
        // An exchange alone changes the mode too little to be worth working that out before the next period.
        if (due || readings.stopPressed() || reported != wasLocated || !isOnlyExchanges(inbox) || isLeaseOver(nowSeconds)) {
            advance(nowSeconds, readings.stopPressed(), battery.failure(nowSeconds));
        }
        DriveCommand drive = due || !mode.equals(before) || body.isUrgent() ? steer(nowSeconds, outbox) : null;
        if (reports.isDue(nowSeconds) || isNews(before) || reported != wasLocated) {
            outbox.add(telemetry(nowSeconds));
        }
        double wakeSeconds = Math.min(control.nextSeconds(), exchange.wakeSeconds());
        return decide(drive, outbox, mode.mayMove() ? Math.min(wakeSeconds, orders.leaseExpirySeconds()) : wakeSeconds);
    }

    private static boolean isOnlyExchanges(List<Message> inbox) {
        for (Message message : inbox) {
            if (!(message instanceof Request || message instanceof Reply || message instanceof Announcement)) {
                return false;
            }
        }
        return true;
    }

    private boolean isLeaseOver(double nowSeconds) {
        return mode.mayMove() && nowSeconds >= orders.leaseExpirySeconds();
    }

    private boolean isNews(Mode before) {
        return mode.state() != before.state() || !Objects.equals(mode.reason(), before.reason());
    }

    private List<Glimpse> sense(double nowSeconds, Readings readings) {
        body.take(readings, nowSeconds);
        battery.take(readings.batteryVolts(), nowSeconds);
        warning = readings.warning();
        List<Glimpse> glimpses = sensors.take(nowSeconds, readings, body.isOdometryStale(nowSeconds));
        if (mode instanceof Mode.SelfTesting) {
            locator.noteSelfTest(nowSeconds);
        }
        locator.update(readings, mode.mayMove() && !(mode instanceof Mode.SelfTesting), nowSeconds);
        if (inputs != null) {
            inputs.record(nowSeconds, readings, glimpses);
        }
        if (readings.frame() != null) {
            body.see(glimpses);
        }
        return glimpses;
    }

    private void gossip(List<Glimpse> glimpses, double nowSeconds, List<Message> outbox) {
        boolean looking = mode instanceof Mode.Locating locating && !locating.givenUp();
        exchange(nowSeconds, () -> exchange.wake(nowSeconds, looking, body.exchangeShare(orders.roundTripSeconds()), outbox));
        if (neighbourhood != null && locator.isLocated()) {
            glimpses.forEach(glimpse -> neighbourhood.meet(glimpse.target()));
            neighbourhood.speak(estimator.pose().position(), mode.mayMove(), nowSeconds, outbox);
        }
        if (!estimator.pose().position().isFinite()) {
            throw new IllegalStateException("its estimate is not a number");
        }
    }

    private void advance(double nowSeconds, boolean pressed, @Nullable String failure) {
        mode = Transitions.next(
                mode,
                new Conditions(
                        orders.orders(),
                        pressed && latchedStop() == null ? "button-" + briefing.id() + "-" + boot + "-" + ++presses : null,
                        failure,
                        orders.permission(nowSeconds),
                        body.sensorFault(nowSeconds),
                        body.selfTestFailure(),
                        requireNonNullElse(locator.location(), Location.LOCATED),
                        estimator.estimate().stdMetres() / briefing.rules().safety().maxStdMetres()));
    }

    private DriveCommand steer(double nowSeconds, List<Message> outbox) {
        String lostPeer = scrutiny().takeLostPeer();
        if (lostPeer != null) {
            body.seek(lostPeer, nowSeconds);
        }
        Whereabouts where = new Whereabouts(
                nowSeconds,
                estimator.estimate(),
                trail.latest(),
                locator.isLocated(),
                0,
                estimator::positionErrorSamples,
                landmarks.places(),
                orders.standing(),
                orders.roundTripSeconds());
        if (mode instanceof Mode.SelfTesting testing) {
            return body.test(testing.run(), where, outbox);
        }
        DriveCommand command = body.steer(manoeuvre(where), where, outbox);
        String failure = controller.takeFailure();
        if (failure == null) {
            return command;
        }
        advance(nowSeconds, false, failure);
        return body.steer(new Manoeuvre.Halt(), where, outbox);
    }

    private Manoeuvre manoeuvre(Whereabouts where) {
        if (mode instanceof Mode.Locating locating && !locating.givenUp()) {
            return new Manoeuvre.Scan(locator.scansClockwise());
        }
        if (!(mode instanceof Mode.Driving driving)) {
            return new Manoeuvre.Halt();
        }
        if (scrutiny().isInDoubt()) {
            return new Manoeuvre.Scan(false);
        }
        return driving.waits()
                ? new Manoeuvre.Wait()
                : new Manoeuvre.Travel(
                        orders.destination(where.nowSeconds()),
                        goal -> controller.velocity(where.estimate().position(), goal, where.nowSeconds()));
    }

    /** Takes the place of a step that threw: the robot halts until the next start, and says why. */
    public Decision fail(double nowSeconds, String cause, List<Message> inbox) {
        for (Message message : inbox) {
            if (message instanceof Orders heard) {
                obey(heard, nowSeconds);
            }
        }
        advance(nowSeconds, false, cause);
        return decide(DriveCommand.HALT, List.of(telemetry(nowSeconds)), nowSeconds + body.periodSeconds());
    }

    /** False for a message that is malformed or has no business here. */
    private boolean receive(Message message, double nowSeconds, List<Message> outbox) {
        if (neighbourhood != null && neighbourhood.hear(message, locator.isLocated(), nowSeconds, outbox)) {
            return true;
        }
        if (message instanceof Request request && isFromPeer(request.from(), request.to())) {
            exchange(
                    nowSeconds,
                    () -> !body.isOdometryStale(nowSeconds) && exchange.answer(request, nowSeconds, outbox));
            return true;
        }
        if (message instanceof Reply reply && isFromPeer(reply.from(), reply.to())) {
            exchange(nowSeconds, () -> exchange.hear(reply, nowSeconds));
            return true;
        }
        if (message instanceof Announcement announcement) {
            return announcement.robot().equals(briefing.id()) || body.hear(announcement);
        }
        if (message instanceof Lease lease) {
            return orders.take(lease, nowSeconds);
        }
        if (message instanceof Goal goal) {
            return goal.robot().equals(briefing.id()) && orders.take(goal);
        }
        if (message instanceof Orders heard) {
            return obey(heard, nowSeconds);
        }
        return message instanceof Message.Connected;
    }

    private boolean isFromPeer(String from, String to) {
        return to.equals(briefing.id()) && !from.equals(to);
    }

    private void exchange(double nowSeconds, BooleanSupplier half) {
        Pose before = estimator.pose();
        if (half.getAsBoolean()) {
            Destination destination = mode.mayMove() ? orders.destination(nowSeconds) : null;
            body.noteExchange(before.position(), destination == null ? null : destination.after().apply(0));
        }
    }

    private boolean obey(Orders heard, double nowSeconds) {
        Orders before = orders.orders();
        boolean fits = orders.take(heard);
        if (heard.equals(orders.orders()) && heard.run() != null) {
            if (before == null || !heard.run().equals(before.run())) {
                locator.noteStart(orders.joinedLate(), nowSeconds);
                controller.restart();
            }
            if (before != null && heard.locate() != null && !heard.locate().equals(before.locate())) {
                locator.locate(heard.locate().marks(), nowSeconds);
            }
        }
        if (heard.equals(orders.orders())) {
            // A stop must not be lost to a clear that comes in the same inbox.
            advance(nowSeconds, false, null);
            if (before != null
                    && heard.blink() != null
                    && !heard.blink().equals(before.blink())
                    && heard.blink().robot().equals(briefing.id())) {
                blinkSeconds = nowSeconds;
            }
            if (fits && heard.leader() != null) {
                estimator.follow(heard.leader());
            }
        }
        return fits;
    }

    private Telemetry telemetry(double nowSeconds) {
        Scrutiny scrutiny = estimator.scrutiny();
        Body.Health own = healthReports.isDue(nowSeconds) ? body.health(nowSeconds) : null;
        Telemetry.Health health = own != null
                ? new Telemetry.Health(battery.volts(), own.sensorFault(), own.selfTest(),
                        dropped + exchange.malformed(),
                        scrutiny.outliers(),
                        scrutiny.relocations(),
                        scrutiny.suspects(),
                        exchange.qualities(),
                        warning, own.framesPerSecond(), own.sees(),
                        estimator.biases().isEmpty() ? null : estimator.biases(),
                        isBlinking(nowSeconds) ? true : null)
                : null;
        return new Telemetry(
                briefing.id(),
                boot,
                Math.floor(1000 * nowSeconds) / 1000,
                body.forReport(estimate()), mode.state(), mode.reason(), latchedStop(), orders.ordersStamp(),
                orders.goalStamp(),
                exchange.completed(),
                exchange.partner(),
                health,
                locator.location(),
                locator.note(),
                body.obstruction());
    }

    private Decision decide(@Nullable DriveCommand drive, List<Message> outbox, double wakeSeconds) {
        if (!body.subscriptions().equals(pilotFilters)) {
            pilotFilters = body.subscriptions();
            subscriptions = listFilters();
        }
        return new Decision(drive, new Actor.Output(outbox, wakeSeconds, subscriptions));
    }

    private Set<String> listFilters() {
        String id = briefing.id();
        Set<String> filters = new TreeSet<>(List.of(
                "robot/+/request/" + id,
                "robot/+/reply/" + id,
                "station/orders",
                "station/goal/" + id,
                "station/lease/" + id));
        filters.addAll(pilotFilters);
        return Collections.unmodifiableSet(filters);
    }

    /** What runs the fleet file's own controller. */
    public void use(ControllerHost host) {
        controller.use(host);
    }

    /** Whether the operator has just asked it to show which robot it is. */
    public boolean isBlinking(double nowSeconds) {
        return nowSeconds < blinkSeconds + BLINK_SECONDS;
    }

    /** From now on a wheeled robot keeps its inputs for {@link #takeInputs}. That changes none of its decisions. */
    public void keepInputs() {
        inputs = body.hasTrack() ? new InputRecorder(briefing, boot, trail, estimator, locator) : null;
    }

    /** The pieces that are finished. The one in hand is finished too, if it is longer than this. */
    public List<Inputs> takeInputs(double longestOpenSeconds) {
        return inputs == null ? List.of() : inputs.take(longestOpenSeconds);
    }

    public String id() {
        return briefing.id();
    }

    public String boot() {
        return boot;
    }

    public Estimate estimate() {
        return body.anticipate(estimator.estimate());
    }
    /** How many of the exchanges that it began have been completed. */
    public long exchanges() {
        return exchange.completed();
    }

    /** Whether the station's latest orders name a run, whatever this robot's own state. */
    public boolean isFleetRunning() {
        Orders latest = orders.orders();
        return latest != null && latest.run() != null;
    }

    /** Whether it is armed and still on the spot where it turned to locate, itself or for the others. */
    public boolean isScanning() {
        return (locator.location() == Location.LOCATING || orders.isHeld())
                && (state() == RobotState.RUNNING || state() == RobotState.PAUSED);
    }

    public RobotState state() {
        return mode.state();
    }

    /** The emergency stop that must outlive a reboot. */
    public @Nullable String latchedStop() {
        return mode instanceof Mode.EmergencyStop stopped ? stopped.stop() : null;
    }

    public Scrutiny scrutiny() {
        return estimator.scrutiny();
    }
}
