package covey.estimation.locating;

import covey.device.Readings;
import covey.estimation.Estimator;
import covey.estimation.Glimpse;
import covey.estimation.HeadingCheck;
import covey.estimation.LandmarkMap;
import covey.estimation.Trail;
import covey.fleet.Briefing;
import covey.message.Inputs;
import covey.message.Location;
import covey.message.Reply;
import covey.message.Request;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Locates a robot and restarts its estimator, as release 0.2.0 offered it.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public final class Locator {
    private static final double COAST_SECONDS = 0.5;

    private final Localizer localizer;
    private final Estimator estimator;
    private final LandmarkMap landmarks;
    private final HeadingCheck heading;
    private double testedSeconds = Double.NEGATIVE_INFINITY;

    public Locator(
            Briefing briefing,
            Trail trail,
            Estimator estimator,
            LandmarkMap landmarks,
            boolean driven,
            boolean scanning,
            RandomGenerator random) {
        this.estimator = estimator;
        this.landmarks = landmarks;
        localizer = new Localizer(briefing.config(), trail, driven, scanning, random);
        heading = new HeadingCheck(briefing.rules().sensing().heading());
    }

    public void locate(boolean marks, double nowSeconds) {
        localizer.locate(marks, estimator.estimate(), false, nowSeconds);
    }

    public void noteMissingNeighbours(double nowSeconds) {
        if (isLocated()) {
            localizer.giveUp(estimator.estimate(), nowSeconds);
        }
    }

    public void noteStart(boolean joinedLate, double nowSeconds) {
        localizer.noteStart(joinedLate, nowSeconds);
    }

    public void noteSelfTest(double nowSeconds) {
        testedSeconds = nowSeconds;
    }

    public void update(Readings readings, boolean looking, double nowSeconds) {
        heading.take(readings, nowSeconds);
        if (heading.feltHandling()) {
            localizer.noteHandled(nowSeconds);
        } else if (estimator.scrutiny().isOutvoted(nowSeconds)) {
            noteMissingNeighbours(nowSeconds);
        }
        Localizer.Found found =
                localizer.update(looking, nowSeconds < testedSeconds + COAST_SECONDS, landmarks.places(), nowSeconds);
        if (found != null) {
            found.wrongLandmarks().forEach(landmarks::displace);
            estimator.restart(found.prior());
            estimator.scrutiny().restart(false);
        }
    }

    public boolean see(Glimpse glimpse) {
        return localizer.see(glimpse.stamped());
    }

    public @Nullable Request ask(String boot, long seq, double nowSeconds) {
        return localizer.ask(boot, seq, nowSeconds);
    }

    public Reply answer(Request request, String boot, double nowSeconds) {
        return localizer.answer(request, null, estimator.pose(), boot, nowSeconds);
    }

    public void hear(Reply reply, double nowSeconds) {
        localizer.hear(reply, nowSeconds);
    }

    public boolean isAligned() {
        return localizer.isAligned();
    }

    public boolean scansClockwise() {
        return localizer.scansClockwise();
    }

    public boolean isLocated() {
        return localizer.isLocated();
    }

    public long breaks() {
        return localizer.breaks();
    }

    public Inputs.@Nullable PoseAt takeMark(double nowSeconds) {
        return localizer.takeMark(nowSeconds);
    }

    public @Nullable Location location() {
        return localizer.location();
    }

    public @Nullable String note() {
        return localizer.note();
    }
}
