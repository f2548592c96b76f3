package covey.measurement;

import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;

/** A direction and a distance from one sensor: the bearing's rows, then the range's. */
public record BearingRange(Bearing bearing, Range range) implements Measurement {
    @Override
    public List<Row> linearize(Pose observer, Vector target) {
        Vector fromTarget = observer.position().minus(target);
        List<Row> rows = new ArrayList<>(target.dimension());
        rows.addAll(bearing.linearize(observer, target));
        rows.add(range.row(fromTarget, -Bearing.aside(observer, fromTarget.unit())));
        return rows;
    }
}
