package covey.motion.route;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.estimation.RecentMap;
import covey.geometry.Vector;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Intent;
import covey.motion.guard.Triangle;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * Settles who goes first, by priority inheritance with backtracking (PIBT; Okumura et al., IJCAI 2019). A robot that is held up asks for its
 * whole way. Those on it who rank later get off it, and ask those in their own way in its name. One that is shut into a dead end swaps
 * with the asker: it takes the turn, and the asker backs out.
 */
final class RightOfWay {
    private static final double HELD_UP_SECONDS = 3;
    /** A turn that has brought no progress for this long passes to the next robot. */
    private static final double TURN_SECONDS = 12;
    /** A robot speaks at least every six seconds, so a request that is older has lapsed. */
    private static final double HEARD_SECONDS = 7;

    private static final double REPLAN_SECONDS = 0.5;
    /** One that has made way stays there until the way is this far from it. */
    private static final double PASSED_METRES = 0.2;
    /** How far along its own way a robot looks for getting clear. */
    private static final double OWN_WAY_METRES = 8;
    /** An announced way strays by no more than this from the planned one, and has at most so many corners. */
    private static final double ANNOUNCED_METRES = 0.03;

    private static final int MOST_CORNERS = 24;

    /**
     * How it makes way.
     *
     * @param own its rank when it began to
     * @param path to where it waits; null where its own way leads clear
     */
    private record Yield(
            String to, Rank own, Rank rank, @Nullable List<Vector> path, boolean swaps, double plannedSeconds) {}

    private final String id;
    private final Map<String, WayClaim> claims = new RecentMap<>(32);
    private final Progress aside = new Progress();
    private @Nullable Yield making;
    private int turns;
    private boolean asking;
    private double stalledTurnSeconds;

    RightOfWay(String id) {
        this.id = id;
    }

    /** The way to where it is to wait for others; null if it may keep to its own. That is null for a robot that stands. */
    @Nullable
    List<Vector> wayAside(
            Vector position, @Nullable List<Vector> ownWay, FreeSpace space, double seconds, double nowSeconds) {
        hear(space, nowSeconds);
        Rank own = making != null ? making.own : ownWay == null ? Rank.LAST : Rank.of(turns, id);
        double nearMetres = making == null ? 0 : PASSED_METRES;
        WayClaim first = before(own)
                .filter(claim -> claim.gapMetres(position.x(), position.y()) < nearMetres)
                .findFirst()
                .orElse(null);
        Yield last = making;
        if (last != null
                && last.swaps
                && (first == null || last.rank.isBefore(first.rank()))
                && isUnderWay(requireNonNull(last.path), position, seconds)) {
            return rest(last, position);
        }
        if (first == null) {
            making = null;
        } else if (last == null
                || last.swaps
                || !last.rank.serves(first.rank())
                || nowSeconds > last.plannedSeconds + REPLAN_SECONDS) {
            making = plan(first, own, position, ownWay, space, nowSeconds);
        }
        return making == null ? null : rest(making, position);
    }

    private static @Nullable List<Vector> rest(Yield making, Vector position) {
        return making.path == null ? null : Router.rest(making.path, position, making.path.get(making.path.size() - 1));
    }

    /** A swap goes on until the robot is out, since the request that caused it pauses meanwhile. */
    private boolean isUnderWay(List<Vector> path, Vector position, double seconds) {
        Vector end = path.get(path.size() - 1);
        aside.update(position, end, Router.lengthMetres(Router.rest(path, position, end)), seconds);
        return position.distanceTo(end) > PassingPlaces.ROOM_METRES && aside.stalledSeconds() < TURN_SECONDS;
    }

    private void hear(FreeSpace space, double nowSeconds) {
        space.neighbours.forEach(other -> claims.compute(other.id, (robot, old) -> WayClaim.of(other)));
        claims.values().removeIf(claim -> claim.heardSeconds() < nowSeconds - HEARD_SECONDS);
    }

