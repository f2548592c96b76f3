package covey.replay;

import covey.firmware.ControlLoop;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Estimate;
import covey.message.Message;
import covey.message.Telemetry;
import covey.score.RobotSnapshot;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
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

    long inside95;
    Telemetry.@Nullable Health health;

    ReplayedRobot(ControlLoop controlLoop, RecordedRobot recorded) {
        this.controlLoop = controlLoop;
        this.recorded = recorded;
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        Output output = controlLoop.step(nowSeconds, inbox);
        for (Message message : output.outbox()) {
            if (message instanceof Telemetry report && report.health() != null) {
                health = report.health();
                health.suspects().stream()
                        .filter(id -> !id.equals(report.robot()))
                        .forEach(everSuspected::add);
            }
        }
        return output;
    }

    RobotSnapshot score(double seconds) {
        Estimate estimate = controlLoop.robot().estimate();
        Pose truth = recorded.truth().at(seconds, estimate.pose().heading());
        RobotSnapshot snapshot = new RobotSnapshot(controlLoop.robot().id(), estimate, truth, null);
        Vector navigated = estimate.navigated().position();
        lawSquaredMetres.accept(Scalars.square(estimate.position().distanceTo(navigated)));
        if (truth != null) {
            navigationSquaredMetres.accept(Scalars.square(navigated.distanceTo(truth.position())));
            squaredMetres.accept(Math.pow(estimate.position().distanceTo(truth.position()), 2));
            inside95 += snapshot.isInside95() ? 1 : 0;
        }
        return snapshot;
    }

    Replay.RobotResult result() {
        return new Replay.RobotResult(
                controlLoop.robot().id(),
                controlLoop.robot().estimate().position(),
                Math.sqrt(squaredMetres.getSum() / squaredMetres.getCount()),
                health == null ? 0 : health.outliers(),
                List.copyOf(everSuspected));
    }
}
