package covey.motion;

import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Something to keep clear of, relative to this robot and along the fleet's axes.
 *
 * @param keepMetres the least distance between centres, margins included
 * @param wantedWay the way to its goal, if it is blocked and asks for room
 */
record Obstacle(
        Vector offset,
        Vector velocity,
        double keepMetres,
        @Nullable Vector wantedWay) {
    boolean isMoving() {
        return velocity.norm() > 0.02;
    }

    /** How long until we are within the radius of it, if we move at this velocity and it keeps its own. */
    double secondsToReach(double velocityX, double velocityY, double radiusMetres) {
        double closing = velocityX * offset.x() + velocityY * offset.y();
        if (closing <= 0) {
            return Double.POSITIVE_INFINITY;
        }
        double squaredSpeed = velocityX * velocityX + velocityY * velocityY;
        double discriminant = closing * closing - squaredSpeed * (offset.dot(offset) - radiusMetres * radiusMetres);
        return discriminant <= 0
                ? Double.POSITIVE_INFINITY
                : Math.max(0, (closing - Math.sqrt(discriminant)) / squaredSpeed);
    }
}
