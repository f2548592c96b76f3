package covey.robot;

import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Route;
import covey.geometry.Vector;
import covey.message.Goal;
import covey.message.Lease;
import covey.message.Orders;
import covey.message.Stamp;
import covey.motion.guard.NearbyRobots;
import covey.motion.route.Destination;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The station's newest messages: orders, the goal, and the lease to move. */
final class StationOrders {
    private final Rules rules;
    private final Set<String> filters;
    private final LeaseCheck lease;
    private @Nullable Orders orders;
    private @Nullable Goal goal;

    private boolean joinedLate;

    StationOrders(RobotConfig config, String boot) {
        rules = config.rules();
        String id = config.id();
        filters = Collections.unmodifiableSet(new TreeSet<>(List.of(
                "robot/+/request/" + id,
                "robot/+/reply/" + id,
                "station/orders",
                "station/goal/" + id,
                "station/lease/" + id)));
        lease = new LeaseCheck(boot, rules.safety().leaseSeconds());
    }

    /** Each {@code take} returns whether the message fits this fleet. One that is merely old fits, and does nothing. */
    boolean take(Orders heard) {
        // An emergency stop is obeyed whatever else is wrong with its message.
        if (heard.stamp().isAfter(ordersStamp())) {
            joinedLate = heard.run() != null
                    && (orders == null || (joinedLate && heard.run().equals(orders.run())));
            // A lease from an earlier run has not expired, so much as lapsed.
            if (orders != null && orders.run() == null) {
                lease.clear();
            }
            orders = heard;
        }
        return heard.leader() == null || heard.leader().dimension() == rules.dimension();
    }

    boolean take(Goal heard) {
        if (heard.route() != null && heard.route().at(0).dimension() != rules.dimension()) {
            return false;
        }
        if (heard.stamp().isAfter(goalStamp())) {
            goal = heard;
        }
        return true;
    }

    boolean take(Lease heard, double nowSeconds) {
        lease.take(heard, nowSeconds);
        return true;
    }

    @Nullable
    Orders orders() {
        return orders;
    }

    @Nullable
    Stamp ordersStamp() {
        return orders == null ? null : orders.stamp();
    }

    @Nullable
    Stamp goalStamp() {
        return goal == null ? null : goal.stamp();
    }

    /** Whether this run was already on when the robot came up, as after a reboot in the field. */
    boolean joinedLate() {
        return joinedLate;
    }

    NearbyRobots nearbyRobots() {
        return lease.nearbyRobots();
    }

    /** The velocity that it has been given from outside, which is zero once that has run out. Null while its own law holds. */
    @Nullable
    Vector steeredVelocity(double nowSeconds) {
        Lease.Steer steer = lease.steer();
        return steer == null
                ? null
                : nowSeconds < steer.untilSeconds() && steer.velocity().dimension() == rules.dimension()
                        ? steer.velocity()
                        : Vector.zero(rules.dimension());
    }

    /** Null if it has no place, or is being steered. */
    @Nullable
    Destination destination(double nowSeconds) {
        Goal now = goal;
        Route route = now == null || lease.steer() != null ? null : now.route();
        return now == null || route == null
                ? null
                : new Destination(
                        ahead -> route.at(lease.travelledSeconds(now.stamp(), nowSeconds + ahead)),
                        ahead -> route.at(lease.travelledSeconds(now.stamp(), nowSeconds) + ahead),
                        false);
    }

    double roundTripSeconds() {
        return lease.roundTripSeconds();
    }

    LeaseCheck.Permission permission(double nowSeconds) {
        return lease.permission(nowSeconds);
    }

    boolean isHeld() {
        return lease.holds();
    }

    double leaseExpirySeconds() {
        return lease.expirySeconds();
    }

    /** The topics that every robot listens to. */
    Set<String> filters() {
        return filters;
    }

    boolean sendsHome() {
        return orders != null && orders.sendsHome();
    }
}
