package covey.fleet;

import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.room.Arena;
import covey.room.FloorPlan;
import covey.room.Room;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The fleet-wide configuration: the part of a fleet file that is the same for every robot and holds no truth.
 *
 * @param landmarks those whose places are given
 */
public record Rules(
        Task task,
        EstimatorKind estimator,
        Model model,
        int dimension,
        Gains gains,
        double rateHz,
        @Nullable Vector leader,
        Map<String, Vector> landmarks,
        @Nullable Arena arena,
        Sensing sensing,
        Chassis chassis,
        SafetyLimits safety,
        Room room) {

    public FloorPlan floorPlan() {
        return new FloorPlan(room.obstacles(), arena);
    }

    public boolean hasWheels() {
        return model == Model.ROMI;
    }

    /** Whether navigation matches scans against the room's walls. */
    public boolean matchesScans() {
        Sensing.Scan scan = sensing.scan();
        return scan != null && Boolean.TRUE.equals(scan.match()) && arena != null && arena.hasWalls();
    }

    /** Robots report ten times a second, or five in a fleet that spares its radio, if the lease allows. */
    public double reportSeconds() {
        return rateHz <= 5 && safety.leaseSeconds() >= 0.5 ? 0.2 : 0.1;
    }

    public boolean isLandmark(String id) {
        return room.posts().containsKey(id);
    }

    /** Whether estimates are places, as opposed to the abstract states of consensus. */
    public boolean hasPlaces() {
        return task != Task.CONSENSUS;
    }

    public Rules withEstimator(EstimatorKind other) {
        if (other != EstimatorKind.GOSSIP && !hasPlaces()) {
            throw new BadInputException(
                    "fusion estimates places from sensors, and a consensus task has neither. Use the gossip estimator.");
        }
        return new Rules(
                task, other, model, dimension, gains, rateHz, leader, landmarks, arena, sensing, chassis, safety, room);
    }

    public Rules withDevices(Sensing ownSensing, Chassis ownChassis) {
        return new Rules(
                task,
                estimator,
                model,
                dimension,
                gains,
                rateHz,
                leader,
                landmarks,
                arena,
                ownSensing,
                ownChassis,
                safety,
                room);
    }
}
