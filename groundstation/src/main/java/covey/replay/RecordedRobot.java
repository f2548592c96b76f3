package covey.replay;

import covey.device.LaserScan;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.nio.CharBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one robot recorded, whatever the format, in seconds from the start of the replay.
 *
 * @param odometry rows of time, and all the path and turn up to then
 * @param sightings in order of time, like the scans
 */
record RecordedRobot(Series odometry, List<Arrival> sightings, List<Scan> scans, Truth truth) {
    /** The time is that of the middle beam. A range takes two bytes, since a recording may have millions. */
    @SuppressWarnings("ArrayRecordComponent") // Scans are never compared.
    record Scan(
            double seconds,
            Vector origin,
            double firstRadians,
            double stepRadians,
            double leastMetres,
            char[] millimetres,
            double sweepSeconds) {
        static Scan of(double seconds, LaserScan scan) {
            char[] millimetres = new char[scan.millimetres().size()];
            for (int beam = 0; beam < millimetres.length; beam++) {
                int range = scan.millimetres().get(beam);
                millimetres[beam] = (char) (range > Character.MAX_VALUE ? 0 : range);
            }
            return new Scan(
                    seconds,
                    scan.origin(),
                    scan.firstRadians(),
                    scan.stepRadians(),
                    scan.leastMetres(),
                    millimetres,
                    scan.sweepSeconds());
        }

        double endSeconds() {
            return seconds + Math.abs(sweepSeconds) / 2;
        }

        LaserScan readAt(double nowSeconds) {
            return new LaserScan(
                    origin,
                    firstRadians,
                    stepRadians,
                    leastMetres,
                    CharBuffer.wrap(millimetres).chars().boxed().toList(),
                    nowSeconds - seconds,
                    sweepSeconds / millimetres.length);
        }
    }

    /** A sighting reached the robot at this time, and had its age then. */
    record Arrival(double seconds, Sighting sighting) {}

    interface Truth {
        Truth NONE = (seconds, heading) -> null;

        /** Null where it is not known. Truth that has only positions takes the heading given. */
        @Nullable
        Pose at(double seconds, Rotation heading);

        /** The rows that are too far from others for {@link #at} to know anything near them, as time, x and y. */
        default List<double[]> loneRows() {
            return List.of();
        }
    }

    boolean hasTruth() {
        return !truth.equals(Truth.NONE);
    }
}
