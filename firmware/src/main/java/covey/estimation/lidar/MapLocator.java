package covey.estimation.lidar;

import static java.util.Objects.requireNonNull;

import covey.estimation.Odometry;
import covey.estimation.RecentMap;
import covey.estimation.StampedScan;
import covey.estimation.integrity.Thresholds;
import covey.fleet.Chassis;
import covey.fleet.Prior;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.room.Walls;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds a robot anywhere in the map, search after search. Where the room's symmetry leaves several poses, its mark and the located robots decide. */
final class MapLocator {
    /** What a pose earns by agreeing with a mark's place, with its heading, or with a located robot. */
    private static final double AGREEMENT = 2 * Thresholds.DECISIVE;
    /** A robot that is this near to its mark may be on it, whichever way it faces. */
    private static final double MARK_METRES = 0.3;

    private static final double PEER_SECONDS = 1;
    /** One echo may be a chair's leg, or a robot that is itself wrong. */
    private static final int OUTVOTING_WITNESSES = 2;

    private record Peer(Vector position, double seconds) {}

    private record Searched(StampedScan scan, ScanShape shape) {}

    private final Walls walls;
    private final ScanMatcher matcher;
    private final Odometry odometry;
    private final double peerMetres;
    private final Map<String, Peer> peers = new RecentMap<>(32);
    private @Nullable MapSearch search;
    private @Nullable Searched searched;
    /** Where the last search put the dead-reckoned frame. Two searches must agree, since a person may have stood like a wall for one. */
    private @Nullable Pose lastFrame;

    MapLocator(Walls walls, ScanMatcher matcher, Odometry odometry, Chassis chassis) {
        this.walls = walls;
        this.matcher = matcher;
        this.odometry = odometry;
        peerMetres = chassis.diameterMetres() / 2 + ScanFit.ON_WALL_METRES / 2;
    }

    void hear(String peer, Vector position, double nowSeconds) {
        peers.put(peer, new Peer(position, nowSeconds));
    }

    void forget() {
        search = null;
        lastFrame = null;
    }

    /** Begins a search, unless one is under way. */
    void see(StampedScan scan) {
        if (search == null) {
            searched = new Searched(scan, ScanShape.of(scan, scan.reckoned()));
            search = new MapSearch(walls, matcher, searched.shape, null);
        }
    }

    /** The poses that remain, as they are now, with the best first. It is null until a search has come to something. The mark is one that the operator vouches for. */
    @Nullable
    List<ScanMatch> advance(@Nullable Prior mark) {
        List<ScanMatch> found = search == null ? null : search.advance();
        if (found == null) {
            return null;
        }
        search = null;
        StampedScan scan = requireNonNull(searched).scan;
        ScanShape shape = searched.shape;
        Pose since = odometry.latest().relativeTo(scan.reckoned());
        if (mark != null) {
            Pose marked = odometry.rewind(mark.pose(), scan.reckoned());
            ScanMatch match = matcher.match(
                    shape,
                    new Prior(
                            marked,
                            Math.max(mark.stdMetres(), ScanFit.ON_WALL_METRES),
                            Math.max(mark.stdRadians(), 0.1)));
            if (match.fit().isUsable()
                    && ScanMatch.areAlike(match.pose(), marked)
                    && found.stream()
                            .filter(other -> other.fit().isConvincing())
                            .allMatch(other -> match.fit().cost() < other.fit().overrulingCost() + AGREEMENT)) {
                return List.of(match.after(since));
            }
            // A mapped place that looks the same is no evidence against a mark where the map has no walls.
            if (ScanFit.of(shape, marked, walls).isPartlyUnmapped()) {
                return List.of();
            }
        }
        List<ScanMatch> rivals =
                remaining(found, match -> peersSeen(scan, match.pose()) + (isNear(mark, match.after(since)) ? 1 : 0))
                        .stream()
                        .map(match -> match.after(since))
                        .toList();
        Pose before = lastFrame;
        lastFrame =
                rivals.size() == 1 ? rivals.get(0).pose().then(Pose.origin(2).relativeTo(odometry.latest())) : null;
        return rivals.size() != 1
                        || (rivals.get(0).isComplete()
                                && before != null
                                && ScanMatch.areAlike(
                                        before.then(odometry.latest()),
                                        rivals.get(0).pose()))
                ? rivals
                : null;
    }

    private static boolean isNear(@Nullable Prior mark, ScanMatch match) {
        return mark != null && mark.pose().position().distanceTo(match.pose().position()) < MARK_METRES;
    }

    /** The poses that neither the walls nor the witnesses rule out. A witness is a located robot, or the robot's own mark. */
    private static List<ScanMatch> remaining(List<ScanMatch> found, ToLongFunction<ScanMatch> witnesses) {
        ToDoubleFunction<ScanMatch> credit = match -> AGREEMENT * witnesses.applyAsLong(match);
        double decisive = leastOfConvincing(found, match -> match.fit().decisiveCost() - credit.applyAsDouble(match));
        double overruling =
                leastOfConvincing(found, match -> match.fit().overrulingCost() - credit.applyAsDouble(match));
        List<ScanMatch> plausible = found.stream()
                .filter(match -> match.fit().cost() - credit.applyAsDouble(match)
                        < (match.fit().isConvincing() || witnesses.applyAsLong(match) >= OUTVOTING_WITNESSES
                                ? overruling
                                : decisive))
                .toList();
        long most = plausible.stream().mapToLong(witnesses).max().orElse(0);
        return plausible.stream()
                .filter(match -> most - witnesses.applyAsLong(match) < OUTVOTING_WITNESSES)
                .toList();
    }

    private static double leastOfConvincing(List<ScanMatch> found, ToDoubleFunction<ScanMatch> cost) {
        return found.stream()
                .filter(match -> match.fit().isConvincing())
                .mapToDouble(cost)
                .min()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    /** Whether the latest search's scan shows clearly more located robots from one pose than from the other. Both are the poses of now. */
    boolean peersFavour(Pose pose, Pose other) {
        StampedScan scan = requireNonNull(searched).scan;
        return peersSeen(scan, odometry.rewind(pose, scan.reckoned()))
                >= peersSeen(scan, odometry.rewind(other, scan.reckoned())) + OUTVOTING_WITNESSES;
    }

    /** How many located robots have an echo where they say that they are. No wall is that near to a robot's centre. */
    private long peersSeen(StampedScan scan, Pose pose) {
        return peers.values().stream()
                .filter(peer -> peer.seconds > scan.takenSeconds() - PEER_SECONDS)
                .map(peer -> scan.reckoned().toOuter(pose.toOwn(peer.position)))
                .filter(place ->
                        scan.echoes().stream().anyMatch(echo -> echo.place().distanceTo(place) < peerMetres))
                .count();
    }
}
