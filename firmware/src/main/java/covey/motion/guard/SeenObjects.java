package covey.motion.guard;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.StampedSighting;
import covey.estimation.integrity.Thresholds;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.room.Room;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Robots and posts nearby, by the robot's own sightings. They are kept in the dead-reckoned frame, so they stay true
 * however wrong anyone's estimate is. One that announces nothing is remembered until its place is seen to be empty.
 */
final class SeenObjects {
    private static final int LEAST_FRAMES_TO_VANISH = 10;

    private static final double NOTICED_METRES = 1.5;
    private static final double ASKED_METRES = 0.9;
    private static final double FRESH_SECONDS = 0.4;
    /** For a robot that can trust no claim, long enough to pass what has left its view. */
    private static final double BELIEVER_FRESH_SECONDS = 1.5;

    private static final double SAME_METRES = 0.15;
    private static final double SMOOTHING = 0.3;

    private static final class Seen {
        final String id;
        Vector reckoned;
        double seconds;
        int count;
        int missedFrames;

        Seen(String id, Vector reckoned) {
            this.id = id;
            this.reckoned = reckoned;
        }
    }

    private final Rules rules;
    private final Sensing.Sight sight;
    private final double largestRadiusMetres;
    private final double freshSeconds;
    /** Between centres. A robot that has only its sight to go by stays where that can still read the other's tags. */
    private final double leastRangeMetres;

    private final List<Seen> seen = new ArrayList<>();

    SeenObjects(RobotConfig config) {
        rules = config.rules();
        sight = rules.sensing().sight();
        largestRadiusMetres = config.largest().diameterMetres() / 2;
        freshSeconds = config.believesPrior() ? BELIEVER_FRESH_SECONDS : FRESH_SECONDS;
        leastRangeMetres = config.believesPrior() ? requireNonNullElse(sight.minRangeMetres(), 0.0) : 0;
    }

    /** A sighting elsewhere may be a phantom, so it joins the earlier place and does not replace it. */
    void see(List<StampedSighting> frame, Pose reckoned) {
        for (Seen object : seen) {
            object.missedFrames += isInPlainView(reckoned.toOwn(object.reckoned), frame) ? 1 : 0;
        }
        for (StampedSighting stamped : frame) {
            Vector offset = stamped.sighting().offset();
            if (offset != null && offset.norm() <= NOTICED_METRES) {
                Vector place = stamped.reckoned().toOuter(offset);
                Seen object = objectAt(stamped.target(), place, SAME_METRES + 0.1 * offset.norm());
                object.reckoned = object.reckoned.plusScaled(SMOOTHING, place.minus(object.reckoned));
                object.seconds = stamped.takenSeconds();
                object.count++;
                object.missedFrames = 0;
            }
        }

        seen.removeIf(object -> object.missedFrames > framesToVanish()
                || object.reckoned.distanceTo(reckoned.position()) > 2 * NOTICED_METRES);
    }

    /** A phantom takes the place of the true sighting for as long as it lasts. */
    double framesToVanish() {
        return Math.max(LEAST_FRAMES_TO_VANISH, Thresholds.LASTING_SECONDS * sight.rateHz());
    }

    private Seen objectAt(String id, Vector place, double withinMetres) {
        for (Seen object : seen) {
            if (object.id.equals(id) && object.reckoned.distanceTo(place) < withinMetres) {
                return object;
            }
        }
        seen.add(new Seen(id, place));
        return seen.get(seen.size() - 1);
    }

    /** Takes a point in the robot's own frame. */
    boolean isInPlainView(Vector point, List<StampedSighting> frame) {
        double metres = point.norm();
        if (metres >= NOTICED_METRES || !sight.coversWell(point)) {
            return false;
        }
        for (StampedSighting stamped : frame) {
            Sighting other = stamped.sighting();
            if (requireNonNullElse(other.rangeMetres(), 0.0) < metres - SAME_METRES
                    && other.direction().dot(point) > 0.95 * metres) {
                return false;
            }
        }
        return true;
    }

    void clear() {
        seen.clear();
    }

    /** In the fleet's frame. A robot that announces itself counts only while it is in view, as a check on what it says. For one that does not, the range is all there is, and the lens's offset is allowed for. */
    List<Disc> discs(Neighbours neighbours, Surroundings.Viewpoint from) {
        seen.removeIf(object -> from.nowSeconds() > object.seconds + freshSeconds + sight.delaySeconds()
                && !(object.count > 2 && (isFixed(object.id, from) || neighbours.get(object.id) == null)));
        List<Disc> discs = new ArrayList<>();
        for (Seen object : seen) {
            Room.Post post = rules.room().posts().get(object.id);
            Neighbours.Heard other = neighbours.get(object.id);
            double radiusMetres = post != null
                    ? post.diameterMetres() / 2
                    : other != null ? other.claim().radiusMetres() : largestRadiusMetres;
            boolean fixed = isFixed(object.id, from);
            if (object.count > 1) {
                discs.add(new Disc(
                        object.id,
                        from.pose().toOuter(from.reckoned().toOwn(object.reckoned)),
                        rules.chassis().diameterMetres() / 2 + radiusMetres,
                        (fixed
                                        ? Margins.between(0)
                                        : Math.max(
                                                Margins.LEAST_BETWEEN_METRES,
                                                leastRangeMetres
                                                        - rules.chassis().diameterMetres() / 2
                                                        - radiusMetres))
                                + (other == null && post == null ? Margins.STDS * sight.distortion() : 0),
                        fixed));
            }
        }
        return discs;
    }

    List<String> unheard(Neighbours neighbours, Surroundings.Viewpoint from) {
        List<String> ids = new ArrayList<>();
        for (Seen object : seen) {
            if (object.count > 1
                    && object.reckoned.distanceTo(from.reckoned().position()) < ASKED_METRES
                    && neighbours.get(object.id) == null
                    && !isFixed(object.id, from)) {
                ids.add(object.id);
            }
        }
        return ids;
    }

    private boolean isFixed(String id, Surroundings.Viewpoint from) {
        return rules.isLandmark(id) || from.standing().contains(id);
    }

    /** Where it has been seen since then, in the dead-reckoned frame. */
    Stream<Vector> placesOf(String id, double sinceSeconds) {
        return seen.stream()
                .filter(object -> object.id.equals(id) && object.count > 2 && object.seconds > sinceSeconds)
                .map(object -> object.reckoned);
    }
}
