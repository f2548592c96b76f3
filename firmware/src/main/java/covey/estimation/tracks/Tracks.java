package covey.estimation.tracks;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.Odometry;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.Thresholds;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one store of a robot's recent sightings. It has each target's latest sighting, and a track for each thing nearby. Tracks are in the
 * frame of dead reckoning, so they stay true however wrong anyone's estimate is.
 */
public final class Tracks {
    private static final double NEARBY_METRES = 1.5;
    private static final double SAME_METRES = 0.15;
    private static final double SAME_SHARE = 0.1;
    private static final double FRESH_SECONDS = 0.4;
    private static final int LEAST_FRAMES_TO_MISS = 10;

    /** A target that this many frames have lacked is no longer being followed. */
    public static final int FOLLOWED_FRAMES = 5;

    /**
     * A target's latest sighting, and the spell of frames in which it has been followed.
     *
     * @param arrivedSeconds when that sighting reached the robot
     */
    public record Target(StampedSighting latest, double arrivedSeconds, long firstFrame, long lastFrame, long hits) {
        /** The chance that a frame lacks it, by Laplace's rule of succession. */
        public double missShare() {
            long frames = lastFrame - firstFrame + 1;
            return (frames - hits + 1.0) / (frames + 2);
        }
    }

    private final Sensing.Sight sight;
    private final Odometry odometry;
    private final boolean hasHull;
    private final Map<String, Target> targets = new RecentMap<>(256);
    private final TrackSet nearby = new TrackSet();
    private long frames;
    private boolean blind;
    private double lastSeenSeconds = Double.NEGATIVE_INFINITY;

    public Tracks(Rules rules, Odometry odometry) {
        this.odometry = odometry;
        sight = rules.sensing().sight();
        hasHull = rules.hasWheels();
    }

    public void see(List<StampedSighting> frame, double nowSeconds) {
        frames++;
        Pose reckoned = odometry.latest();
        // One target may have been taken away. When several vanish together and nothing is left, it is the camera that
        // has failed.
        blind = hasHull && frame.isEmpty() && (blind || followedInView(reckoned) > 1);
        nearby.tracks.forEach(
                track -> track.missedFrames += isInPlainView(reckoned.toOwn(track.place()), frame) ? 1 : 0);
        for (StampedSighting stamped : frame) {
            Target last = targets.get(stamped.target());
            targets.put(
                    stamped.target(),
                    last != null && isFollowed(last)
                            ? new Target(
                                    stamped,
                                    nowSeconds,
                                    last.firstFrame,
                                    frames,
                                    last.hits + (last.lastFrame < frames ? 1 : 0))
                            : new Target(stamped, nowSeconds, frames, frames, 1));
            lastSeenSeconds = nowSeconds;
            Vector offset = hasHull ? stamped.sighting().offset() : null;
            if (offset != null && offset.norm() <= NEARBY_METRES) {
                nearby.add(
                        stamped.target(),
                        "",
                        stamped.reckoned().toOuter(offset),
                        SAME_METRES + SAME_SHARE * offset.norm(),
                        stamped.takenSeconds());
            }
        }
        nearby.tracks.removeIf(track ->
                isMissing(track.missedFrames) || track.place().distanceTo(reckoned.position()) > 2 * NEARBY_METRES);
    }

    private boolean isFollowed(Target target) {
        return target.lastFrame >= frames - FOLLOWED_FRAMES;
    }

    /** How many of the targets that it is following should still be in view from this pose. */
    private long followedInView(Pose reckoned) {
        return targets.values().stream()
                .filter(this::isFollowed)
                .map(Target::latest)
                .flatMap(latest -> Stream.ofNullable(latest.sighting().offset()).map(latest.reckoned()::toOuter))
                .filter(place -> sight.covers(reckoned.toOwn(place)))
                .count();
    }

    /** Whether something is missing that this many frames should have shown. A phantom replaces the true sighting for as long as it lasts. */
    public boolean isMissing(int missedFrames) {
        return missedFrames > Math.max(LEAST_FRAMES_TO_MISS, Thresholds.LASTING_SECONDS * sight.rateHz());
    }

    /** Whether a frame should show what is at this point of the robot's own frame, and nothing that it shows hides that. */
    public boolean isInPlainView(Vector point, List<StampedSighting> frame) {
        double metres = point.norm();
        if (blind || metres >= NEARBY_METRES || !sight.coversWell(point)) {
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

    /** Drops the tracks that have left the view, but for confirmed ones whose targets are taken to stay where they were. */
    public void expire(Predicate<String> stays, double nowSeconds) {
        nearby.tracks.removeIf(track -> nowSeconds > track.lastSeconds() + FRESH_SECONDS + sight.delaySeconds()
                && !(track.isConfirmed() && stays.test(track.target())));
    }

    /** The robot has been carried, so dead reckoning no longer joins what it saw to where it is. */
    public void forgetPlaces() {
        nearby.tracks.clear();
    }

    public List<Track> nearby() {
        return Collections.unmodifiableList(nearby.tracks);
    }

    /** Null if it has never been seen. */
    public @Nullable Target target(String id) {
        return targets.get(id);
    }

    /** The least lately seen comes first. */
    public Collection<Target> targets() {
        return Collections.unmodifiableCollection(targets.values());
    }

    /** The number of the latest frame. */
    public long frame() {
        return frames;
    }

    public double secondsSinceSeen(String id, double nowSeconds) {
        Target target = targets.get(id);
        return target == null ? Double.POSITIVE_INFINITY : nowSeconds - target.arrivedSeconds;
    }

    public double secondsSinceAnySeen(double nowSeconds) {
        return nowSeconds - lastSeenSeconds;
    }
}
