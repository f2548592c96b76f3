package covey.replay;

import covey.device.Devices;
import covey.device.LaserScan;
import covey.device.Motion;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Plays one robot's recorded odometry and sightings as its devices. */
final class RecordedDevices {
    private final RecordedRobot recorded;
    private final boolean hasGyro;
    private Vector travelled;
    private int nextSighting;
    private int nextScan;

    /** With a gyro, the recorded turns are that gyro's. */
    RecordedDevices(RecordedRobot recorded, Sensing sensing) {
        this.recorded = recorded;
        hasGyro = sensing.heading().source() == Sensing.HeadingSource.GYRO;
        travelled = recorded.odometry().at(0);
    }

    /** The robot is shown only the sightings that it may use. */
    Devices devices(Predicate<Sighting> mayUse, boolean scans) {
        return new Devices(
                "replayed",
                (now, command) -> {},
                this::move,
                hasGyro ? now -> Rotation.ofRadians(recorded.odometry().at(now).y()) : null,
                now -> look(now).stream().filter(mayUse).toList(),
                null,
                null,
                null,
                List.of(),
                scans ? this::scan : null);
    }

    Motion move(double nowSeconds) {
        Vector before = travelled;
        travelled = recorded.odometry().at(nowSeconds);
        return new Motion(Vector.of(travelled.x() - before.x(), 0), travelled.y() - before.y());
    }

    private List<Sighting> look(double nowSeconds) {
        List<Sighting> sightings = new ArrayList<>();
        List<RecordedRobot.Arrival> arrivals = recorded.sightings();
        while (nextSighting < arrivals.size() && arrivals.get(nextSighting).seconds() <= nowSeconds) {
            RecordedRobot.Arrival arrival = arrivals.get(nextSighting++);
            sightings.add(arrival.sighting().olderBy(nowSeconds - arrival.seconds()));
        }
        return sightings;
    }

    /** The newest whose sweep has ended. */
    private @Nullable LaserScan scan(double nowSeconds) {
        int first = nextScan;
        while (nextScan < recorded.scans().size()
                && recorded.scans().get(nextScan).endSeconds() <= nowSeconds + 1e-9) {
            nextScan++;
        }
        return nextScan == first ? null : recorded.scans().get(nextScan - 1).readAt(nowSeconds);
    }
}
