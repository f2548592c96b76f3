package covey.measurement;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.law.Bias;
import java.util.ArrayList;
import java.util.List;

/**
 * The direction to a target. It has one row, in radians, for each axis across the line of sight; the first is counter-clockwise in the x-y
 * plane. Beyond the plane, the derivatives are exact where the residual is 0.
 *
 * @param direction a unit vector in the observer's own frame
 */
public record Bearing(Vector direction, double stdRadians) implements Measurement {
    /** Keeps the derivatives finite where the two coincide. */
    private static final double LEAST_METRES = 1e-9;

    @Override
    public List<Row> linearize(Pose observer, Vector target) {
        Vector apart = target.minus(observer.position());
        double metres = Math.max(LEAST_METRES, apart.norm());
        Vector line = apart.unit();
        Vector seen = observer.heading().rotate(direction);
        List<Vector> axes = axesAcross(line);
        double sineSquared = 0;
        for (Vector axis : axes) {
            sineSquared += axis.dot(seen) * axis.dot(seen);
        }
        double sine = Math.sqrt(sineSquared);
        double radians = new Rotation(line.dot(seen), sine).radians();
        double aside = aside(observer, line);
        List<Row> rows = new ArrayList<>(line.dimension());
        for (Vector axis : axes) {
            // The angle from the predicted direction to the measured one, shared out among the axes.
            double share = sine > 0 ? axis.dot(seen) / sine : rows.isEmpty() ? 1 : 0;
            rows.add(new Row(
                    radians * share,
                    axis.times(-1 / metres),
                    axis.x() * line.y() - axis.y() * line.x(),
                    stdRadians,
                    Bias.Quantity.BEARING,
                    metres,
                    aside));
        }
        return rows;
    }

    /** The sine of the bearing of a unit vector of the outer frame. */
    static double aside(Pose observer, Vector line) {
        Rotation heading = observer.heading();
        return line.dimension() < 2 ? 0 : heading.cos() * line.y() - heading.sin() * line.x();
    }

    /** The unit vectors along which each of the line's spherical angles grows: azimuth, elevation, and so on. */
    private static List<Vector> axesAcross(Vector line) {
        List<Vector> axes = new ArrayList<>(line.dimension());
        Vector shadow = Vector.axis(line.dimension(), 0);
        for (int index = 1; index < line.dimension(); index++) {
            Vector next = Vector.axis(line.dimension(), index);
            Rotation angle = Rotation.toward(Vector.of(shadow.dot(line), line.get(index)));
            axes.add(next.times(angle.cos()).plusScaled(-angle.sin(), shadow));
            shadow = shadow.times(angle.cos()).plusScaled(angle.sin(), next);
        }
        return axes;
    }
}
