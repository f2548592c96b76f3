package covey.motion;

import covey.device.DriveCommand;
import covey.estimation.Glimpse;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.SigmaFeedback;
import covey.message.Announcement;
import covey.message.Message;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The paper's controller: one jump of u = -σ (x̂ - x*) with each exchange. Points have no size, so avoid nothing. */
final class PointPilot implements Pilot {
    private final double sigma;
    private final Vector none;
    private Vector dueMetres;
    private Vector commandedMetres;

    PointPilot(Rules rules) {
        sigma = rules.gains().sigma();
        none = Vector.zero(rules.dimension());
        dueMetres = none;
        commandedMetres = none;
    }

    @Override
    public double periodSeconds() {
        return 0.1;
    }

    @Override
    public void exchanged(Pose before, @Nullable Vector place, boolean mayMove) {
        if (mayMove && place != null) {
            dueMetres = dueMetres.plus(
                    SigmaFeedback.control(sigma, before.position().plus(dueMetres), place));
        }
    }

    @Override
    public boolean isUrgent() {
        return !dueMetres.equals(none) || !commandedMetres.equals(none);
    }

    @Override
    public DriveCommand steer(Situation situation, List<Message> outbox) {
        commandedMetres = situation.mayMove() ? dueMetres : none;
        dueMetres = none;
        return commandedMetres.equals(none)
                ? DriveCommand.HALT
                : new DriveCommand.Step(
                        situation.estimate().pose().heading().inverse().rotate(commandedMetres));
    }

    @Override
    public Vector unmeasuredMetres() {
        return commandedMetres;
    }

    @Override
    public boolean hear(Announcement announcement, double nowSeconds) {
        return false;
    }

    @Override
    public void see(List<Glimpse> glimpses, Pose estimate, double nowSeconds) {}

    @Override
    public Set<String> subscriptions() {
        return Set.of();
    }
}
