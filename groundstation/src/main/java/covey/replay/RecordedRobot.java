package covey.replay;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one robot recorded, whatever the format, in seconds from the start of the replay.
 *
 * @param odometry rows of time, and all the path and turn up to then
 * @param sightings in order of time
 */
record RecordedRobot(Series odometry, List<Arrival> sightings, Truth truth) {
    /** A sighting reached the robot at this time, and had its age then. */
    record Arrival(double seconds, Sighting sighting) {}

    interface Truth {
        Truth NONE = (seconds, heading) -> null;

        /** Null where it is not known. Truth that has only positions takes the heading given. */
        @Nullable
        Pose at(double seconds, Rotation heading);
    }

    boolean hasTruth() {
        return !truth.equals(Truth.NONE);
    }
}
