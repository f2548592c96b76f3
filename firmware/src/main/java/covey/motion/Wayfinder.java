package covey.motion;

import covey.fleet.Chassis;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Picks the free direction nearest to the goal's. Everyone prefers to pass on the right, which turns a crowd into a
 * roundabout; a robot keeps to the side that it chose, which takes it round any cluster.
 */
final class Wayfinder {
    private static final int STEPS_EACH_SIDE = 18;
    private static final double STEP_RADIANS = Math.PI / STEPS_EACH_SIDE;
    private static final List<Rotation> TURNS = IntStream.rangeClosed(0, STEPS_EACH_SIDE)
            .mapToObj(step -> Rotation.ofRadians(step * STEP_RADIANS))
            .toList();
    /** Costs are in radians of detour. */
    private static final double LEFT_COST = 0.3;

    private static final double SWITCH_COST = 1.2;
    private static final double BLOCKED_COST = 3.5;
    private static final double PROGRESS_METRES = 0.03;
    private static final double BLOCKED_SECONDS = 3;
    private static final double GIVE_UP_SECONDS = 8;

    private final double sightMetres;
    /** 1 while passing with the goal on its right, -1 on its left, 0 on a straight run. */
    private int side;

    private double nearestMetres = Double.POSITIVE_INFINITY;
    private double progressSeconds;
    private double switchedSeconds;

    Wayfinder(Chassis chassis) {
        sightMetres = chassis.diameterMetres() + chassis.topSpeed();
    }

    Vector choose(Vector toGoal, Surroundings surroundings, double nowSeconds) {
        trackProgress(toGoal.norm(), nowSeconds);
        Vector straight = toGoal.unit();
        double needMetres = Math.min(sightMetres, toGoal.norm());
        Vector best = straight;
        int bestSide = 0;
        double bestCost = BLOCKED_COST * (1 - surroundings.freeMetres(straight, needMetres) / needMetres);
        for (int step = 1; step <= STEPS_EACH_SIDE && step * STEP_RADIANS < bestCost; step++) {
            for (int tried = -1; tried <= 1; tried += 2) {
                Vector way = (tried > 0 ? TURNS.get(step) : TURNS.get(step).inverse()).rotate(straight);
                double cost = step * STEP_RADIANS
                        + (side == -tried ? SWITCH_COST : side == 0 && tried > 0 ? LEFT_COST : 0)
                        + BLOCKED_COST * (1 - surroundings.freeMetres(way, needMetres) / needMetres);
                if (cost < bestCost) {
                    bestCost = cost;
                    best = way;
                    bestSide = tried;
                }
            }
        }
        side = bestSide;
        return best;
    }

    private void trackProgress(double metres, double nowSeconds) {
        if (metres < nearestMetres - PROGRESS_METRES) {
            nearestMetres = metres;
            progressSeconds = nowSeconds;
        }
        if (nowSeconds - Math.max(progressSeconds, switchedSeconds) > GIVE_UP_SECONDS) {
            side = -side;
            switchedSeconds = nowSeconds;
        }
    }

    boolean isBlocked(double nowSeconds) {
        return nearestMetres < Double.POSITIVE_INFINITY && nowSeconds - progressSeconds > BLOCKED_SECONDS;
    }

    /** The journey is over, or has a new end. */
    void reset() {
        side = 0;
        nearestMetres = Double.POSITIVE_INFINITY;
    }
}
