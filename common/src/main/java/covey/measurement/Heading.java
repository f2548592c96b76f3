package covey.measurement;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.List;

/** The observer's own heading in the x-y plane, from a compass or a mark. It has no target. */
public record Heading(Rotation heading, double stdRadians) implements Measurement {
    @Override
    public List<Row> linearize(Pose observer, Vector target) {
        return List.of(new Row(
                heading.minus(observer.heading()).radians(),
                Vector.zero(observer.position().dimension()),
                1,
                stdRadians));
    }
}
