package covey.device;

import covey.geometry.Vector;
import java.util.List;

/**
 * One sweep of a planar lidar, in the robot's own frame.
 *
 * @param origin where the lidar is, in metres
 * @param leastMetres it is blind to what is nearer
 * @param millimetres the range along each beam; 0 where nothing came back
 * @param ageSeconds of the middle beam
 * @param beamSeconds from one beam to the next
 */
public record LaserScan(
        Vector origin,
        double firstRadians,
        double stepRadians,
        double leastMetres,
        List<Integer> millimetres,
        double ageSeconds,
        double beamSeconds) {
    public LaserScan olderBy(double seconds) {
        return new LaserScan(
                origin, firstRadians, stepRadians, leastMetres, millimetres, ageSeconds + seconds, beamSeconds);
    }

    /** The last beam's time less the first's. */
    public double sweepSeconds() {
        return beamSeconds * millimetres.size();
    }
}
