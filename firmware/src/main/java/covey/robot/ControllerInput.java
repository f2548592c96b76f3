package covey.robot;

import covey.control.Neighbour;
import covey.control.Observation;
import covey.control.Situation;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Sharing;
import covey.message.Telemetry;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The situation that one call of a controller is given. It keeps what the controller shares. */
public final class ControllerInput implements Situation {
    private final String id;
    private final double seconds;
    private final Pose pose;
    private final List<Observation> observations;
    private final Map<String, Double> records = new TreeMap<>();
    private final @Nullable Vector goal;
    private final List<Neighbour> neighbours;
    private final Map<String, Double> parameters;
    private @Nullable Vector shared;

    ControllerInput(
            String id,
            double seconds,
            Pose pose,
            List<Observation> observations,
            @Nullable Vector goal,
            List<Neighbour> neighbours,
            Map<String, Double> parameters) {
        this.id = id;
        this.seconds = seconds;
        this.pose = pose;
        this.observations = observations;
        this.goal = goal;
        this.neighbours = neighbours;
        this.parameters = parameters;
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public double seconds() {
        return seconds;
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

    /** A value that is infinite or not a number is a gap, and no reason to stop a robot. */
    @Override
    public void record(String name, double value) {
        if (!Telemetry.isRecordName(name)) {
            throw new IllegalArgumentException("record takes a name of 1 to 40 characters, on one line");
        }
        if (Double.isFinite(value)) {
            records.put(name, value);
        }
        if (records.size() > Telemetry.MOST_RECORDS) {
            throw new IllegalArgumentException("record takes at most " + Telemetry.MOST_RECORDS + " names");
        }
    }

    /** Null if there are none. */
    public @Nullable Map<String, Double> records() {
        return records.isEmpty() ? null : records;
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
    public double parameter(String name) {
        Double value = parameters.get(name);
        if (value == null) {
            throw new IllegalArgumentException("the fleet file has no '" + name + "' under controller.parameters");
        }
        return value;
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
