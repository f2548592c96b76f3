package covey.estimation.gossip;

import static java.util.Objects.requireNonNull;

import covey.estimation.Diagnosis;
import covey.estimation.Initiation;
import covey.estimation.InnovationStatistics;
import covey.estimation.Measurements;
import covey.estimation.Partners;
import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.WakeUp;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Gossip;
import covey.message.Reply;
import covey.message.Request;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The law alone, as in the paper. A point that has its own axes also takes a fixed share of each bearing's residual out of its heading. */
public final class PointGossip implements PoseEstimator {
    /** A heading cannot be read off a neighbour that is thought to be this close. */
    private static final double LEAST_BASELINE_METRES = 0.1;

    private final Rules rules;
    private final RandomizedGossip law;
    private final Partners partners;
    private final InnovationStatistics statistics = new InnovationStatistics();
    private final Map<String, Initiation> latestCalls = new RecentMap<>();
    private Rotation heading;

    public PointGossip(RobotConfig config, RandomizedGossip law) {
        this.law = law;
        rules = config.rules();
        partners = new Partners(config);
        heading = config.prior().pose().heading();
    }

    @Override
    public void take(Measurements measured, double nowSeconds) {
        if (measured.motion() != null) {
            Pose next = pose().advanced(
                            measured.motion().pathMetres(), measured.motion().turnRadians());
            law.placeAt(next.position());
            heading = next.heading();
        }
        if (measured.compass() != null) {
            turnTowards(measured.compass().minus(heading));
        }
        if (measured.fix() != null) {
            law.placeAt(measured.fix());
        }
        measured.sightings().forEach(partners::offer);
    }

    @Override
    public List<Begun> wake(WakeUp wakeUp) {
        List<Initiation> calls = law.choose(partners, wakeUp);
        if (calls.isEmpty()) {
            return List.of();
        }
        Initiation call = calls.get(0);
        String partner = call.link().to();
        Vector landmark = rules.landmarks().get(partner);
        if (landmark == null) {
            latestCalls.put(partner, call);
            Map<String, Gossip.Question> questions = law.ask(calls, heading);
            return questions.isEmpty()
                    ? List.of()
                    : calls.stream()
                            .map(each -> new Begun(
                                    each.link().to(),
                                    each.request()
                                            .with(requireNonNull(
                                                    questions.get(each.link().to())))))
                            .toList();
        }
        Rotation axes = heading;
        correctHeading(call.sighting(), landmark);
        statistics.note(law.meet(call.link(), call.sighting(), axes, landmark), false);
        return List.of(new Begun(partner, null));
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        Gossip.Question question = request.gossip();
        return question == null || !law.fits(question)
                ? null
                : law.answer(request.emptyReply(boot), question, heading, nowSeconds);
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        Gossip.Answer answer = reply.gossip();
        if (answer == null || !law.fits(answer)) {
            return false;
        }
        Initiation call = latestCalls.get(reply.from());
        if (call != null && call.sighting() != null && call.request().seq() == reply.seq()) {
            statistics.note(answer.correction().norm(), false);
            correctHeading(call.sighting(), answer.estimate());
        }
        law.hear(reply, answer);
        return true;
    }

    private void correctHeading(@Nullable StampedSighting stamped, Vector target) {
        if (stamped != null && rules.sensing().ownFrame()) {
            Vector expected =
                    law.poseAt(stamped.reckoned(), heading).toOwn(target).resized(2);
            if (expected.norm() >= LEAST_BASELINE_METRES) {
                turnTowards(Rotation.toward(expected)
                        .minus(Rotation.toward(stamped.sighting().direction().resized(2))));
            }
        }
    }

    private void turnTowards(Rotation residual) {
        heading = pose().turned(law.gains().heading() * residual.radians()).heading();
    }

    private Pose pose() {
        return new Pose(law.position(), heading);
    }

    @Override
    public Estimate estimate() {
        return new Estimate(law.position(), heading.radians(), null, null, statistics.residualMetres());
    }

    @Override
    public Diagnosis diagnosis() {
        return Diagnosis.ofOutliers(0);
    }
}
