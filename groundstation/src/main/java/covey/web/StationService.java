package covey.web;

import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.station.RefusedException;
import covey.station.StationHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a server serves: the station of the moment, and what only the process around it can do. */
public interface StationService {
    Fleet fleet();

    StationHandle handle();

    /** The name of the log that is being written, if that is known. */
    default @Nullable String trial() {
        return null;
    }

    default List<String> alarms() {
        return List.of();
    }

    /** Takes any edit of the fleet's files that has not been noticed yet. */
    default void takeFileEdits() {}

    /** Why the latest edit of the fleet's files cannot be taken, if it cannot. */
    default @Nullable String refusedEdit() {
        return null;
    }

    /** Waits for the odometry and sightings that robots still hold. */
    default void awaitInputs() {}

    default void beginTrial(String name) {
        throw new RefusedException(
                "A simulated run is one trial. For several, run 'covey station' with 'covey rehearse'.");
    }

    /** Begins a trial for one run of a sweep. */
    default void beginVariedTrial(SweepCall.Trial trial) {
        beginTrial(trial.name());
    }

    /** If such a trial is open and does not run, goes back to the fleet file and to the operator's choices, in a new one. */
    default void endVariedTrial() {}

    default CameraFrame frameOf(String robot) {
        throw new RefusedException("Simulated robots have no camera.");
    }

    /** A PNG file, which JSON carries in Base64, and the tags in it. */
    record CameraFrame(int width, int height, String png, List<MarkedTag> tags) {}

    /** The name is that of the robot or landmark that carries it. */
    record MarkedTag(int id, @Nullable String name, List<Vector> corners) {}

    /** For a station that stays the same throughout. */
    static StationService of(Fleet fleet, StationHandle handle) {
        record Fixed(Fleet fleet, StationHandle handle) implements StationService {}
        return new Fixed(fleet, handle);
    }
}
