package covey.motion;

import covey.estimation.ErrorSamples;
import covey.estimation.OdometryBuffer;
import covey.estimation.tracks.Tracks;
import covey.fleet.Fleet;
import covey.fleet.RobotConfig;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.PositionError;
import covey.motion.guard.Surroundings;
import covey.testing.RandomFleet;
import java.util.List;
import java.util.Map;

/** The floor around a Romi that knows its place exactly. */
public final class FloorFixture {
    public final RobotConfig config;
    public final Tracks tracks;
    public final Surroundings surroundings;
    private final PositionError exact =
            new PositionError(Matrix.zero(2, 2), true, () -> Matrix.zero(2, ErrorSamples.SIZE));

    /** The room is lines of a fleet file. */
    public FloorFixture(String room) {
        Fleet fleet = RandomFleet.parse("task: formation\nmodel: romi\nrobots: [{id: m, start: [-1.5, 0]}]\n" + room);
        config = fleet.configOf(fleet.robots().get(0));
        tracks = new Tracks(config.rules(), new OdometryBuffer(2));
        surroundings = new Surroundings(config, tracks);
    }

    /** Another robot, which is on its way if it has a velocity, and asks for a way if it has one. */
    public FloorFixture with(String id, Vector position, Vector velocity, List<Vector> way) {
        Vector tip = position.plus(velocity);
        Vector bound = velocity.norm() == 0 ? null : position.plusScaled(3, velocity.unit());
        var claim = new Announcement.Claim(
                1, tip, tip, 0.0825, bound, null, null, null, way, way == null ? null : "00" + id + " 1");
        surroundings.hear(new Announcement(id, "0_0", 0, position, velocity, 0, null, claim, null, null), exact, 0);
        return this;
    }

    public FreeSpace from(Vector position) {
        Pose pose = Pose.at(position);
        return surroundings.freeSpace(new Surroundings.Viewpoint(pose, pose, List.of(), 0), exact, Map.of());
    }
}
