package covey.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Fleet;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Location;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.message.Telemetry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Watches the robots that have been sent to their start poses, until all are there or one cannot get there. */
public final class Homing {
    /** A robot may be held up for this long, on top of the time after which it calls itself blocked. */
    private static final double PATIENCE_SECONDS = 10;

    /** All must stand in their poses for this long, so that none is caught swinging through its heading. */
    private static final double SETTLING_SECONDS = 0.5;

    private static final double NEARLY_HOME_METRES = 0.1;

    /** How the way home ended. The detail is a sentence without its full stop. */
    public record Result(boolean arrived, String detail) {}

    private final Map<RobotRecord, Vector> homes = new LinkedHashMap<>();
    private final List<String> homeless = new ArrayList<>();
    private final Map<String, Double> hinderedSeconds = new HashMap<>();
    private @Nullable Stamp orders;
    private double awaySeconds;

    /** Throws if there is nobody to send. */
    Homing(Fleet fleet, List<RobotRecord> present, double nowSeconds) {
        if (!fleet.rules().hasWheels()) {
            throw new RefusedException("Only wheeled robots drive home.");
        }
        for (RobotRecord robot : present) {
            Pose start = fleet.robot(robot.id).orElseThrow().start();
            if (start == null) {
                homeless.add(robot.id);
            } else {
                homes.put(robot, start.position());
            }
        }
        if (homes.isEmpty()) {
            throw new RefusedException("No robot that is present has a 'start' in the fleet file, so none has a home.");
        }
        awaySeconds = nowSeconds;
    }

    /** With the stamp of the orders that send them. */
    void begin(Stamp stamp) {
        orders = stamp;
    }

    /** Null while they are on their way. While some are still locating, the rest wait on their spots. */
    @Nullable
    Result judge(boolean waiting, double nowSeconds) {
        for (RobotRecord robot : homes.keySet()) {
            Telemetry report = requireNonNull(robot.telemetry);
            boolean current = !requireNonNull(orders).isAfter(report.ordersStamp());
            String failure = !robot.isPresent(nowSeconds) ? "it has gone silent" : current ? failure(report) : null;
            String hindrance =
                    current ? hindrance(report, waiting ? null : homes.get(robot)) : "it has not answered the order";
            if (hindrance == null) {
                hinderedSeconds.remove(robot.id);
            } else if (nowSeconds > hinderedSeconds.computeIfAbsent(robot.id, id -> nowSeconds) + PATIENCE_SECONDS) {
                failure = requireNonNullElse(failure, hindrance);
            }
            if (failure != null) {
                return new Result(false, robot.id + " cannot get home, because " + failure);
            }
            awaySeconds = current && report.atHome() != null ? awaySeconds : nowSeconds;
        }
        return nowSeconds < awaySeconds + SETTLING_SECONDS
                ? null
                : new Result(
                        true,
                        homes.size() + " of " + (homes.size() + homeless.size()) + " robots are home"
                                + (homeless.isEmpty()
                                        ? ""
                                        : ". These have no 'start', and have stayed where they were: "
                                                + String.join(", ", homeless)));
    }

    private static @Nullable String failure(Telemetry report) {
        if (report.state() == RobotState.FAULT) {
            return report.reason();
        }
        return report.location() == Location.UNLOCATED ? "it " + report.locationNote() : null;
    }

    private static @Nullable String hindrance(Telemetry report, @Nullable Vector home) {
        if (report.state() != RobotState.RUNNING) {
            return "it stands: " + report.reason();
        }
        if (report.blockedBy() != null) {
            return "it is blocked by " + report.blockedBy();
        }
        return home != null
                        && report.atHome() == null
                        && report.estimate().navigated().position().distanceTo(home) < NEARLY_HOME_METRES
                ? "it has no room to turn to its heading"
                : null;
    }
}
