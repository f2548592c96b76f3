package covey.fleet;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;

/** One step of a trial script, due this long after the fleet first starts. */
public record ScriptStep(double atSeconds, Action action) {
    public sealed interface Action {}

    public record Form(Formation formation) implements Action {}

    public record Run(boolean running) implements Action {}

    public record Lead(Vector state) implements Action {}

    /** Each robot's new links. Such steps are numbered from 0 as the file lists them, which is how the station names one to the robots. */
    public record Relink(int number, Map<String, List<Link>> links) implements Action {}
    /** With marks, the robots have been put back on theirs. */
    public record Locate(boolean marks) implements Action {}

    /** Simulation only: the robot is picked up and put down elsewhere. */
    public record Carry(String robot, Vector to, Rotation turn) implements Action {}
    /** Simulation only: the robot is switched off where it stands, or put at its start and switched on. */
    public record Power(String robot, boolean on) implements Action {}

    /** Simulation only: the world takes on the keys of this step, counted from 0 as the file lists them. */
    public record ChangeWorld(int step) implements Action {}

    /** Simulation only: these wheels turn and are counted, but do not grip. */
    public record Slip(String robot, Wheel wheel, double seconds) implements Action {}

    public enum Wheel {
        LEFT,
        RIGHT,
        BOTH
    }
}
