package covey.robot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.device.DriveCommand;
import covey.device.Readings;
import covey.estimation.Measurements;
import covey.estimation.OwnLinks;
import covey.estimation.PoseEstimator;
import covey.estimation.StampedSighting;
import covey.estimation.gossip.RandomizedGossip;
import covey.estimation.tracks.Tracks;
import covey.fleet.EstimatorKind;
import covey.fleet.RobotConfig;
import covey.fleet.Tuning;
import covey.fleet.Variant;
import covey.law.RecordedValues;
import covey.law.RuleHost;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Goal;
import covey.message.Inputs;
import covey.message.Lease;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Reply;
import covey.message.Request;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.motion.WheelPilot;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A robot. It knows only what {@link #step} is given, so the same inputs always lead to the same decisions. This class has what the
 * paper's point and the wheeled robot share: the station's orders, the exchange and the law.
 */
public abstract sealed class Robot permits PointRobot, WheeledRobot {
    /** The devices that must be read for a step. */
    public enum Sensors {
        ALL,
        MOTION,
        NONE
    }

    final RobotConfig config;
    final PoseEstimator estimator;
    final Exchange exchange;
    final StationOrders orders;

    final Reporter reporter;
    final SensorInput sensors;
    final Tracks tracks;
    Mode mode;
    UserLaws laws;

    private final Assembly parts;
    private final String boot;
    private final BatteryWatch battery;
    private final RecordedValues records;
    private final OwnLinks links;

    private final @Nullable RandomizedGossip law;
    private RuleHost ruleHost = question -> RuleHost.Outcome.failed("nothing here runs its rule");
    private ControllerHost controllerHost =
            input -> new ControllerHost.Outcome(null, null, "nothing here runs its controller");
    private @Nullable Map<String, Double> tuned = Map.of();
    private long presses;

    Robot(Assembly parts, PoseEstimator estimator, PeriodicTimer reports) {
        this.parts = parts;
        this.estimator = estimator;
        config = parts.config;
        boot = parts.boot.name();
        sensors = parts.sensors;
        tracks = parts.tracks;
        law = parts.law;
        links = parts.links;

        exchange = new Exchange(config, boot, parts.random, estimator, links);
        orders = new StationOrders(config, boot);
        mode = Transitions.atBoot(parts.boot.latchedStop());
        battery = new BatteryWatch(config.rules().safety());
        laws = lawsOf(null, parts.boot.seed());
        records = parts.records;
        reporter = new Reporter(
                config.id(),
                boot,
                reports,
                new Reporter.Parts(sensors, estimator, law, exchange, orders, records, battery));
    }

    private UserLaws lawsOf(@Nullable Variant variant, long seed) {
        UserLaws made = new UserLaws(parts, variant == null ? config : config.with(variant), seed);
        made.runBy(ruleHost, controllerHost);
        if (law != null) {
            law.use(
                    made.rule,
                    made.config.rules().estimator() == EstimatorKind.GOSSIP,
                    variant == null ? 0 : variant.loss());
        }
        return made;
    }

    public abstract Sensors sensorsFor(double nowSeconds);

    public abstract Decision step(double nowSeconds, Readings readings, List<Message> inbox);

    /** Takes the place of a step that threw: the robot halts until the next start, and says why. */
    public final Decision fail(double nowSeconds, String cause, List<Message> inbox) {
        Mode before = mode;
        for (Message message : inbox) {
            if (message instanceof Orders heard) {
                obey(heard, nowSeconds);
            }
        }
        advance(nowSeconds, false, cause);
        // Each report is answered with a lease, and so would lead to another step that fails.
        List<Message> outbox = reporter.isDue(before, mode, nowSeconds) ? List.of(telemetry(nowSeconds)) : List.of();
        return decide(DriveCommand.HALT, outbox, nowSeconds + WheelPilot.PERIOD_SECONDS);
    }

    abstract Conditions conditions(@Nullable String button, @Nullable String failure, double nowSeconds);

    abstract Telemetry telemetry(double nowSeconds);

    abstract Decision decide(@Nullable DriveCommand drive, List<Message> outbox, double wakeSeconds);

    /** Takes the station's newest orders, after those that held before. */
    abstract void follow(@Nullable Orders before, Orders heard, double nowSeconds);

    void retune(Tuning tuning) {}

    /** Takes a request, a reply or an announcement. False if it does not fit this fleet. */
    abstract boolean hearPeer(Message message, double nowSeconds, List<Message> outbox);

    /** While odometry is stale, a frame is of no use. */
    final Measurements measure(Readings readings, boolean odometryIsStale, double nowSeconds) {
        battery.take(readings.batteryVolts(), nowSeconds);
        reporter.noteWarning(readings.warning());
        Measurements measured = sensors.take(readings, odometryIsStale, nowSeconds);
        if (measured.frame() != null) {
            tracks.see(measured.frame(), nowSeconds);
        }
        laws.setTime(nowSeconds);
        estimator.take(measured, nowSeconds);
        return measured;
    }

    /** True if the inbox held more than messages from other robots, which change the mode too little to be worth working that out. */
    final boolean receive(List<Message> inbox, boolean located, double nowSeconds, List<Message> outbox) {
        laws.setTime(nowSeconds);
        boolean fromStation = false;
        for (Message message : inbox) {
            boolean fromPeer =
                    message instanceof Request || message instanceof Reply || message instanceof Announcement;
            fromStation |= !fromPeer;
            boolean fits = fromPeer
                    ? isForThisRobot(message)
                            && ((laws.neighbourhood != null
                                            && laws.neighbourhood.hear(message, located, nowSeconds, outbox))
                                    || hearPeer(message, nowSeconds, outbox))
                    : hearStation(message, nowSeconds);
            if (!fits) {
                reporter.noteDropped();
            }
        }
        return fromStation;
    }

    private boolean isForThisRobot(Message message) {
        if (message instanceof Request request) {
            return request.to().equals(id()) && !request.from().equals(id());
        }
        return !(message instanceof Reply reply)
                || (reply.to().equals(id()) && !reply.from().equals(id()));
    }

    private boolean hearStation(Message message, double nowSeconds) {
        if (message instanceof Lease lease) {
            return orders.take(lease, nowSeconds);
        }
        if (message instanceof Goal goal) {
            return goal.robot().equals(id()) && orders.take(goal);
        }
        return message instanceof Orders heard ? obey(heard, nowSeconds) : message instanceof Message.Connected;
    }

    private boolean obey(Orders heard, double nowSeconds) {
        Orders before = orders.orders();
        boolean fits = orders.take(heard);
        if (!heard.equals(orders.orders())) {
            return fits;
        }
        if (config.rules().hasWheels() && !Objects.equals(heard.variant(), before == null ? null : before.variant())) {
            laws = lawsOf(heard.variant(), parts.random.nextLong());
            tuned = null;
            requireNonNull(law).hold();
        }
        if (heard.beginsRunAfter(before)) {
            records.clear();
            laws.restart();
        }
        if (law != null) {
            if (heard.run() == null || Objects.equals(heard.selfTest(), true)) {
                law.stop();
            } else if (heard.sendsHome()) {
                law.hold();
            } else if (heard.beginsRunAfter(before)) {
                law.start();
            }
            if (fits && heard.leader() != null) {
                law.follow(heard.leader());
            }
        }
        links.follow(heard.links());
        follow(before, heard, nowSeconds);
        // A stop must not be lost to a clear that comes in the same inbox.
        advance(nowSeconds, false, null);
        if (before != null
                && heard.blink() != null
                && !heard.blink().equals(before.blink())
                && heard.blink().robot().equals(id())) {
            reporter.blink(nowSeconds);
        }
        setParameters(requireNonNullElse(heard.parameters(), Map.of()));
        return fits;
    }

    private void setParameters(Map<String, Double> values) {
        if (!values.equals(tuned) && values.values().stream().allMatch(Objects::nonNull)) {
            tuned = values;
            Tuning tuning = Tuning.of(laws.config, values);
            laws.retune(tuning);
            retune(tuning);
            if (law != null) {
                law.retune(tuning);
            }
        }
    }

    /** After this step's exchanges: adds what a user's controller shares, and stops the robot if the law has failed. */
    final void finishExchanges(List<StampedSighting> frame, boolean located, double nowSeconds, List<Message> outbox) {
        Neighbourhood neighbourhood = laws.neighbourhood;
        if (neighbourhood != null && located) {
            frame.forEach(stamped -> neighbourhood.meet(stamped.target()));
            neighbourhood.speak(estimator.estimate().position(), mode.mayMove(), nowSeconds, outbox);
        }
        if (laws.ruleFailure() != null && !(mode instanceof Mode.Faulted) && latchedStop() == null) {
            advance(nowSeconds, false, laws.ruleFailure());
        }
    }

    final boolean isLeaseOver(double nowSeconds) {
        return mode.mayMove() && nowSeconds >= orders.leaseExpirySeconds();
    }

    /** Works out the mode, with the battery and the button as they now are. */
    final void review(Readings readings, double nowSeconds) {
        advance(nowSeconds, readings.stopPressed(), battery.failure(nowSeconds));
    }

    final void advance(double nowSeconds, boolean pressed, @Nullable String failure) {
        String button = pressed && latchedStop() == null ? "button-" + id() + "-" + boot + "-" + ++presses : null;
        mode = Transitions.next(
                mode,
                conditions(
                        button,
                        failure != null || estimator.estimate().isFinite()
                                ? failure
                                : "its estimate or its uncertainty is not a number",
                        nowSeconds));
    }

    /** The earliest of the next tick, the next exchange and the end of its lease. */
    final double wakeSeconds(PeriodicTimer control) {
        double seconds = Math.min(control.nextSeconds(), exchange.wakeSeconds());
        return mode.mayMove() ? Math.min(seconds, orders.leaseExpirySeconds()) : seconds;
    }

    /** What runs its controller, if it has one. */
    public final void use(ControllerHost host) {
        controllerHost = host;
        laws.runBy(ruleHost, host);
    }

    /** What runs its rule, if it has one. */
    public final void useRule(RuleHost host) {
        ruleHost = host;
        laws.runBy(host, controllerHost);
    }

    /** The last value of each name that its rule or controller has recorded in this run. */
    public final Map<String, Double> records() {
        return records.latest();
    }

    /** Whether the operator has just asked it to show which robot it is. */
    public final boolean isBlinking(double nowSeconds) {
        return reporter.isBlinking(nowSeconds);
    }

    /** From now on a wheeled robot keeps its inputs for {@link #takeInputs}. That changes none of its decisions. */
    public void keepInputs() {}

    /** The pieces that are finished. The one in hand is finished too, if it is longer than this. */
    public List<Inputs> takeInputs(double longestOpenSeconds) {
        return List.of();
    }

    /** Whether it is armed and still on the spot where it turned to locate, itself or for the others. */
    public boolean isScanning() {
        return false;
    }

    public final String id() {
        return config.id();
    }

    public final String boot() {
        return boot;
    }

    public Estimate estimate() {
        return estimator.estimate();
    }

    /** How many of the exchanges that it began have been completed. */
    public final long exchanges() {
        return exchange.completed();
    }

    /** How many messages its gossip law has sent since the latest start. Null if it has no such law. */
    public final @Nullable Long lawMessages() {
        return law == null ? null : law.messages();
    }

    /** Whether the station's latest orders name a run, whatever this robot's own state. */
    public final boolean isFleetRunning() {
        Orders latest = orders.orders();
        return latest != null && latest.run() != null;
    }

    public final RobotState state() {
        return mode.state();
    }

    /** Whether its wheels may be turning. */
    public final boolean mayMove() {
        return mode.mayMove();
    }

    /** The emergency stop that must outlive a reboot. */
    public final @Nullable String latchedStop() {
        return mode.latchedStop();
    }
}
