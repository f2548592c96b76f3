package covey.fleet;

import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code robots}.
 *
 * @param start the true pose, for the simulator and the score
 * @param alpha its own step; 0 for a beacon
 * @param wake its clock's rate relative to the others'
 * @param sensing its own, where its devices differ from the fleet's
 * @param chassis likewise
 * @param parameters its own, in place of the rule's or the controller's
 * @param scored false if the figures leave it out
 */
public record RobotSpec(
        String id,
        @Nullable Pose start,
        Prior prior,
        @Nullable Vector goal,
        boolean beacon,
        double alpha,
        double wake,
        @Nullable Matrix leaderWeight,
        HardwareConfig hardware,
        @Nullable Sensing sensing,
        @Nullable Chassis chassis,
        CodeParameters parameters,
        boolean scored) {

    RobotSpec withPrior(Prior other) {
        return new RobotSpec(
                id,
                start,
                other,
                goal,
                beacon,
                alpha,
                wake,
                leaderWeight,
                hardware,
                sensing,
                chassis,
                parameters,
                scored);
    }

    /** Where it starts, as far as the file says. */
    public Pose placed() {
        return start == null ? prior.pose() : start;
    }
}
