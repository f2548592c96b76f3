package covey.motion.route;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Neighbour;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Steers round robots that move, by velocity obstacles. All prefer to pass on the right, which turns a crowd into a roundabout. */
final class Passing {
    private static final double STEP_RADIANS = Math.toRadians(12);
    private static final List<Rotation> TURNS = IntStream.rangeClosed(0, 9)
            .mapToObj(step -> Rotation.ofRadians(step * STEP_RADIANS))
            .toList();
    private static final double HORIZON_SECONDS = 2;
    private static final double COMFORT_METRES = 0.04;

    /** Costs are in radians of detour. */
    private static final double LEFT_COST = 0.6;

    private static final double SWITCH_COST = 0.4;
    private static final double COLLISION_COST = 2;

    /** It bears right by this much for each robot whose path it would meet, before either is in the other's way. */
    private static final double SWERVE_RADIANS = 0.4;

    private static final double MOST_SWERVE_RADIANS = 1.2;

    private double swerveRadians;
    private int side;

    /** The unit vector to drive along, at this speed, so as to get to an aim that lies at this offset. */
    Vector choose(Vector from, Vector offset, double speed, FreeSpace space) {
        double wantedRadians = Math.min(MOST_SWERVE_RADIANS, SWERVE_RADIANS * conflicts(from, offset, space));
        swerveRadians += Math.max(-0.03, Math.min(0.1, wantedRadians - swerveRadians));
        Vector straight = Rotation.ofRadians(-swerveRadians * Math.min(1, offset.norm() / 0.6))
                .rotate(offset.unit());
        double seconds = Math.min(HORIZON_SECONDS, offset.norm() / speed + 0.3);
        double leastGapMetres =
                Math.min(space.spareMetres(), Math.min(space.toFixed(from), space.toFixed(from.plus(offset))) - 0.005);
        Vector best = straight;
        int bestSide = 0;
        double bestCost = COLLISION_COST
                * (1
                        - Math.min(
                                        secondsFree(from, straight, speed, seconds, space),
                                        swerveRadians == 0
                                                ? seconds
                                                : secondsToFixed(from, straight, speed, seconds, leastGapMetres, space))
                                / seconds);
        for (int step = 1; step < TURNS.size() && step * STEP_RADIANS < bestCost; step++) {
            for (int tried = -1; tried <= 1; tried += 2) {
                Vector way = (tried > 0 ? TURNS.get(step) : TURNS.get(step).inverse()).rotate(straight);
                double cost = step * STEP_RADIANS
                        + (side == -tried ? SWITCH_COST : 0)
                        + (tried > 0 && step * STEP_RADIANS > swerveRadians ? LEFT_COST : 0);
                if (cost < bestCost) {
                    double free = Math.min(
                            secondsFree(from, way, speed, seconds, space),
                            secondsToFixed(from, way, speed, seconds, leastGapMetres, space));
                    cost += COLLISION_COST * (1 - free / seconds);
                }
                if (cost < bestCost) {
                    bestCost = cost;
                    best = way;
                    bestSide = tried;
                }
            }
        }
        side = bestSide;
        return slide(from, best, offset.norm(), space);
    }

    /** At the edge of a margin the guard allows no step inwards, however slight, so the way is turned until it leads outwards. */
    private static Vector slide(Vector from, Vector way, double metres, FreeSpace space) {
        double gapMetres = space.toFixed(from);
        double aheadMetres = Math.min(2 * COMFORT_METRES, metres);
        for (int step = 0; step < 2 * TURNS.size() && gapMetres < COMFORT_METRES; step++) {
            Rotation turn = TURNS.get(step / 2);
            Vector turned = (step % 2 == 0 ? turn.inverse() : turn).rotate(way);
            if (DoubleStream.of(aheadMetres / 4, aheadMetres)
                    .allMatch(along ->
                            space.toFixed(from.plusScaled(along, turned)) > Math.min(0, gapMetres) + 0.12 * along)) {
                return turned;
            }
        }
        return way;
    }

    /** How many would come too near, if all went straight to where they are bound at one speed. */
    private static int conflicts(Vector from, Vector offset, FreeSpace space) {
        int count = 0;
        for (Neighbour other : space.neighbours) {
            Vector bound = other.standing ? null : other.claim.bound();
            if (bound != null) {
                Vector theirs = bound.minus(other.position);
                Vector apart = other.position.minus(from);
                Vector closing = offset.unit().minus(theirs.unit());
                double metres =
                        Math.min(Math.min(offset.norm(), theirs.norm()), apart.dot(closing) / closing.dot(closing));
                count += closing.norm() > 0.3
                                && metres > 0
                                && apart.plusScaled(-metres, closing).norm() < other.keepMetres + COMFORT_METRES
                        ? 1
                        : 0;
            }
        }
        return count;
    }

    /** Only the next hull's length or two counts, since a swerve is short. */
    private static double secondsToFixed(
            Vector from, Vector way, double speed, double limitSeconds, double leastGapMetres, FreeSpace space) {
        double reachMetres = Math.min(0.24, speed * limitSeconds);
        for (int step = 1; step <= 4; step++) {
            if (space.toFixed(from.plusScaled(reachMetres * step / 4, way)) < leastGapMetres) {
                return limitSeconds * (step - 1) / 4;
            }
        }
        return limitSeconds;
    }

    /** Until it would come too near to another, if each held its course. */
    private static double secondsFree(Vector from, Vector way, double speed, double limitSeconds, FreeSpace space) {
        double free = limitSeconds;
        for (Neighbour other : space.neighbours) {
            double offX = other.position.x() - from.x();
            double offY = other.position.y() - from.y();
            double velocityX = speed * way.x() - other.velocity.x();
            double velocityY = speed * way.y() - other.velocity.y();
            double closing = offX * velocityX + offY * velocityY;
            double squared = velocityX * velocityX + velocityY * velocityY;
            double radius = other.keepMetres + (other.isMoving() ? COMFORT_METRES : 0.01);
            double discriminant = closing * closing - squared * (offX * offX + offY * offY - radius * radius);
            // One that leads the way is followed, not overtaken.
            boolean leads = other.isMoving() && other.velocity.unit().dot(way) > 0.9;
            if (closing > 0 && discriminant > 0 && !leads) {
                free = Math.min(free, Math.max(0, (closing - Math.sqrt(discriminant)) / squared));
            }
        }
        return free;
    }
}
