package covey.message;

import com.fasterxml.jackson.annotation.JsonIgnore;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a robot is and where it is going, for those near it to keep clear.
 *
 * @param cell the square of the floor whose listeners get this, or {@code to_} and the id of one robot
 * @param blockedFrom its place, if it cannot get there, so that parked robots make way
 * @param claim absent only in the oldest robot logs
 * @param unlisted the obstacles that it has learnt of, if any; only in what all nearby are told
 * @param turret only where robots sight each other by lidar
 */
public record Announcement(
        String robot,
        String cell,
        double timeSeconds,
        Vector position,
        Vector velocity,
        double stdMetres,
        @Nullable Vector blockedFrom,
        @Nullable Claim claim,
        @Nullable UnlistedObstacles unlisted,
        @Nullable Turret turret)
        implements Message {

    @Override
    public String topic() {
        return "robot/" + robot + "/near/" + cell;
    }

    /** Whether each of its points has two coordinates. */
    @JsonIgnore
    public boolean isPlanar() {
        boolean planar = position.dimension() == 2
                && velocity.dimension() == 2
                && (turret == null || (turret.at.dimension() == 2 && turret.offset.dimension() == 2));
        return claim == null
                ? planar
                : planar
                        && claim.tip.dimension() == 2
                        && claim.otherTip.dimension() == 2
                        && (claim.bound == null || claim.bound.dimension() == 2)
                        && (claim.way == null || claim.way.stream().allMatch(point -> point.dimension() == 2));
    }

    @Override
    public boolean wakes() {
        return false;
    }

    /**
     * The floor that the robot keeps to, even if its firmware dies: the triangle of its position and two tips.
     *
     * @param seq rises whenever the tips change
     * @param bound the point that it is making for; absent while it is parked
     * @param samples of its position's error, from which a neighbour works out the uncertainty between the two
     * @param acks the latest {@code seq} that it has heard from those who asked
     * @param asks those whose acknowledgement it awaits
     * @param way the path that it wants cleared
     * @param rank whose turn that is: the lower goes first
     */
    public record Claim(
            long seq,
            Vector tip,
            Vector otherTip,
            double radiusMetres,
            @Nullable Vector bound,
            @Nullable PackedMatrix samples,
            @Nullable Map<String, Long> acks,
            @Nullable List<String> asks,
            @Nullable List<Vector> way,
            @Nullable String rank) {}

    /** What another's lidar sees of the robot: where that is, and its offset from the robot's centre, both along the fleet's axes. */
    public record Turret(Vector at, Vector offset, double diameterMetres) {}
}
