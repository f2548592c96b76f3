package covey.estimation.integrity;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.LandmarkMap;
import covey.estimation.Odometry;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.tracks.Tracks;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.room.FloorPlan;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The quick part of the integrity check. A frame that shows nothing where it should be is evidence, even an empty one, and a few in
 * a row stop the robot. That is sooner than the {@link IntegrityMonitor} can say what is wrong.
 */
public final class ExpectedView {
    /** Within this share of its reach, a sensor reads a tag in at least every other frame. */
    private static final double SURE_REACH_SHARE = 2.0 / 3;

    private static final double USUAL_MISS_SHARE = 0.5;

    /** How often a frame that shows only phantoms is followed by another. */
    private static final double MISPLACED_SHARE = 0.25;

    /** A tag that has just been read is expected further out. */
    private static final double FOLLOWED_REACH_SHARE = 0.9;

    /** However well targets have been read. A blur hides all of them at once. */
    private static final double LEAST_MISS_SHARE = 0.05;

    /** How far an estimate of another's place may be out, be it an obstacle's or a moving neighbour's. */
    private static final double PLACE_ERROR_METRES = 0.2;

    /** Far more than any lens bends a bearing. */
    private static final double BEARING_ERROR_RADIANS = 0.2;

    /** A robot that has not been heard for this long may have driven out of earshot. */
    private static final double HEARD_SECONDS = 3.5;

    private record Heard(Announcement said, double seconds) {}

    private final Sensing.Sight sight;
    private final FloorPlan plan;
    private final Odometry odometry;
    private final Map<String, Heard> heard = new RecentMap<>(32);
    private final Tracks tracks;
    private final Set<String> missed = new HashSet<>();
    private final Set<String> excused = new HashSet<>();

    /** The latest frame that showed something in its place. */
    private long agreedFrame;

    /** The negative logarithm of the chance that the latest frames all missed by bad luck. */
    private double surprise;

    public ExpectedView(Rules rules, Odometry odometry, Tracks tracks) {
        this.tracks = tracks;
        agreedFrame = tracks.frame();
        this.odometry = odometry;
        sight = rules.sensing().sight();
        plan = rules.floorPlan();
    }

    public void hear(Announcement said, double nowSeconds) {
        heard.put(said.robot(), new Heard(said, nowSeconds));
    }

    /** The standing robots are those that announce nothing. */
    public void see(
            List<StampedSighting> frame,
            Prior prediction,
            Map<String, LandmarkMap.Place> landmarks,
            List<String> standing,
            double nowSeconds) {

        boolean agrees = false;

        for (StampedSighting sighting : frame) {
            String id = sighting.target();

            LandmarkMap.Place landmark = landmarks.get(id);
            Vector place = landmark != null ? landmark.position() : placeOf(id, standing, nowSeconds);
            // What has no known place, such as a dead robot, may well be hiding the rest.
            if (place == null || pointsAt(sighting, prediction, place)) {
                agrees = true;
                excused.remove(id);
            }
        }
        if (agrees) {
            agreedFrame = tracks.frame();
            settle();
            return;
        }
        Map<String, Vector> targets = new TreeMap<>();
        landmarks.forEach((id, place) -> targets.put(id, place.position()));
        heard.keySet().forEach(id -> targets.compute(id, (key, none) -> placeOf(id, standing, nowSeconds)));
        targets.entrySet()
                .removeIf(target -> excused.contains(target.getKey())
                        || !isInPlainView(prediction.pose(), target.getValue(), followed(target.getKey()) != null)
                        || isHiddenByRobots(
                                target.getKey(), prediction.pose().position(), target.getValue(), nowSeconds));
        missed.addAll(targets.keySet());
        double chance = !frame.isEmpty() ? MISPLACED_SHARE : targets.isEmpty() ? 1 : USUAL_MISS_SHARE;
        for (String id : targets.keySet()) {
            Tracks.Target followed = followed(id);
            chance = followed == null ? chance : Math.min(chance, followed.missShare());
        }
        surprise -= StrictMath.log(Math.max(LEAST_MISS_SHARE, chance));
    }

    /** Null unless it was being followed when the view last agreed. */
    private Tracks.@Nullable Target followed(String id) {
        Tracks.Target target = tracks.target(id);
        return target != null
                        && target.lastFrame() >= agreedFrame - Tracks.FOLLOWED_FRAMES
                        && target.firstFrame() <= agreedFrame
                ? target
                : null;
    }

    private @Nullable Vector placeOf(String robot, List<String> standing, double nowSeconds) {
        Heard last = heard.get(robot);
        return last == null || nowSeconds > last.seconds + HEARD_SECONDS || standing.contains(robot)
                ? null
                : last.said.position().plusScaled(nowSeconds - last.seconds, last.said.velocity());
    }

    /** A range alone points anywhere. */
    private boolean pointsAt(StampedSighting stamped, Prior prediction, Vector place) {
        Vector expected = odometry.rewind(prediction.pose(), stamped.reckoned()).toOwn(place);
        double allowedMetres = StrictMath.hypot(
                PLACE_ERROR_METRES + 3 * prediction.stdMetres(),
                expected.norm() * (BEARING_ERROR_RADIANS + 3 * prediction.stdRadians()));
        return !stamped.sighting().hasBearing()
                || stamped.sighting().direction().times(expected.norm()).distanceTo(expected) < allowedMetres;
    }

    private boolean isInPlainView(Pose pose, Vector target, boolean justRead) {
        Vector way = target.minus(pose.position());
        int steps = 1 + (int) (way.norm() / PLACE_ERROR_METRES);
        double clearMetres = justRead ? 0 : PLACE_ERROR_METRES;
        return way.norm() < (justRead ? FOLLOWED_REACH_SHARE : SURE_REACH_SHARE) * sight.reachMetres()
                && sight.coversWell(pose.toOwn(target))
                && ((plan.isEmpty() && !plan.hasWalls())
                        || IntStream.rangeClosed(0, steps)
                                .mapToObj(step -> pose.position().plusScaled((double) step / steps, way))
                                .allMatch(point -> plan.toSolidMetres(point.x(), point.y(), 1) > clearMetres));
    }

    /** A robot that is too near to be read still hides what is behind it. Its announced place is rough, so it may itself be nearer than it seems. */
    private boolean isHiddenByRobots(String id, Vector from, Vector target, double nowSeconds) {
        double unreadMetres = requireNonNullElse(sight.minRangeMetres(), 0.0) + PLACE_ERROR_METRES;
        return heard.values().stream().anyMatch(other -> {
            Vector offset = other.said
                    .position()
                    .plusScaled(Math.min(HEARD_SECONDS, nowSeconds - other.seconds), other.said.velocity())
                    .minus(from);
            Vector way = target.minus(from).unit();
            return offset.norm() < unreadMetres
                    && (other.said.robot().equals(id)
                            || (sight.occlusion()
                                    && offset.dot(way) > 0
                                    && Math.abs(offset.dot(way.left())) < PLACE_ERROR_METRES));
        });
    }

    /** Whether it should look round. */
    public boolean isInDoubt() {
        return surprise > Thresholds.PER_DEGREE;
    }

    /** Whether it misses something that it has seen before, and so knows to exist. */
    public boolean missesTheKnown() {
        return missed.stream().anyMatch(id -> tracks.target(id) != null);
    }

    /** It has seen something in its place, or has looked all round. What it missed is then not expected again until it has been seen. */
    public void settle() {
        if (isInDoubt()) {
            excused.addAll(missed);
        }
        missed.clear();
        surprise = 0;
    }
}
