package covey.station;

import covey.message.Location;
import covey.message.PauseCause;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.message.Telemetry;
import java.util.List;

/** Keeps every robot on its spot at the beginning of a run, until each has located or given up. */
final class LocatingHold {
    private boolean holding;
    private boolean endsTheRun;

    /** With {@code only}, the run is for locating, and ends with it. */
    void begin(boolean only) {
        holding = true;
        endsTheRun = only;
    }

    /** Ends the hold if the robots have all answered these orders and are done; true if it did. */
    boolean release(List<Telemetry> reports, Stamp orders) {
        boolean done = holding
                && reports.stream()
                        .noneMatch(report -> report.location() != null
                                && (orders.isAfter(report.ordersStamp())
                                        || (report.location() == Location.LOCATING && isAbleToLook(report))));
        holding &= !done;
        return done;
    }

    /** One that is faulted or has a failed sensor would hold the others for ever. */
    private static boolean isAbleToLook(Telemetry report) {
        return report.state() == RobotState.RUNNING
                || report.state() == RobotState.DISARMED
                || report.pausedBy() == PauseCause.LEASE;
    }

    boolean isHolding() {
        return holding;
    }

    boolean endsTheRun() {
        return endsTheRun;
    }

    void cancel() {
        holding = false;
        endsTheRun = false;
    }
}
