package covey.motion.route;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.motion.base.Stopping;
import covey.motion.guard.Claims;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Margins;
import covey.motion.guard.Triangle;
import org.jspecify.annotations.Nullable;

/** Chooses the floor to claim: enough to keep going, and no more than leaves others their way. Each new claim costs messages. */
public final class ClaimPlanner {
    /** A claim is for this much driving besides the roll after a death, and is renewed when less than the second is left. */
    private static final double AHEAD_SECONDS = 1;

    private static final double RESERVE_SECONDS = 0.35;
    private static final double LEAST_GAP_SECONDS = 0.09;

    /** A claim that others cut short is tried again this often, or sooner if it would gain this share of its length. */
    private static final double POLL_SECONDS = 0.5;

    private static final double WORTHWHILE_SHARE = 0.35;

    /** Slower than this, in m/s, a robot has stopped. */
    private static final double STOPPED_SPEED = 0.01;

    private final Stopping base;

    public ClaimPlanner(Stopping base) {
        this.base = base;
    }

    /** The claim to make in place of one that has been held for so long. Null if that one will do. */
    public @Nullable Triangle next(
            Triangle held,
            double heldSeconds,
            double roundTripSeconds,
            Pose pose,
            double speed,
            Vector wanted,
            FreeSpace space) {
        Vector at = pose.position().rounded(3);
        if (wanted.norm() == 0) {
            return speed < STOPPED_SPEED && !(held.isPoint() && held.holds(at.x(), at.y())) ? Triangle.at(at) : null;
        }
        if (heldSeconds < Math.max(LEAST_GAP_SECONDS, Claims.ROUND_TRIPS_APART * roundTripSeconds)) {
            return null;
        }
        Vector way = wanted.unit();
        Vector facing = pose.heading().direction();
        boolean aligned = facing.dot(way) > StrictMath.cos(Steering.DRIVING_RADIANS);
        double rollMetres = base.rollMetres(wanted.norm());
        Vector needed = at.plusScaled(rollMetres + RESERVE_SECONDS * wanted.norm(), way);
        Vector ahead = at.plusScaled(aligned ? rollMetres : base.rollMetres(speed), facing);
        // Floor that it has turned away from, or cannot use, may be what another is waiting for.
        boolean wasteful =
                heldSeconds > POLL_SECONDS / 2 && (speed < wanted.norm() / 3 || isWideNearOthers(held, needed, space));
        if (!wasteful && held.holds(needed.x(), needed.y()) && held.holds(ahead.x(), ahead.y())) {
            return null;
        }
        double metres = rollMetres + AHEAD_SECONDS * wanted.norm();
        double aheadMetres = Math.max(
                Math.max(base.rollMetres(speed) / 2, base.brakingMetres(speed)),
                space.freeMetres(at, facing, aligned ? metres : base.rollMetres(speed)));
        Triangle next = new Triangle(
                at,
                at.plusScaled(space.freeMetres(at, way, metres), way).rounded(3),
                at.plusScaled(aheadMetres, facing).rounded(3));
        double grantedMetres = next.tip().distanceTo(at);
        boolean worthwhile = (held.isPoint() && !next.isPoint())
                || (wasteful && next.metresTo(held.otherTip()) > 2 * Margins.TRACKING_METRES)
                || heldSeconds > pollSeconds(grantedMetres / metres, speed)
                || held.extended(wanted).metresToTips(next) > 2 * Margins.TRACKING_METRES
                || held.metresToTips(next) > Math.max(0.03, WORTHWHILE_SHARE * grantedMetres);
        return worthwhile ? next : null;
    }

    private static boolean isWideNearOthers(Triangle held, Vector needed, FreeSpace space) {
        Vector tip = held.otherTip();
        return new Triangle(held.origin(), held.tip(), needed).metresTo(tip) > 4 * Margins.TRACKING_METRES
                && space.neighbours.stream()
                        .anyMatch(other -> !other.isParked()
                                && other.predicted.metresTo(tip) < other.keepMetres + Margins.UNANNOUNCED_METRES);
    }

    /** A robot that follows another closely gains by asking often. One that has room, or is at a standstill, does not. */
    private static double pollSeconds(double grantedShare, double speed) {
        return POLL_SECONDS
                * (speed < 2 * STOPPED_SPEED
                        ? 0.6
                        : Math.max(0.2, Math.min(1, 2 * grantedShare * grantedShare * grantedShare + 0.1)));
    }
}
