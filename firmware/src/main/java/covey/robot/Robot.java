package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.device.DriveCommand;
import covey.device.Readings;
import covey.estimation.PoseEstimator;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.estimation.locating.Localizer;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.fleet.Tuning;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.RuleHost;
import covey.law.UserRule;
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
import covey.motion.Manoeuvre;
import covey.motion.NavigationState;
import covey.motion.route.Destination;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The robot. It knows only what {@link #step} is given, so the same inputs always lead to the same decisions. */
public final class Robot {

    private final RobotConfig config;
    private final String boot;
    private final Localization localization;
    private final SensorInput sensors;
    private final Exchange exchange;
    private final StationOrders orders;
    private final Body body;
    private final BatteryWatch battery;
    private final Localizer localizer;
    private Mode mode;

    private final @Nullable Neighbourhood neighbourhood;
    private final ControllerCalls controller;
    private final @Nullable UserRule rule;
    private Map<String, Double> tuned = Map.of();
    private @Nullable InputRecorder inputs;
    private final PeriodicTimer control;
    private final Reporter reporter;
    private Set<String> pilotFilters = Set.of();
    private Set<String> subscriptions;
    private @Nullable Location reported;

    private long presses;

    /**
     * @param boot names this life, and must differ from every earlier one
     * @param latchedStop the emergency stop that an earlier life left uncleared
     * @param driven whether an earlier life drove, so that this one may not begin at the start that it is told
     * @param scanning whether the last life ended while the fleet was locating, so that this one faces any way
     */
    public Robot(
            RobotConfig config,
            String boot,
            long seed,
            @Nullable String latchedStop,
            boolean driven,
            boolean scanning) {
        this.config = config;
        this.boot = boot;
        Rules rules = config.rules();
        SplittableRandom random = new SplittableRandom(seed);
        sensors = new SensorInput(rules);
        localizer = new Localizer(config, sensors.odometry(), driven, scanning, new SplittableRandom(~seed));
        rule = config.rule() == null
                ? null
                : new UserRule(config.id(), config.rule().parameters(), seed + 1);
        localization = new Localization(
                config,
                sensors.odometry(),
                PoseEstimator.of(config, sensors.odometry(), rule, random.split()),
                localizer);
        exchange = new Exchange(config, boot, random, localization, rule);
        orders = new StationOrders(rules, boot);
        mode = Transitions.atBoot(latchedStop);
        body = Body.of(config);
        battery = new BatteryWatch(rules.safety());
        neighbourhood = config.controller() == null ? null : new Neighbourhood(config, boot);
        controller = new ControllerCalls(config, neighbourhood);

        control = new PeriodicTimer(body.periodSeconds());
        reporter = new Reporter(
                config,
                boot,
                new Reporter.Parts(sensors, localizer, localization, exchange, orders, controller, body, battery));
        subscriptions = listFilters();
    }

    public Decision step(double nowSeconds, Readings readings, List<Message> inbox) {
        Mode before = mode;
        if (rule != null) {
            rule.setTime(nowSeconds);
        }
        List<StampedSighting> frame = sense(nowSeconds, readings);
        List<Message> outbox = new ArrayList<>();
        for (Message message : inbox) {
            if (!receive(message, nowSeconds, outbox)) {
                reporter.noteDropped();
            }
        }
        gossip(frame, nowSeconds, outbox);

        if (rule != null && rule.failure() != null && !(mode instanceof Mode.Faulted) && latchedStop() == null) {
            advance(nowSeconds, false, rule.failure());
        }
        Location wasLocated = reported;
        reported = localizer.location();
        boolean due = control.isDue(nowSeconds);
        // An exchange alone changes the mode too little to be worth working that out before the next period.
        if (due
                || readings.stopPressed()
                || reported != wasLocated
                || !isOnlyExchanges(inbox)
                || isLeaseOver(nowSeconds)) {
            advance(nowSeconds, readings.stopPressed(), battery.failure(nowSeconds));
        }
        DriveCommand drive = due || !mode.equals(before) || body.isUrgent() ? steer(nowSeconds, outbox) : null;
        if (reporter.isDue(before, mode, nowSeconds) || reported != wasLocated) {
            outbox.add(reporter.telemetry(mode, nowSeconds));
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

    private List<StampedSighting> sense(double nowSeconds, Readings raw) {
        Readings readings = body.take(raw, nowSeconds);
        battery.take(readings.batteryVolts(), nowSeconds);
        reporter.noteWarning(readings.warning());
        if (body.isPushing()) {
            sensors.notePush();
        }
        SensorInput.Measured measured = sensors.take(readings, body.isOdometryStale(nowSeconds), nowSeconds);
        localization.take(measured, mode, orders.nearbyRobots().standing(), nowSeconds);
        List<StampedSighting> frame = requireNonNullElse(measured.frame(), List.of());
        if (inputs != null) {
            inputs.record(nowSeconds, readings, frame);
        }
        if (measured.frame() != null) {
            body.see(frame);
            controller.see(frame);
        }
        if (readings.scan() != null) {
            body.see(new StampedScan(
                    readings.scan(),
                    sensors.odometry(),
                    config.rules().chassis().diameterMetres() / 2,
                    nowSeconds));
        }
        return frame;
    }

    private void gossip(List<StampedSighting> frame, double nowSeconds, List<Message> outbox) {
        boolean looking = mode instanceof Mode.Locating locating && !locating.givenUp();
        // An experiment on wrong estimates would otherwise be over before its start.
        if (config.believesPrior() && (!isFleetRunning() || mode instanceof Mode.SelfTesting)) {
            exchange.sleep();
        } else {
            exchange(
                    nowSeconds,
                    () -> exchange.wake(nowSeconds, looking, body.exchangeShare(orders.roundTripSeconds()), outbox));
        }
        if (neighbourhood != null && localizer.isLocated()) {
            frame.forEach(stamped -> neighbourhood.meet(stamped.target()));
            neighbourhood.speak(localization.pose().position(), mode.mayMove(), nowSeconds, outbox);
        }
        if (!localization.pose().position().isFinite()) {
            throw new IllegalStateException("its estimate is not a number");
        }
    }

    private void advance(double nowSeconds, boolean pressed, @Nullable String failure) {
        Estimate estimate = localization.estimate();
        mode = Transitions.next(
                mode,
                new Conditions(
                        orders.orders(),
                        pressed && latchedStop() == null
                                ? "button-" + config.id() + "-" + boot + "-" + ++presses
                                : null,
                        failure != null || estimate.isFinite()
                                ? failure
                                : "its estimate or its uncertainty is not a number",
                        orders.permission(nowSeconds),
                        body.sensorFault(nowSeconds),
                        body.selfTestFailure(),
                        requireNonNullElse(localizer.location(), Location.LOCATED),
                        localization.wantsLook(),
                        estimate.stdMetres() / config.rules().safety().maxStdMetres()));
    }

    private @Nullable DriveCommand steer(double nowSeconds, List<Message> outbox) {
        NavigationState where =
                localization.navigationState(orders.nearbyRobots(), orders.roundTripSeconds(), nowSeconds);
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

    private Manoeuvre manoeuvre(NavigationState where) {
        if (mode instanceof Mode.Locating locating && !locating.givenUp() && !sensors.mustStand(where.nowSeconds())) {
            return new Manoeuvre.Scan(localizer.scansClockwise());
        }
        if (!(mode instanceof Mode.Driving driving)) {
            return mode instanceof Mode.LookingRound ? new Manoeuvre.Scan(false) : new Manoeuvre.Halt();
        }
        if (driving.waits()) {
            Destination next = orders.destination(where.nowSeconds());
            return new Manoeuvre.Wait(next == null ? null : next.after().apply(0));
        }
        Vector steered = orders.steeredVelocity(where.nowSeconds());
        return steered != null
                ? new Manoeuvre.Travel(null, goal -> steered)
                : new Manoeuvre.Travel(
                        orders.destination(where.nowSeconds()),
                        goal -> controller.velocity(where.estimate().pose(), goal, where.nowSeconds()));
    }

    /** Takes the place of a step that threw: the robot halts until the next start, and says why. */
    public Decision fail(double nowSeconds, String cause, List<Message> inbox) {
        Mode before = mode;
        for (Message message : inbox) {
            if (message instanceof Orders heard) {
                obey(heard, nowSeconds);
            }
        }
        advance(nowSeconds, false, cause);
        // Each report is answered with a lease, and so would lead to another step that fails.
        List<Message> outbox =
                reporter.isDue(before, mode, nowSeconds) ? List.of(reporter.telemetry(mode, nowSeconds)) : List.of();
        return decide(DriveCommand.HALT, outbox, nowSeconds + body.periodSeconds());
    }

    /** False for a message that is malformed or has no business here. */
    private boolean receive(Message message, double nowSeconds, List<Message> outbox) {
        if (neighbourhood != null && neighbourhood.hear(message, localizer.isLocated(), nowSeconds, outbox)) {
            return true;
        }
        if (message instanceof Request request && isFromPeer(request.from(), request.to())) {
            if (localizer.asksToBeSeen(request)) {
                body.seek(request.from(), nowSeconds);
            }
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
            boolean fits = announcement.robot().equals(config.id()) || body.hear(announcement);
            if (fits && !announcement.robot().equals(config.id())) {
                localization.hear(announcement, nowSeconds);
            }
            return fits;
        }
        if (message instanceof Lease lease) {
            return orders.take(lease, nowSeconds);
        }
        if (message instanceof Goal goal) {
            return goal.robot().equals(config.id()) && orders.take(goal);
        }
        if (message instanceof Orders heard) {
            return obey(heard, nowSeconds);
        }
        return message instanceof Message.Connected;
    }

    private boolean isFromPeer(String from, String to) {
        return to.equals(config.id()) && !from.equals(to);
    }

    private void exchange(double nowSeconds, BooleanSupplier half) {
        Pose before = localization.pose();
        if (half.getAsBoolean()) {
            Destination destination = mode.mayMove() ? orders.destination(nowSeconds) : null;
            body.noteExchange(
                    before.position(),
                    destination == null ? null : destination.after().apply(0));
        }
    }

    private boolean obey(Orders heard, double nowSeconds) {
        Orders before = orders.orders();
        boolean fits = orders.take(heard);
        if (heard.equals(orders.orders()) && heard.run() != null) {
            if (before == null || !heard.run().equals(before.run())) {
                localizer.noteStart(orders.joinedLate(), nowSeconds);
                controller.restart();
                if (rule != null) {
                    rule.restart();
                }
            }
            if (before != null && heard.locate() != null && !heard.locate().equals(before.locate())) {
                localization.locate(heard.locate().marks(), before.run() != null, nowSeconds);
            }
        }
        if (heard.equals(orders.orders())) {
            // A stop must not be lost to a clear that comes in the same inbox.
            advance(nowSeconds, false, null);
            if (before != null
                    && heard.blink() != null
                    && !heard.blink().equals(before.blink())
                    && heard.blink().robot().equals(config.id())) {
                reporter.blink(nowSeconds);
            }
            retune(requireNonNullElse(heard.parameters(), Map.of()));
            if (heard.obstaclesCleared() != null) {
                body.forgetUnlisted(heard.obstaclesCleared());
            }
            if (fits && heard.leader() != null) {
                localization.follow(heard.leader());
            }
        }
        return fits;
    }

    private void retune(Map<String, Double> values) {
        if (!values.equals(tuned) && values.values().stream().allMatch(Objects::nonNull)) {
            tuned = values;
            Tuning tuning = Tuning.of(config, values);
            localization.retune(tuning);
            controller.retune(tuning);
            body.retune(tuning);
            if (rule != null) {
                rule.setParameters(tuning.rule());
            }
        }
    }

    private Decision decide(@Nullable DriveCommand drive, List<Message> outbox, double wakeSeconds) {
        if (!body.subscriptions().equals(pilotFilters)) {
            pilotFilters = body.subscriptions();
            subscriptions = listFilters();
        }
        return new Decision(drive, new Actor.Output(outbox, wakeSeconds, subscriptions));
    }

    private Set<String> listFilters() {
        String id = config.id();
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

    /** What runs the fleet file's own rule. */
    public void useRule(RuleHost host) {
        if (rule != null) {
            rule.use(host);
        }
    }

    /** The last value of each name that its controller has recorded in this run. */
    public Map<String, Double> records() {
        return controller.records();
    }

    /** Whether the operator has just asked it to show which robot it is. */
    public boolean isBlinking(double nowSeconds) {
        return reporter.isBlinking(nowSeconds);
    }

    /** From now on a wheeled robot keeps its inputs for {@link #takeInputs}. That changes none of its decisions. */
    public void keepInputs() {
        inputs = body.hasTrack() ? new InputRecorder(config, boot, sensors.odometry(), localization) : null;
    }

    /** The pieces that are finished. The one in hand is finished too, if it is longer than this. */
    public List<Inputs> takeInputs(double longestOpenSeconds) {
        return inputs == null ? List.of() : inputs.take(longestOpenSeconds);
    }

    public String id() {
        return config.id();
    }

    public String boot() {
        return boot;
    }

    public Estimate estimate() {
        return body.anticipate(localization.estimate());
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
        return (localizer.location() == Location.LOCATING || orders.isHeld())
                && (state() == RobotState.RUNNING || state() == RobotState.PAUSED);
    }

    public RobotState state() {
        return mode.state();
    }

    /** The emergency stop that must outlive a reboot. */
    public @Nullable String latchedStop() {
        return mode.latchedStop();
    }
}
