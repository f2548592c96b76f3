package covey.motion.looking;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.OwnLinks;
import covey.estimation.tracks.Tracks;
import covey.fleet.Link;
import covey.fleet.RobotConfig;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Estimate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which way a standing robot faces: towards what it most needs to see. With no need, it stays as it is. */
final class Gaze {
    static final double STARVED_SECONDS = 1.5;
    static final double DWELL_SECONDS = 2.5;

    static final double LINK_SECONDS = 5;
    private static final double WANTED_STD_METRES = 0.04;
    private static final int HEADINGS = 24;

    /** After this many fruitless looks it rests, so that a robot on its own does not spin for ever. */
    private static final int MOST_LOOKS = 8;

    private final RobotConfig config;
    private final Sensing.Sight sight;
    private final Tracks tracks;
    private final OwnLinks ownLinks;
    private Rotation facing = Rotation.NONE;
    private double chosenSeconds;
    private int looks;
    private boolean hasChosen;

    Gaze(RobotConfig config, Tracks tracks, OwnLinks ownLinks) {
        this.ownLinks = ownLinks;
        this.tracks = tracks;
        this.config = config;
        sight = config.rules().sensing().sight();
    }

    void reset() {
        hasChosen = false;
        looks = 0;
    }

    boolean seesAllRound() {
        return sight.fieldOfViewRadians() >= 2 * Math.PI;
    }

    boolean isStarved(double nowSeconds) {
        return tracks.secondsSinceAnySeen(nowSeconds) > STARVED_SECONDS;
    }

    boolean isExhausted() {
        return looks >= MOST_LOOKS;
    }

    private boolean hasLongMissed(String target, double nowSeconds) {
        return tracks.secondsSinceSeen(target, nowSeconds) > LINK_SECONDS;
    }

    /** The targets are where the landmarks and neighbours should be. */
    Rotation heading(Estimate estimate, Supplier<Map<String, Vector>> targets, double nowSeconds) {
        Pose pose = estimate.pose();
        if (seesAllRound()) {
            return pose.heading();
        }
        if (hasChosen && nowSeconds - chosenSeconds < DWELL_SECONDS) {
            return facing;
        }
        boolean starved = isStarved(nowSeconds);
        boolean needy = starved || (config.anchored() && estimate.stdMetres() > WANTED_STD_METRES);
        List<Link> links = ownLinks.get();
        boolean owesLink = links != null && links.stream().anyMatch(link -> hasLongMissed(link.to(), nowSeconds));
        if (!hasChosen || owesLink || (needy && !isExhausted())) {
            Rotation best = bestHeading(pose, targets.get(), nowSeconds);
            // Where aiming has not helped, what is missed is not where it is expected, or too far off to be heard.
            boolean sweeps = (hasChosen && (best == null || looks % 2 == 1)) || (best == null && starved);
            facing = sweeps
                    ? pose.turned(0.8 * sight.fieldOfViewRadians()).heading()
                    : requireNonNullElse(best, pose.heading());
            hasChosen = true;
            chosenSeconds = nowSeconds;
            looks++;
        } else if (!needy) {
            looks = 0;
        }
        return facing;
    }

    private @Nullable Rotation bestHeading(Pose pose, Map<String, Vector> targets, double nowSeconds) {
        Rotation best = null;
        double bestWorth = 0;
        for (int step = 0; step < HEADINGS; step++) {
            Pose tried = pose.turned(2 * Math.PI * step / HEADINGS);
            double worth = 0;
            for (Map.Entry<String, Vector> target : targets.entrySet()) {
                worth += worth(target.getKey(), tried.toOwn(target.getValue()), nowSeconds);
            }
            if (worth > bestWorth * 1.02) {
                bestWorth = worth;
                best = tried.heading();
            }
        }
        return best;
    }

    /** The middle of the view is worth more than its edge, and after the first look, the long unseen more than the just seen. */
    private double worth(String target, Vector point, double nowSeconds) {
        List<Link> links = ownLinks.get();
        boolean linked =
                links == null || links.stream().anyMatch(link -> link.to().equals(target));
        double staleness = hasChosen ? Math.min(1, tracks.secondsSinceSeen(target, nowSeconds) / LINK_SECONDS) : 0;
        return linked && sight.covers(point) ? (1 + point.unit().x()) * (1 + 3 * staleness) : 0;
    }
}
