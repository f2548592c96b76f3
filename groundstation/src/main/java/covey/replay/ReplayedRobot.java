package covey.replay;

import covey.firmware.ControlLoop;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Estimate;
import covey.message.Location;
import covey.message.Message;
import covey.message.Telemetry;
import covey.motion.WheelPilot;
import covey.score.RobotSnapshot;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A robot in a replay, with what it has reported and how far it has been from the truth. */
final class ReplayedRobot implements Actor {
    final ControlLoop controlLoop;
    private final RecordedRobot recorded;
    private final Set<String> everSuspected = new TreeSet<>();

    /** Of its distance from the truth, wherever that is known. */
    final DoubleSummaryStatistics squaredMetres = new DoubleSummaryStatistics();

    final DoubleSummaryStatistics navigationSquaredMetres = new DoubleSummaryStatistics();

    /** Of the distance between its estimate and navigation's. */
    final DoubleSummaryStatistics lawSquaredMetres = new DoubleSummaryStatistics();

    final DoubleSummaryStatistics scanFit = new DoubleSummaryStatistics();

    private final Deque<double[]> loneRows;
    private @Nullable Location location;

    long inside95;
    Telemetry.@Nullable Health health;

    ReplayedRobot(ControlLoop controlLoop, RecordedRobot recorded) {
        this.controlLoop = controlLoop;
        this.recorded = recorded;
        loneRows = new ArrayDeque<>(recorded.truth().loneRows());
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        Output output = controlLoop.step(nowSeconds, inbox);
        for (Message message : output.outbox()) {
            if (message instanceof Telemetry report) {
                location = report.location();
            }
            if (message instanceof Telemetry report && report.health() != null) {
                health = report.health();
                Stream.ofNullable(health.scanFit()).forEach(scanFit::accept);
                health.suspects().stream()
                        .filter(id -> !id.equals(report.robot()))
                        .forEach(everSuspected::add);
            }
        }
        while (!loneRows.isEmpty() && nowSeconds >= heardSeconds(loneRows.element()[0])) {
            scoreLoneRow(loneRows.remove(), nowSeconds);
        }
        return output;
    }

    /** By then the robot has taken in any scan of this time. */
    private double heardSeconds(double seconds) {
        return seconds
                + WheelPilot.PERIOD_SECONDS
                + (recorded.scans().isEmpty()
                        ? 0
                        : Math.abs(recorded.scans().get(0).sweepSeconds()) / 2);
    }

    /** The estimate is taken back to the row's own time, by the recorded odometry. */
    private void scoreLoneRow(double[] row, double nowSeconds) {
        Estimate estimate = controlLoop.robot().estimate();
        Vector since = recorded.odometry()
                .at(WheelPilot.PERIOD_SECONDS * Math.floor(nowSeconds / WheelPilot.PERIOD_SECONDS + 1e-6))
                .minus(recorded.odometry().at(row[0]));
        Vector travelled = estimate.pose()
                .position()
                .minus(estimate.pose()
                        .advanced(Vector.of(-since.x(), 0), -since.y())
                        .position());
        tally(new RobotSnapshot(
                controlLoop.robot().id(),
                estimate,
                new Pose(
                        Vector.of(row[1], row[2]).plus(travelled),
                        estimate.pose().heading()),
                null));
    }

    boolean awaitsTruth() {
        return !loneRows.isEmpty();
    }

    /** A robot that has yet to find itself in the map has no estimate to score. */
    boolean isLocated() {
        return location == null || location == Location.LOCATED;
    }

    RobotSnapshot score(double seconds) {
        Estimate estimate = controlLoop.robot().estimate();
        RobotSnapshot snapshot = new RobotSnapshot(
                controlLoop.robot().id(),
                estimate,
                recorded.truth().at(seconds, estimate.pose().heading()),
                null);
        lawSquaredMetres.accept(Scalars.square(
                estimate.position().distanceTo(estimate.navigated().position())));
        tally(snapshot);
        return snapshot;
    }

    private void tally(RobotSnapshot snapshot) {
        Pose truth = snapshot.truth();
        if (truth != null && isLocated()) {
            navigationSquaredMetres.accept(
                    Scalars.square(snapshot.estimate().navigated().position().distanceTo(truth.position())));
            squaredMetres.accept(Scalars.square(snapshot.estimate().position().distanceTo(truth.position())));
            inside95 += snapshot.isInside95() ? 1 : 0;
        }
    }

    Replay.RobotResult result() {
        return new Replay.RobotResult(
                controlLoop.robot().id(),
                controlLoop.robot().estimate().position(),
                Math.sqrt(squaredMetres.getSum() / squaredMetres.getCount()),
                health == null ? 0 : health.outliers(),
                List.copyOf(everSuspected),
                location);
    }
}
