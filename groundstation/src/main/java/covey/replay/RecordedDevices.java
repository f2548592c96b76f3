package covey.replay;

import covey.device.Devices;
import covey.device.Motion;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** One recorded robot's odometry and camera, with the corrections that describe the MR.CLAM sensors. */
final class RecordedDevices {
    /** The odometry is the commanded velocity, which the motion follows late and short. */
    private static final double MOTION_LAG_SECONDS = 0.24;

    private static final double MOTION_GAIN = 0.91;
    private static final double CAMERA_LAG_SECONDS = 0.04;
    /** The "range" is the camera's depth: offset + scale × distance × cos(bearing). */
    private static final double DEPTH_OFFSET_METRES = 0.053;

    private static final double DEPTH_SCALE = 1.024;
    private static final double WIDEST_BEARING_RADIANS = 1;

    private final Recording.Track track;
    private final Function<Integer, Optional<String>> targetOf;
    private final double originSeconds;
    private double movedSeconds;
    private int nextMeasurement;
    private long unusable;

    /** The function names the subject behind a barcode, if it is a known one. */
    RecordedDevices(Recording.Track track, double originSeconds, Function<Integer, Optional<String>> targetOf) {
        this.track = track;
        this.originSeconds = originSeconds;
        this.targetOf = targetOf;
        nextMeasurement = track.measurements.indexAt(originSeconds) + 1;
    }

    /** The robot is shown only the targets that it may use. */
    Devices devices(Predicate<String> mayUse) {
        return new Devices(
                "replayed",
                (now, command) -> {},
                this::move,
                null,
                now -> look(now).stream()
                        .filter(sighting -> mayUse.test(sighting.target()))
                        .toList(),
                null,
                null,
                null,
                List.of());
    }

    /** Measurements with an unknown barcode, or that no camera could have made. */
    long unusable() {
        return unusable;
    }

    private Motion move(double nowSeconds) {
        double from = originSeconds + movedSeconds - MOTION_LAG_SECONDS;
        double to = originSeconds + nowSeconds - MOTION_LAG_SECONDS;
        movedSeconds = nowSeconds;
        List<double[]> rows = track.odometry.rows();
        double metres = 0;
        double radians = 0;
        for (int index = Math.max(0, track.odometry.indexAt(from));
                index + 1 < rows.size() && rows.get(index)[0] < to;
                index++) {
            double seconds = Math.max(0, Math.min(to, rows.get(index + 1)[0]) - Math.max(from, rows.get(index)[0]));
            metres += seconds * rows.get(index)[1];
            radians += seconds * rows.get(index)[2];
        }
        return new Motion(Vector.of(MOTION_GAIN * metres, 0), MOTION_GAIN * radians);
    }

    private List<Sighting> look(double nowSeconds) {
        List<Sighting> sightings = new ArrayList<>();
        List<double[]> rows = track.measurements.rows();
        for (;
                nextMeasurement < rows.size() && rows.get(nextMeasurement)[0] - originSeconds <= nowSeconds;
                nextMeasurement++) {
            double[] row = rows.get(nextMeasurement);
            Optional<String> target = targetOf.apply((int) row[1]);
            if (target.isEmpty() || row[2] <= DEPTH_OFFSET_METRES || Math.abs(row[3]) > WIDEST_BEARING_RADIANS) {
                unusable++;
                continue;
            }
            double range = (row[2] - DEPTH_OFFSET_METRES) / (DEPTH_SCALE * Math.cos(row[3]));
            sightings.add(new Sighting(
                    target.get(),
                    Rotation.ofRadians(row[3]).direction(),
                    range,
                    nowSeconds - (row[0] - originSeconds) + CAMERA_LAG_SECONDS));
        }
        return sightings;
    }
}
