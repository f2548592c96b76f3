package covey.robot;

import covey.control.Neighbour;
import covey.control.Observation;
import covey.control.Situation;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.law.UserCall;
import covey.message.Sharing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The situation that one call of a controller is given. It keeps what the controller shares. */
public final class ControllerInput extends UserCall implements Situation {

    private final Pose pose;
    private final List<Observation> observations;

    private final @Nullable Vector goal;
    private final List<Neighbour> neighbours;

    private @Nullable Vector shared;

    ControllerInput(
            Basis basis, Pose pose, List<Observation> observations, @Nullable Vector goal, List<Neighbour> neighbours) {
        super(basis);
        this.pose = pose;
        this.observations = observations;
        this.goal = goal;
        this.neighbours = neighbours;
    }

    @Override
    public Vector position() {
        return pose.position();
    }

    @Override
    public double headingRadians() {
        return pose.heading().radians();
    }

    @Override
    public List<Observation> observations() {
        return observations;
    }

    @Override
    public @Nullable Vector goal() {
        return goal;
    }

    @Override
    public List<Neighbour> neighbours() {
        return neighbours;
    }

    @Override
    public void share(Vector values) {
        if (values.dimension() < 1 || values.dimension() > Sharing.MOST_VALUES || !(values.norm() <= Scalars.LARGEST)) {
            throw new IllegalArgumentException("share takes 1 to 8 numbers below 1e12, and no NaN");
        }
        shared = values;
    }

    public @Nullable Vector shared() {
        return shared;
    }
}
