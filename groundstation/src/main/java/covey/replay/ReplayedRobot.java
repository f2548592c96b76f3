package covey.replay;

import covey.firmware.Rig;
import covey.geometry.Pose;
import covey.message.Actor;
import covey.message.Estimate;
import covey.message.Message;
import covey.message.Telemetry;
import covey.score.Standing;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A robot in a replay, with what it has reported and how far it has been from the truth. */
final class ReplayedRobot implements Actor {
    final Rig rig;
    private final RecordedRobot recorded;
    private final Set<String> everSuspected = new TreeSet<>();

    /** Of its distance from the truth, wherever that is known. */
    final DoubleSummaryStatistics squaredMetres = new DoubleSummaryStatistics();

    long inside95;
    Telemetry.@Nullable Health health;

    ReplayedRobot(Rig rig, RecordedRobot recorded) {
        this.rig = rig;
        this.recorded = recorded;
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        Output output = rig.step(nowSeconds, inbox);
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

    Standing score(double seconds) {
        Estimate estimate = rig.robot().estimate();
        Pose truth = recorded.truth().at(seconds, estimate.pose().heading());
        Standing standing = new Standing(rig.robot().id(), estimate, truth, null);
        if (truth != null) {
            squaredMetres.accept(Math.pow(estimate.position().distanceTo(truth.position()), 2));
            inside95 += standing.isInside95() ? 1 : 0;
        }
        return standing;
    }

    Replay.RobotResult result() {
        return new Replay.RobotResult(
                rig.robot().id(),
                rig.robot().estimate().position(),
                Math.sqrt(squaredMetres.getSum() / squaredMetres.getCount()),
                health == null ? 0 : health.outliers(),
                List.copyOf(everSuspected));
    }
}
