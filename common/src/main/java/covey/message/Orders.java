package covey.message;

import covey.fleet.Variant;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the station wants of the whole fleet.
 *
 * @param run names the start that is in force; absent while the fleet is stopped
 * @param selfTest true where that start is for a self-test
 * @param stop names the emergency stop that is in force
 * @param cleared emergency stops that an operator has lifted
 * @param locate the latest order to locate afresh in this run
 * @param blink the latest order to a robot to blink its LED
 * @param obstaclesCleared the latest order to forget the obstacles that robots have run into
 * @param parameters gains and parameters that hold in place of the fleet file's, by their keys
 * @param shutdown the boots of the boards that are to power off
 * @param links the number of the script's change of links that is in force, if one is
 * @param home true where the start in force sends each robot to its own start pose
 * @param variant what a sweep has changed for the next run, or for the one in force
 */
public record Orders(
        Stamp stamp,
        @Nullable String run,
        @Nullable Boolean selfTest,
        @Nullable Vector leader,
        @Nullable String stop,
        List<String> cleared,
        @Nullable Locate locate,
        @Nullable Blink blink,
        @Nullable Stamp obstaclesCleared,
        @Nullable Map<String, Double> parameters,
        @Nullable List<String> shutdown,
        @Nullable Integer links,
        @Nullable Boolean home,
        @Nullable Variant variant)
        implements Message {

    /** The firmware ends with this status to ask whatever started it to switch the board off. */
    public static final int POWER_OFF_STATUS = 75;

    /** The name of the stop that a robot assumes when it cannot read the one that it has kept. */
    public static final String UNREADABLE_STOP = "unreadable-latch";

    @Override
    public String topic() {
        return "station/orders";
    }

    @Override
    public boolean retained() {
        return true;
    }

    /** True of an emergency stop too, since no run is in force during one. */
    public boolean stopsTheFleet() {
        return run == null;
    }

    public boolean sendsHome() {
        return run != null && home != null && home;
    }

    /** Whether these orders name a run that the earlier ones did not. */
    public boolean beginsRunAfter(@Nullable Orders earlier) {
        return run != null && (earlier == null || !run.equals(earlier.run));
    }

    public record Blink(String name, String robot) {}

    /** With marks, the operator says that the robots are back on theirs. */
    public record Locate(String name, boolean marks) {}
}
