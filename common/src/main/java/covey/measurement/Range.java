package covey.measurement;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.Bias;
import java.util.List;

/** The distance to a target. Its noise is {@code stdMetres} plus {@code stdShare} of the distance. */
public record Range(double metres, double stdMetres, double stdShare) implements Measurement {
    /** A sensor of range alone has no lens, and so nothing lies to the side of its view. */
    @Override
    public List<Row> linearize(Pose observer, Vector target) {
        return List.of(row(observer.position().minus(target), 0));
    }

    /** The noise is that at the predicted distance: a weight that depended on the measured one would bias the fit. */
    Row row(Vector fromTarget, double aside) {
        double predicted = fromTarget.norm();
        return new Row(
                metres - predicted,
                fromTarget.unit(),
                0,
                stdMetres + stdShare * predicted,
                Bias.Quantity.RANGE,
                predicted,
                aside);
    }
}
