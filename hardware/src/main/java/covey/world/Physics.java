package covey.world;

import covey.fleet.RobotSpec;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** What moves a world's wheeled bodies, stops those that touch, and perhaps takes their pictures. */
interface Physics extends AutoCloseable {
    /** Adds a robot, before the first {@link #furnish}. */
    Body add(RobotSpec robot, Pose start, WorldSpec.Drive drive, Sensing sensing, SplittableRandom random);

    /** Brings the walkers up to this time. */
    void walk(double nowSeconds);

    /** How far a robot's beams go before they meet something solid. Null where a formula stands in for that. */
    default @Nullable Vector rays(RobotSpec robot, List<SimulatedLidar.Beam> beams, double nowSeconds) {
        return null;
    }

    /** Takes the furniture: at the start, and after each change to the world. */
    void furnish(TrueObstacles trueObstacles, double nowSeconds);

    /** What this robot reads in a picture that it takes at a given time. Null where a formula stands in for that. */
    default @Nullable DoubleFunction<List<Sighting>> cameraOf(RobotSpec robot) {
        return null;
    }

    /** Throws if it has broken down. It never does that inside a robot's step, which would take it for the robot's own failure. */
    default void requireSound() {}

    @Override
    default void close() {}
}
