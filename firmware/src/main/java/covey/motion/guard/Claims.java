package covey.motion.guard;

import covey.geometry.Vector;
import covey.motion.base.Twist;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** This robot's claims on the floor, the newest last. Near another robot, it may use only what that one has acknowledged and it has not given up since. */
public final class Claims {
    /** On a full channel, round trips grow. Spacing claims by them drains the queue before any lease is late. */
    public static final double ROUND_TRIPS_APART = 8;

    private static final int MOST_KEPT = 16;

    private record Numbered(long seq, Triangle region) {}

    private final Deque<Numbered> claims = new ArrayDeque<>();

    public boolean isEmpty() {
        return claims.isEmpty();
    }

    public void clear() {
        claims.clear();
    }

    long seq() {
        return claims.getLast().seq;
    }

    public Triangle latest() {
        return claims.getLast().region;
    }

    /** Makes a new claim, unless the robot could not halt within it. It is numbered by the millisecond, so that an acknowledgement meant for an earlier boot is unlikely to fit. */
    public boolean claim(Triangle region, Guard guard, double nowSeconds) {
        if (!claims.isEmpty() && !guard.haltsOn(region::holds)) {
            return false;
        }
        claims.add(new Numbered(Math.max(claims.isEmpty() ? 0 : seq() + 1, (long) (1000 * nowSeconds)), region));
        if (claims.size() > MOST_KEPT) {
            claims.remove();
        }
        return true;
    }

    /** Gives up the floor behind, unless the twist that is in force needs it. */
    public void advanceTo(Vector position, Guard guard, Twist twist) {
        Triangle shorter = new Triangle(position, latest().tip(), latest().otherTip());
        if (!latest().isPoint() && guard.haltsOn(shorter::holds) && guard.isSafe(twist, shorter::holds)) {
            claims.add(new Numbered(claims.removeLast().seq, shorter));
        }
    }

    /** The floor that is this robot's to use. */
    public Floor granted(List<Neighbour> neighbours) {
        Triangle latest = latest();
        double reachMetres =
                latest.farthestMetres(latest.origin()) + Margins.TRACKING_METRES + Margins.ACKNOWLEDGED_METRES;
        List<Neighbour> behind = new ArrayList<>();
        for (Neighbour other : neighbours) {
            if (other.acknowledged != seq()
                    && !other.standing
                    && !other.isBeyond(latest.origin().x(), latest.origin().y(), reachMetres)) {
                behind.add(other);
            }
        }
        return (x, y) -> {
            if (!latest.holds(x, y)) {
                return false;
            }
            for (Neighbour other : behind) {
                if (!other.isBeyond(x, y, Margins.ACKNOWLEDGED_METRES)
                        && other.predicted.metresTo(x, y) < other.keepMetres + Margins.ACKNOWLEDGED_METRES
                        && !hasHeldSince(other.acknowledged, x, y)) {
                    return false;
                }
            }
            return true;
        };
    }

    private boolean hasHeldSince(long seq, double x, double y) {
        for (Iterator<Numbered> back = claims.descendingIterator(); back.hasNext(); ) {
            Numbered claim = back.next();
            if (!claim.region.holds(x, y)) {
                return false;
            }
            if (claim.seq == seq) {
                return true;
            }
        }
        return false;
    }

    /** Whether it would like this neighbour's acknowledgement, which also tells it how much that one has given up. */
    boolean awaits(Neighbour other) {
        Triangle own = latest();
        double nearMetres = Margins.ACKNOWLEDGED_METRES + 2 * Margins.TRACKING_METRES;
        return other.acknowledged != seq()
                && !other.standing
                && !own.isPoint()
                && !other.isBeyond(own.origin().x(), own.origin().y(), own.farthestMetres(own.origin()) + nearMetres)
                && other.predicted.metresTo(own) < other.keepMetres + nearMetres;
    }
}
