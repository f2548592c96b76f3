package covey.motion.route;

import static java.util.Objects.requireNonNull;

import covey.geometry.Vector;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Intent;
import covey.motion.guard.Neighbour;
import covey.motion.guard.Triangle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Takes turns where there is no room to pass. A robot that is held up announces its way. Robots that have arrived, and
 * those with a later id, get off that way, and in turn ask those behind them in the first one's name.
 */
final class RightOfWay {
    private static final double HELD_UP_SECONDS = 3;

    /** It goes on asking this long after it has got going, so that the way does not close before it. */
    private static final double ASKING_SECONDS = 2;

    private static final double HEARD_SECONDS = 1.5;
    private static final double WAY_METRES = 1.3;
    private static final double ROOM_METRES = 0.06;
    private static final double CELL_METRES = 0.06;

    private final String id;
    private @Nullable Vector passingPlace;
    private String rank;
    private double passingPlaceSeconds = Double.NEGATIVE_INFINITY;
    private double heldUpSeconds = Double.NEGATIVE_INFINITY;

    RightOfWay(String id) {
        this.id = id;
        rank = id;
    }

    /** Where to wait for others to pass; null if none has the right of way here. */
    @Nullable
    Vector passingPlace(Vector position, boolean arrived, FreeSpace space, double nowSeconds) {
        List<Neighbour> first = space.neighbours.stream()
                .filter(other -> other.claim.way() != null
                        && other.claim.rank() != null
                        && !other.standing
                        && nowSeconds < other.heardSeconds + HEARD_SECONDS)
                .filter(other -> goesFirst(other, arrived))
                .toList();
        // One that has made way stays off it until the other has gone by.
        double nearMetres = passingPlace == null ? 0 : 3 * ROOM_METRES;
        if (first.stream().allMatch(other -> gapMetres(other, position.x(), position.y()) > nearMetres)) {
            passingPlace = null;
            rank = id;
        } else if (passingPlace == null || nowSeconds > passingPlaceSeconds + 0.5) {
            passingPlaceSeconds = nowSeconds;
            rank = first.stream()
                    .map(other -> requireNonNull(other.claim.rank()))
                    .min(Comparator.naturalOrder())
                    .orElse(id);
            passingPlace = findPassingPlace(position, first, space);
        }
        return passingPlace;
    }

    /** Two that make way in the same name must not push each other back and forth, so each step down the chain adds to the rank. */
    private boolean goesFirst(Neighbour other, boolean arrived) {
        String theirs = requireNonNull(other.claim.rank());
        if (theirs.equals(id) || theirs.startsWith(id + " ")) {
            return false;
        }
        return passingPlace != null
                ? theirs.compareTo(rank) <= 0 || (theirs.compareTo(id) < 0 && !theirs.startsWith(rank))
                : arrived || theirs.compareTo(id) < 0;
    }

    private static double gapMetres(Neighbour other, double x, double y) {
        return Triangle.metresToPath(requireNonNull(other.claim.way()), x, y) - other.keepMetres;
    }

    private static Vector findPassingPlace(Vector position, List<Neighbour> first, FreeSpace space) {
        DoubleBinaryOperator costs = Router.costs(position, space);
        // Where there is no room to spare nearby, just enough will do.
        List<Vector> path = NearbyFloor.path(
                position,
                CELL_METRES / 2,
                (x, y) -> first.stream()
                                .anyMatch(other -> other.position.distanceTo(Vector.of(x, y))
                                        < Math.min(other.keepMetres, other.position.distanceTo(position)) - 0.01)
                        ? Double.POSITIVE_INFINITY
                        : costs.applyAsDouble(x, y),
                (x, y) -> first.stream()
                        .allMatch(other -> gapMetres(other, x, y)
                                > ROOM_METRES * Math.max(0.2, Math.min(1, space.toFixed(x, y) / ROOM_METRES))),
                null);
        return path == null ? position : path.get(path.size() - 1);
    }

    /** What to ask of the others, given the way that it is trying to go. */
    Intent.@Nullable WayRequest wayRequest(List<Vector> way, double stalledSeconds, double nowSeconds) {
        heldUpSeconds = stalledSeconds > (passingPlace == null ? HELD_UP_SECONDS : HELD_UP_SECONDS / 2)
                ? nowSeconds
                : heldUpSeconds;
        if (nowSeconds > heldUpSeconds + ASKING_SECONDS) {
            return null;
        }
        List<Vector> start = new ArrayList<>(List.of(way.get(0).rounded(2)));
        double leftMetres = WAY_METRES;
        for (int index = 1; index < way.size() && leftMetres > 0; index++) {
            Vector leg = way.get(index).minus(way.get(index - 1));
            Vector end = way.get(index - 1).plusScaled(Math.min(leg.norm(), leftMetres), leg.unit());
            leftMetres -= leg.norm();
            if (index % 3 == 0 || leftMetres <= 0 || index == way.size() - 1) {
                start.add(end.rounded(2));
            }
        }
        return new Intent.WayRequest(start, passingPlace == null ? id : rank + " +");
    }
}