    /** In order, and without those that are made in this robot's own name. */
    private Stream<WayClaim> before(Rank rank) {
        return claims.values().stream()
                .filter(claim -> claim.rank().isBefore(rank) && !claim.rank().serves(Rank.of(turns, id)))
                .sorted(Comparator.comparing(WayClaim::rank));
    }

    private Yield plan(
            WayClaim first,
            Rank own,
            Vector position,
            @Nullable List<Vector> ownWay,
            FreeSpace space,
            double nowSeconds) {
        double metres = position.distanceTo(first.position());
        Rank rank = making != null && making.rank.serves(first.rank())
                ? making.rank
                : first.rank().inheritedBy(id, metres);
        // Where it cannot be clear of all who rank before it, the first of them counts.
        for (List<WayClaim> served :
                Stream.of(before(rank).toList(), List.of(first)).distinct().toList()) {
            PassingPlaces places = new PassingPlaces(position, served, space);
            if (ownWay != null && places.leadsClear(Router.firstStretch(ownWay, OWN_WAY_METRES))) {
                return new Yield(first.robot(), own, rank, null, false, nowSeconds);
            }
            List<Vector> path = places.aside();
            if (path != null) {
                return new Yield(first.robot(), own, rank, path, false, nowSeconds);
            }
        }
        PassingPlaces places = new PassingPlaces(position, List.of(first), space);
        List<Vector> out = first.rank().isSwap() ? null : places.outPast(first);
        if (out != null) {
            aside.reset();
            return new Yield(first.robot(), own, first.rank().swappedBy(id, metres), out, true, nowSeconds);
        }
        return new Yield(
                first.robot(), own, rank, requireNonNullElse(places.beyond(), List.of(position)), false, nowSeconds);
    }

    /** The robot that it is making way for, if any. */
    @Nullable
    String yieldsTo() {
        return making == null || making.path == null ? null : making.to;
    }

    /** What to ask of the others, given the way that it is going and for how long it has made no progress. */
    Intent.@Nullable WayRequest wayRequest(List<Vector> way, double stalledSeconds, FreeSpace space, double seconds) {
        if (making != null) {
            stalledTurnSeconds = 0;
            return Router.lengthMetres(way) < PassingPlaces.ROOM_METRES ? null : request(way, making.rank);
        }
        // Once it has asked, it goes on asking while any robot is near its way, so that the way does not close before
        // it.
        asking = (asking || stalledSeconds > HELD_UP_SECONDS)
                && space.neighbours.stream()
                        .anyMatch(other -> !other.standing
                                && Triangle.metresToPath(way, other.position.x(), other.position.y())
                                        < other.keepMetres + 2 * PASSED_METRES);
        stalledTurnSeconds = asking && stalledSeconds > HELD_UP_SECONDS ? stalledTurnSeconds + seconds : 0;
        if (stalledTurnSeconds > TURN_SECONDS) {
            endTurn();
        }
        return asking ? request(way, Rank.of(turns, id)) : null;
    }

    private static Intent.WayRequest request(List<Vector> way, Rank rank) {
        Coordinate[] corners = DouglasPeuckerSimplifier.simplify(
                        new GeometryFactory()
                                .createLineString(way.stream()
                                        .map(point -> new Coordinate(point.x(), point.y()))
                                        .toArray(Coordinate[]::new)),
                        ANNOUNCED_METRES)
                .getCoordinates();
        return new Intent.WayRequest(
                Stream.of(corners)
                        .limit(MOST_CORNERS)
                        .map(corner -> Vector.of(corner.x, corner.y).rounded(2))
                        .toList(),
                rank.text());
    }

    /** It has arrived, or has had its turn in vain. */
    void endTurn() {
        turns++;
        asking = false;
        stalledTurnSeconds = 0;
    }

    /** It has a new place to go to. */
    void beginJourney() {
        turns = 0;
    }

    /** It may not move, or its controller makes for no place. */
    void rest() {
        making = null;
        asking = false;
    }
}
