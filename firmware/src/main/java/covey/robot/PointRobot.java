package covey.robot;

import covey.device.DriveCommand;
import covey.device.Readings;
import covey.estimation.Measurements;
import covey.estimation.PoseEstimator;
import covey.fleet.Tuning;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Location;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Reply;
import covey.message.Request;
import covey.message.Telemetry;
import covey.motion.PointPilot;
import covey.motion.WheelPilot;
import covey.motion.route.Destination;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The paper's point. It is sensed at every step, has no hull to keep clear, and jumps with each exchange. */
final class PointRobot extends Robot {
    private final PointPilot pilot;
    private final boolean hasController;
    private final double periodSeconds;
    private final PeriodicTimer control;
    private @Nullable String trouble;
    private double wakeSeconds = Double.NEGATIVE_INFINITY;
    private double steeredSeconds = Double.NEGATIVE_INFINITY;

    PointRobot(Assembly parts, PoseEstimator estimator) {
        super(parts, estimator, new PeriodicTimer(parts.config.rules().reportSeconds()));
        pilot = new PointPilot(config.rules());
        hasController = config.controller() != null;
        // A controller is asked as often as on wheels.
        periodSeconds = hasController ? WheelPilot.PERIOD_SECONDS : PointPilot.PERIOD_SECONDS;
        control = new PeriodicTimer(periodSeconds);
    }

    @Override
    public Sensors sensorsFor(double nowSeconds) {
        return nowSeconds >= wakeSeconds ? Sensors.ALL : Sensors.MOTION;
    }

    @Override
    public Decision step(double nowSeconds, Readings readings, List<Message> inbox) {
        Mode before = mode;
        trouble = readings.trouble();
        Measurements measured = measure(readings, false, nowSeconds);
        List<Message> outbox = new ArrayList<>();
        boolean ordered = receive(inbox, true, nowSeconds, outbox);
        jumpAfter(() -> exchange.wake(nowSeconds, false, 1, outbox), nowSeconds);
        finishExchanges(measured.sightings(), true, nowSeconds, outbox);
        boolean due = control.isDue(nowSeconds);
        if (due
                || ordered
                || readings.stopPressed()
                || isLeaseOver(nowSeconds)
                || !estimator.estimate().isFinite()) {
            review(readings, nowSeconds);
        }
        DriveCommand drive = due || !mode.equals(before) || pilot.isUrgent() ? steer(nowSeconds) : null;
        if (reporter.isDue(before, mode, nowSeconds)) {
            outbox.add(telemetry(nowSeconds));
        }
        return decide(drive, outbox, wakeSeconds(control));
    }

    @Override
    boolean hearPeer(Message message, double nowSeconds, List<Message> outbox) {
        if (message instanceof Request request) {
            jumpAfter(() -> exchange.answer(request, nowSeconds, outbox), nowSeconds);
        } else if (message instanceof Reply reply) {
            jumpAfter(() -> exchange.hear(reply, nowSeconds), nowSeconds);
        }
        return !(message instanceof Announcement);
    }

    /** The σ law jumps with each half of an exchange, from the estimate before it. */
    private void jumpAfter(BooleanSupplier half, double nowSeconds) {
        Destination destination =
                mode instanceof Mode.Driving && !hasController ? orders.destination(nowSeconds) : null;
        Vector before = destination == null ? null : estimator.estimate().position();
        if (half.getAsBoolean() && destination != null && before != null) {
            pilot.noteExchange(before, destination.after().apply(0));
        }
    }

    /** Any law but σ gives a velocity, which holds for a period. */
    private DriveCommand steer(double nowSeconds) {
        Vector steered = orders.steeredVelocity(nowSeconds);
        Destination destination = orders.destination(nowSeconds);
        if (mode instanceof Mode.Driving
                && (hasController || destination == null)
                && nowSeconds > steeredSeconds + 0.999 * periodSeconds - 1e-9) {
            Vector velocity = steered != null
                    ? steered
                    : laws.controller.velocity(
                            estimator.estimate().pose(),
                            destination == null ? null : destination.after().apply(0),
                            nowSeconds);
            double seconds = nowSeconds - steeredSeconds;
            pilot.addStep(velocity.times(seconds < 2 * periodSeconds ? seconds : periodSeconds));
            steeredSeconds = nowSeconds;
        }
        String failure = laws.controller.takeFailure();
        if (failure != null) {
            advance(nowSeconds, false, failure);
        }
        return pilot.steer(mode instanceof Mode.Driving, estimator.estimate());
    }

    @Override
    Conditions conditions(@Nullable String button, @Nullable String failure, double nowSeconds) {
        return new Conditions(
                orders.orders(),
                button,
                failure,
                orders.permission(nowSeconds),
                null,
                null,
                Location.LOCATED,
                false,
                estimator.estimate().stdMetres() / config.rules().safety().maxStdMetres());
    }

    @Override
    void follow(@Nullable Orders before, Orders heard, double nowSeconds) {}

    @Override
    void retune(Tuning tuning) {

        pilot.setSigma(tuning.gains().sigma());
    }

    @Override
    Telemetry telemetry(double nowSeconds) {
        return reporter.telemetry(
                mode,
                estimate(),
                Reporter.Progress.NONE,
                () -> new Reporter.DeviceHealth(trouble, null, null, null, null, List.of()),
                nowSeconds);
    }

    @Override
    Decision decide(@Nullable DriveCommand drive, List<Message> outbox, double nextSeconds) {
        wakeSeconds = nextSeconds;
        return new Decision(drive, new Actor.Output(outbox, nextSeconds, orders.filters()));
    }

    /** With the jump that has been commanded, and is not yet measured. */
    @Override
    public Estimate estimate() {
        return estimator.estimate().shifted(pilot.unmeasuredMetres());
    }
}
