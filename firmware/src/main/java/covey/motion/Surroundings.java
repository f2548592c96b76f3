package covey.motion;

import covey.fleet.Arena;
import covey.fleet.Chassis;
import covey.fleet.Rules;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;

/** The obstacles and walls at one moment, and what they allow. */
final class Surroundings {
    /** Paths are planned this much wider than the brakes insist on. */
    private static final double COMFORT_METRES = 0.03;

    private static final double MOST_WALL_DOUBT_METRES = 0.06;

    private record Wall(Vector outward, double gapMetres) {}

    private final Chassis chassis;
    private final List<Obstacle> obstacles;
    private final List<Obstacle> rolledTo = new ArrayList<>();
    private final List<Wall> walls;

    Surroundings(Rules rules, Vector position, double stdMetres, List<Obstacle> obstacles) {
        chassis = rules.chassis();
        this.obstacles = obstacles;
        for (Obstacle obstacle : obstacles) {
            for (int half = 1;
                    half <= 2
                            && obstacle.isMoving()
                            && obstacle.offset().norm()
                                    < 2 * chassis.topSpeed() * chassis.rollSeconds() + obstacle.keepMetres();
                    half++) {
                rolledTo.add(new Obstacle(
                        obstacle.offset().plusScaled(half * chassis.rollSeconds() / 2, obstacle.velocity()),
                        obstacle.velocity(),
                        chassis.diameterMetres() + 0.03,
                        null));
            }
        }
        Arena arena = rules.arena();
        double keep = chassis.diameterMetres() / 2 + 0.03 + Math.min(MOST_WALL_DOUBT_METRES, 2 * stdMetres);
        walls = arena == null
                ? List.of()
                : List.of(
                        new Wall(Vector.of(1, 0), arena.maxX() - position.x() - keep),
                                new Wall(Vector.of(-1, 0), position.x() - arena.minX() - keep),
                        new Wall(Vector.of(0, 1), arena.maxY() - position.y() - keep),
                                new Wall(Vector.of(0, -1), position.y() - arena.minY() - keep));
    }

    List<Obstacle> obstacles() {
        return obstacles;
    }

    /** How far the robot would get along a unit vector, at top speed, with the others holding their courses. */
    double freeMetres(Vector way, double limitMetres) {
        double speed = chassis.topSpeed();
        double free = Math.min(limitMetres, metresToWall(way));
        for (Obstacle obstacle : obstacles) {
            double radius = obstacle.keepMetres() + COMFORT_METRES;
            free = Math.min(
                    free,
                    speed
                            * obstacle.secondsToReach(
                                    speed * way.x() - obstacle.velocity().x(),
                                    speed * way.y() - obstacle.velocity().y(),
                                    radius));
        }
        return free;
    }

    /** The fastest that it may drive along a unit vector, and still brake within its share of every gap. */
    double brakingSpeed(Vector way) {
        double brakingSeconds = chassis.topSpeed() / (2 * chassis.acceleration()) + chassis.lagSeconds() + 0.2;
        double speed = Math.min(chassis.topSpeed(), metresToWall(way) / brakingSeconds);
        for (Obstacle obstacle : obstacles) {
            double distance = obstacle.offset().norm();
            double approach = obstacle.offset().dot(way) / distance;
            if (approach > 0) {
                double share = obstacle.velocity().dot(obstacle.offset()) < -0.02 * distance ? 0.5 : 1;
                speed = Math.min(
                        speed, share * Math.max(0, distance - obstacle.keepMetres()) / brakingSeconds / approach);
            }
        }
        return speed;
    }

    /** The fastest at which, if its firmware died, it could roll on along a unit vector: clear of the others, and of where they would roll if theirs did. */
    double rollingSpeed(Vector way) {
        double metres = metresToWall(way) + 0.03;
        for (Obstacle obstacle : obstacles) {
            metres = Math.min(metres, obstacle.secondsToReach(way.x(), way.y(), obstacle.keepMetres() - 0.015));
        }
        for (Obstacle place : rolledTo) {
            metres = Math.min(metres, place.secondsToReach(way.x(), way.y(), place.keepMetres()));
        }
        return metres / chassis.rollSeconds();
    }

    private double metresToWall(Vector way) {
        double metres = Double.POSITIVE_INFINITY;
        for (Wall wall : walls) {
            double approach = wall.outward.dot(way);
            if (approach > 0) {
                metres = Math.min(metres, Math.max(0, wall.gapMetres) / approach);
            }
        }
        return metres;
    }
}
