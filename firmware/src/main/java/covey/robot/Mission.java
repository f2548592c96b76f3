package covey.robot;

import covey.fleet.Rules;
import covey.geometry.Vector;
import covey.message.Goal;
import covey.message.Lease;
import covey.message.Orders;
import covey.message.Stamp;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The station's newest word: orders, the goal, and the lease to move. */
final class Mission {
    private final Rules rules;
    private final String boot;
    private @Nullable Orders orders;
    private @Nullable Goal goal;
    private @Nullable Lease lease;
    private double leaseHeardSeconds;
    private boolean joinedLate;

    Mission(Rules rules, String boot) {
        this.rules = rules;
        this.boot = boot;
    }

    /** Each {@code take} returns whether the message fits this fleet. One that is merely old fits, and does nothing. */
    boolean take(Orders heard) {
        // An emergency stop is obeyed whatever else is wrong with its message.
        if (heard.stamp().isAfter(ordersStamp())) {
            joinedLate = heard.run() != null
                    && (orders == null || (joinedLate && heard.run().equals(orders.run())));
            // A lease from an earlier run has not expired, so much as lapsed.
            lease = orders != null && orders.run() == null ? null : lease;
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
        if (heard.boot().equals(boot)
                && heard.timeSeconds() <= nowSeconds
                && (lease == null || heard.timeSeconds() > lease.timeSeconds())) {
            lease = heard;
            leaseHeardSeconds = nowSeconds;
        }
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

    double leaseExpirySeconds() {
        return lease == null
                ? Double.NEGATIVE_INFINITY
                : lease.timeSeconds() + rules.safety().leaseSeconds();
    }

    /** Where this robot's place is at a time near the present. */
    @Nullable
    Vector placeAt(double timeSeconds) {
        if (goal == null || goal.route() == null) {
            return null;
        }
        if (lease == null || lease.travelledSeconds() <= 0 || !goal.stamp().equals(lease.goalStamp())) {
            return goal.route().at(0);
        }
        return goal.route().at(lease.travelledSeconds() + timeSeconds - leaseHeardSeconds);
    }

    /** The start in force, if it is for a self-test. */
    @Nullable
    String selfTestRun() {
        return orders != null && rules.hasWheels() && Objects.equals(orders.selfTest(), true) ? orders.run() : null;
    }
}
