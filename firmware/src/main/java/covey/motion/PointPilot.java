package covey.motion;

import covey.device.DriveCommand;
import covey.fleet.Rules;
import covey.geometry.Vector;
import covey.law.SigmaFeedback;
import covey.message.Estimate;

/** The paper's controller: one jump of u = -σ (x̂ - x*) with each exchange. Points have no size, so avoid nothing. */
public final class PointPilot {
    public static final double PERIOD_SECONDS = 0.1;

    private double sigma;
    private final Vector none;
    private Vector dueMetres;
    private Vector commandedMetres;

    public PointPilot(Rules rules) {
        sigma = rules.gains().sigma();
        none = Vector.zero(rules.dimension());
        dueMetres = none;
        commandedMetres = none;
    }

    /** The robot has done its half of an exchange, which it entered at this position. */
    public void noteExchange(Vector before, Vector place) {
        dueMetres = dueMetres.plus(SigmaFeedback.control(sigma, before.plus(dueMetres), place));
    }

    public void setSigma(double value) {
        sigma = value;
    }

    /** For a law that gives a velocity. */
    public void addStep(Vector metres) {
        if (metres.norm() > 0) {
            dueMetres = dueMetres.plus(metres);
        }
    }

    /** Whether a jump is waiting to be made, or to be ended. */
    public boolean isUrgent() {
        return !dueMetres.equals(none) || !commandedMetres.equals(none);
    }

    public DriveCommand steer(boolean mayMove, Estimate estimate) {
        commandedMetres = mayMove ? dueMetres : none;
        dueMetres = none;
        return commandedMetres.equals(none)
                ? DriveCommand.HALT
                : new DriveCommand.Step(estimate.pose().heading().inverse().rotate(commandedMetres));
    }

    /** Movement that has been commanded and is certain to be made, but is not yet measured. */
    public Vector unmeasuredMetres() {
        return commandedMetres;
    }
}
