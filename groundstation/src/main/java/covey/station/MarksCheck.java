package covey.station;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.Prior;
import covey.message.Location;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.trial.Entry;
import java.util.List;

/** Weighs an operator's word that the robots are on their marks against what those that are driving report. */
final class MarksCheck {
    /** Well beyond how carelessly a robot is put down. */
    private static final double OFF_MARK_METRES = 0.3;

    private MarksCheck() {}

    /** Raises an alarm for each robot that drives elsewhere. */
    static void weigh(Fleet fleet, List<RobotRecord> present, EventLog events) {
        present.stream()
                .filter(robot -> drivesOffItsMark(
                        requireNonNull(robot.telemetry),
                        fleet.markOf(fleet.robot(robot.id).orElseThrow())))
                .forEach(robot -> events.event(
                        Entry.Kind.ALARM, robot.id, "was told that it is on its mark, but was driving somewhere else"));
    }

    private static boolean drivesOffItsMark(Telemetry report, Prior prior) {
        return prior.isMark()
                && report.state() == RobotState.RUNNING
                && report.location() == Location.LOCATED
                && report.estimate()
                                .navigated()
                                .position()
                                .distanceTo(prior.pose().position())
                        > OFF_MARK_METRES;
    }
}
