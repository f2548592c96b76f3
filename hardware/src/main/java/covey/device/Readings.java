package covey.device;

import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the sensors had to say at one step. Null means nothing new.
 *
 * @param trouble which device cannot be found, and where it was looked for
 * @param warning what makes a working device worse
 * @param tilted true while the robot is not level
 */
public record Readings(
        @Nullable Motion motion,
        @Nullable Rotation heading,
        @Nullable List<Sighting> frame,
        @Nullable Vector fix,
        @Nullable Double batteryVolts,
        boolean stopPressed,
        @Nullable String trouble,
        @Nullable String warning,
        @Nullable Boolean tilted,
        @Nullable LaserScan scan) {
    /** For a step in which no device was read. */
    public static final Readings NONE = new Readings(null, null, null, null, null, false, null);

    public Readings(
            @Nullable Motion motion,
            @Nullable Rotation heading,
            @Nullable List<Sighting> frame,
            @Nullable Vector fix,
            @Nullable Double batteryVolts,
            boolean stopPressed,
            @Nullable String trouble,
            @Nullable String warning,
            @Nullable Boolean tilted) {
        this(motion, heading, frame, fix, batteryVolts, stopPressed, trouble, warning, tilted, null);
    }

    public Readings(
            @Nullable Motion motion,
            @Nullable Rotation heading,
            @Nullable List<Sighting> frame,
            @Nullable Vector fix,
            @Nullable Double batteryVolts,
            boolean stopPressed,
            @Nullable String trouble,
            @Nullable String warning) {
        this(motion, heading, frame, fix, batteryVolts, stopPressed, trouble, warning, null);
    }

    public Readings(
            @Nullable Motion motion,
            @Nullable Rotation heading,
            @Nullable List<Sighting> frame,
            @Nullable Vector fix,
            @Nullable Double batteryVolts,
            boolean stopPressed,
            @Nullable String trouble) {
        this(motion, heading, frame, fix, batteryVolts, stopPressed, trouble, null);
    }

    public Readings withMotion(Motion other) {
        return new Readings(other, heading, frame, fix, batteryVolts, stopPressed, trouble, warning, tilted, scan);
    }
}
