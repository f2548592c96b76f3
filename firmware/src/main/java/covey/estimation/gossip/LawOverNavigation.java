package covey.estimation.gossip;

import static java.util.Objects.requireNonNull;

import covey.estimation.Diagnosis;
import covey.estimation.Initiation;
import covey.estimation.InnovationStatistics;
import covey.estimation.Measurements;
import covey.estimation.PoseEstimator;
import covey.estimation.StampedSighting;
import covey.estimation.WakeUp;
import covey.estimation.navigation.Navigation;
import covey.fleet.Link;
import covey.fleet.RobotConfig;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Gossip;
import covey.message.Reply;
import covey.message.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the law on a wheeled robot, beside navigation (run-time assurance, or the Simplex architecture). Navigation gives the law
 * the fleet's axes, calibrated motion and sightings, and its outlier flags. It takes nothing from the law.
 */
public final class LawOverNavigation implements PoseEstimator {
    private final RobotConfig config;
    private final RandomizedGossip law;
    private final Navigation navigation;
    private final InnovationStatistics statistics = new InnovationStatistics();

    public LawOverNavigation(RobotConfig config, RandomizedGossip law, Navigation navigation) {
        this.config = config;
        this.law = law;
        this.navigation = navigation;
    }

    @Override
    public void take(Measurements measured, double nowSeconds) {
        Navigation.Update update = navigation.update(measured, nowSeconds);
        law.placeAt(measured.fix() != null ? measured.fix() : law.position().plus(update.displacement()));
        if (update.locating()) {
            law.relocate(navigation.pose().position());
        }
        for (StampedSighting stamped : update.landmarkSightings()) {
            if (config.links() != null) {
                navigation.partners().offer(stamped);
            } else if (isActive()) {
                meet(new Link(config.id(), stamped.target(), 1, null), stamped);
            }
        }
    }

    private boolean isActive() {
        return law.isActive() && navigation.isLocated();
    }

    private void meet(Link link, StampedSighting stamped) {
        Vector place = navigation.placeOf(link.to());
        if (place != null && stamped.sighting().hasBearing()) {
            statistics.note(law.meet(link, navigation.calibrated(stamped), axes(), place), false);
        }
    }

    /** One request carries both parts. Navigation also exchanges by itself where the law sends nothing, or its links lead elsewhere. */
    @Override
    public List<Begun> wake(WakeUp wakeUp) {
        Initiation call = isActive() ? law.choose(navigation.partners(), wakeUp) : null;
        if (call == null) {
            return navigation.wake(wakeUp);
        }
        List<Begun> begun = new ArrayList<>(List.of(new Begun(call.link().to(), begin(call, wakeUp.nowSeconds()))));
        List<Link> links = config.links();
        if (links != null) {
            begun.addAll(navigation.wakeAmong(
                    robot -> begun.get(0).request() == null
                            || links.stream().noneMatch(link -> link.to().equals(robot)),
                    wakeUp));
        }
        return begun;
    }

    private @Nullable Request begin(Initiation call, double nowSeconds) {
        StampedSighting stamped = requireNonNull(call.sighting());
        if (config.rules().isLandmark(stamped.target())) {
            meet(call.link(), stamped);
            return null;
        }
        Request request = navigation.ask(call, nowSeconds);
        return !stamped.sighting().hasBearing()
                ? request
                : request.with(law.ask(
                        new Initiation(call.link(), call.request(), navigation.calibrated(stamped), call.ageSeconds()),
                        axes()));
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        Gossip.Question question = request.gossip();
        Reply reply = question == null || law.fits(question) ? navigation.answer(request, boot, nowSeconds) : null;
        return reply == null || question == null || !isActive() || !Navigation.acceptsSighting(reply)
                ? reply
                : reply.with(law.answer(request, question, axes(), boot, nowSeconds));
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        Gossip.Answer answer = reply.gossip();
        if ((answer != null && !law.fits(answer)) || !navigation.hear(reply, nowSeconds)) {
            return false;
        }
        if (answer != null && isActive()) {
            statistics.note(answer.correction().norm(), false);
            law.hear(reply, answer);
        }
        return true;
    }

    private Rotation axes() {
        return navigation.pose().heading();
    }

    @Override
    public Estimate estimate() {
        Estimate navigated = navigation.estimate();
        return new Estimate(
                law.position(),
                navigated.headingRadians(),
                navigated.covariance(),
                navigated.headingStdRadians(),
                statistics.residualMetres(),
                navigated.position());
    }

    @Override
    public Diagnosis diagnosis() {
        return navigation.diagnosis();
    }
}
