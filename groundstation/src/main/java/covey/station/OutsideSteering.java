package covey.station;

import static java.util.Objects.requireNonNull;

import covey.geometry.Vector;
import covey.input.Numbers;
import covey.message.Lease;
import covey.trial.Entry;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The velocities that a script or an operator's hand gives in place of the robots' own law. Each drive is logged. */
final class OutsideSteering {
    /** A script that dies then leaves no robot driving. */
    private static final double HOLD_SECONDS = 0.5;

    private record Given(long seq, Vector velocity, double untilSeconds) {}

    private final EventLog events;
    private final Map<String, Given> given = new HashMap<>();

    /** When each drive began that is still going on. */
    private final Map<String, Double> driveSeconds = new LinkedHashMap<>();

    private long seq;

    OutsideSteering(EventLog events) {
        this.events = events;
    }

    void steer(String robot, Vector velocity, double nowSeconds) {
        Given before = given.put(robot, new Given(++seq, velocity, nowSeconds + HOLD_SECONDS));
        String words = "at " + velocity + " m/s";
        if (velocity.norm() == 0) {
            endDrive(robot, nowSeconds);
            if (before == null) {
                events.event(Entry.Kind.COMMAND, robot, "is steered from outside, and stands");
            }
        } else if (driveSeconds.putIfAbsent(robot, nowSeconds) == null) {
            events.event(Entry.Kind.COMMAND, robot, "is steered from outside, " + words);
        } else if (before == null || !before.velocity.equals(velocity)) {
            events.logOnly(Entry.Kind.COMMAND, robot, "drives on " + words);
        }
    }

    /** Ends the drives whose last velocity has run out. */
    void endDrives(double nowSeconds) {
        for (String robot : List.copyOf(driveSeconds.keySet())) {
            if (requireNonNull(given.get(robot)).untilSeconds < nowSeconds) {
                endDrive(robot, nowSeconds);
            }
        }
    }

    private void endDrive(String robot, double nowSeconds) {
        Double since = driveSeconds.remove(robot);
        if (since != null) {
            events.event(
                    Entry.Kind.COMMAND, robot, "stands, after a drive of " + Numbers.brief(nowSeconds - since) + " s");
        }
    }

    void release(Collection<String> robots) {
        for (String robot : robots) {
            endDrive(robot, events.nowSeconds());
            if (given.remove(robot) != null) {
                events.event(Entry.Kind.COMMAND, robot, "follows its own law again");
            }
        }
    }

    boolean steers(String robot) {
        return given.containsKey(robot);
    }

    /** The time that is left counts from the robot's report, so a lease that is held up cannot lengthen it. */
    Lease.@Nullable Steer of(RobotRecord robot) {
        Given latest = given.get(robot.id);
        return latest == null
                ? null
                : new Lease.Steer(
                        latest.seq,
                        latest.velocity,
                        requireNonNull(robot.telemetry).timeSeconds() + latest.untilSeconds - robot.heardSeconds);
    }
}
