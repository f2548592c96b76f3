package covey.measurement;

import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;

/** The observer's own place, from a beacon's fix or a mark: a row for each axis. It has no target. */
public record Position(Vector metres, double stdMetres) implements Measurement {
    @Override
    public List<Row> linearize(Pose observer, Vector target) {
        List<Row> rows = new ArrayList<>(metres.dimension());
        for (int axis = 0; axis < metres.dimension(); axis++) {
            rows.add(new Row(
                    metres.get(axis) - observer.position().get(axis),
                    Vector.axis(metres.dimension(), axis),
                    0,
                    stdMetres));
        }
        return rows;
    }
}
