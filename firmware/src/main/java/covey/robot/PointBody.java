package covey.robot;

import covey.device.DriveCommand;
import covey.device.Readings;
import covey.fleet.RobotConfig;
import covey.fleet.Tuning;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Message;
import covey.motion.Manoeuvre;
import covey.motion.NavigationState;
import covey.motion.PointPilot;
import covey.motion.WheelPilot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paper's point. It is sensed on demand, so no sensor of it can be silent, and it has no hull and no motors to test. */
final class PointBody implements Body {
    private final PointPilot pilot;
    private final boolean hasController;
    private @Nullable String trouble;
    private double steeredSeconds = Double.NEGATIVE_INFINITY;

    PointBody(RobotConfig config) {
        pilot = new PointPilot(config.rules());
        hasController = config.controller() != null;
    }

    /** A controller is asked as often as on wheels. */
    @Override
    public double periodSeconds() {
        return hasController ? WheelPilot.PERIOD_SECONDS : PointPilot.PERIOD_SECONDS;
    }

    @Override
    public void retune(Tuning tuning) {
        pilot.setSigma(tuning.gains().sigma());
    }

    @Override
    public Readings take(Readings readings, double nowSeconds) {
        trouble = readings.trouble();
        return readings;
    }

    @Override
    public void noteExchange(Vector before, @Nullable Vector place) {
        if (place != null && !hasController) {
            pilot.noteExchange(before, place);
        }
    }

    @Override
    public boolean isUrgent() {
        return pilot.isUrgent();
    }

    @Override
    public DriveCommand steer(Manoeuvre manoeuvre, NavigationState where, List<Message> outbox) {
        // The σ law jumps with each exchange. Any other law gives a velocity, which holds for a period.
        if (manoeuvre instanceof Manoeuvre.Travel travel
                && (hasController || travel.destination() == null)
                && where.nowSeconds() > steeredSeconds + 0.999 * periodSeconds() - 1e-9) {
            double seconds = Math.min(2 * periodSeconds(), where.nowSeconds() - steeredSeconds);
            pilot.addStep(travel.controller()
                    .apply(
                            travel.destination() == null
                                    ? null
                                    : travel.destination().after().apply(0))
                    .times(seconds < 2 * periodSeconds() ? seconds : periodSeconds()));
            steeredSeconds = where.nowSeconds();
        }
        return pilot.steer(!(manoeuvre instanceof Manoeuvre.Halt), where.estimate());
    }

    @Override
    public Estimate anticipate(Estimate estimate) {
        return estimate.shifted(pilot.unmeasuredMetres());
    }

    @Override
    public Health health(double nowSeconds) {
        return new Health(trouble, null, null, null, null);
    }
}
