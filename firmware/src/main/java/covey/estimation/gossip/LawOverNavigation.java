package covey.estimation.gossip;

import static java.util.Objects.requireNonNull;

import covey.estimation.Diagnosis;
import covey.estimation.Initiation;
import covey.estimation.InnovationStatistics;
import covey.estimation.Measurements;
import covey.estimation.OwnLinks;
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
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the law on a wheeled robot, beside navigation (run-time assurance, or the Simplex architecture). Navigation gives the law
 * the fleet's axes, calibrated motion and sightings, and its outlier flags. It takes nothing from the law.
 */
public final class LawOverNavigation implements PoseEstimator {
    private final RobotConfig config;
    private final OwnLinks ownLinks;
    private final RandomizedGossip law;
    private final Navigation navigation;
    private final InnovationStatistics statistics = new InnovationStatistics();

    public LawOverNavigation(RobotConfig config, OwnLinks ownLinks, RandomizedGossip law, Navigation navigation) {
        this.ownLinks = ownLinks;
        this.config = config;
        this.law = law;
        this.navigation = navigation;
    }

    @Override
    public void take(Measurements measured, double nowSeconds) {
        Navigation.Update update = navigation.update(measured, nowSeconds);
        if (!law.isHeld()) {
            law.placeAt(measured.fix() != null ? measured.fix() : law.position().plus(update.displacement()));
        }
        if (update.locating() || law.isHeld()) {
            law.relocate(navigation.pose().position());
        }
        for (StampedSighting stamped : update.landmarkSightings()) {
            if (ownLinks.get() != null && law.isChosen()) {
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
        List<Initiation> calls = isActive() ? law.choose(navigation.partners(), wakeUp) : List.of();
        if (calls.isEmpty()) {
            return law.isChosen() ? navigation.wakeBesideLaw(wakeUp) : navigation.wake(wakeUp);
        }
        List<Begun> begun = new ArrayList<>(begin(calls, wakeUp.nowSeconds()));
        List<Link> links = wakeUp.links();
        if (links != null) {
            begun.addAll(navigation.wakeAmong(
                    robot -> begun.get(0).request() == null
                            || links.stream().noneMatch(link -> link.to().equals(robot)),
                    wakeUp));
        }
        return begun;
    }

    private List<Begun> begin(List<Initiation> calls, double nowSeconds) {
        Link first = calls.get(0).link();
        if (config.rules().isLandmark(first.to())) {
            meet(first, requireNonNull(calls.get(0).sighting()));
            return List.of(new Begun(first.to(), null));
        }
        List<Request> requests =
                calls.stream().map(call -> navigation.ask(call, nowSeconds)).toList();
        Map<String, Gossip.Question> questions = law.ask(
                calls.stream()
                        .filter(call ->
                                requireNonNull(call.sighting()).sighting().hasBearing())
                        .map(call -> new Initiation(
                                call.link(),
                                call.request(),
                                navigation.calibrated(requireNonNull(call.sighting())),
                                call.ageSeconds()))
                        .toList(),
                axes());
        return requests.stream()
                .map(request -> {
                    Gossip.Question question = questions.get(request.to());
                    return new Begun(request.to(), question == null ? request : request.with(question));
                })
                .toList();
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        Gossip.Question question = request.gossip();
        Reply reply = question == null || law.fits(question) ? navigation.answer(request, boot, nowSeconds) : null;
        return reply == null || question == null || !isActive() || !Navigation.acceptsSighting(reply) || law.drops()
                ? reply
                : law.answer(reply, question, axes(), nowSeconds);
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        Gossip.Answer answer = reply.gossip();
        if ((answer != null && !law.fits(answer)) || !navigation.hear(reply, nowSeconds)) {
            return false;
        }
        if (answer != null && isActive() && !law.drops()) {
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
        return !law.isChosen()
                ? navigated
                : new Estimate(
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
