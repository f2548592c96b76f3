package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.message.Lease;
import covey.message.Stamp;
import covey.motion.guard.NearbyRobots;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps the newest valid lease. It runs from the robot's own time that it echoes, so one that was held up arrives expired. */
final class LeaseCheck {
    /** What the lease allows at one moment. */
    enum Permission {
        NONE,
        EXPIRED,
        PAUSED,
        /** Others have yet to locate. */
        ON_THE_SPOT,
        FULL
    }

    private final String boot;
    private final double lengthSeconds;
    private @Nullable Lease lease;
    private double heardSeconds;
    private double roundTripSeconds;

    LeaseCheck(String boot, double lengthSeconds) {
        this.boot = boot;
        this.lengthSeconds = lengthSeconds;
    }

    /** Ignores one for another boot, from the future, or older than the last. */
    void take(Lease heard, double nowSeconds) {
        if (heard.boot().equals(boot)
                && heard.timeSeconds() <= nowSeconds
                && (lease == null || heard.timeSeconds() > lease.timeSeconds())) {
            lease = heard;
            heardSeconds = nowSeconds;
            roundTripSeconds += (Math.min(lengthSeconds, nowSeconds - heard.timeSeconds()) - roundTripSeconds) / 2;
        } else if (lease != null
                && heard.boot().equals(boot)
                && heard.timeSeconds() == lease.timeSeconds()
                && steerSeq(heard) > steerSeq(lease)) {
            lease = heard;
        }
    }

    Lease.@Nullable Steer steer() {
        return lease == null ? null : lease.steer();
    }

    double roundTripSeconds() {
        return roundTripSeconds;
    }

    void clear() {
        lease = null;
    }

    Permission permission(double nowSeconds) {
        if (lease == null || nowSeconds >= expirySeconds()) {
            return lease == null ? Permission.NONE : Permission.EXPIRED;
        }
        return Objects.equals(lease.paused(), true)
                ? Permission.PAUSED
                : Objects.equals(lease.hold(), true) ? Permission.ON_THE_SPOT : Permission.FULL;
    }

    /** Whether the newest lease, expired or not, kept robots on their spots. */
    boolean holds() {
        return lease != null && Objects.equals(lease.hold(), true);
    }

    NearbyRobots nearbyRobots() {
        return lease == null
                ? NearbyRobots.NONE
                : new NearbyRobots(
                        requireNonNullElse(lease.standing(), List.of()), requireNonNullElse(lease.near(), List.of()));
    }

    /** Minus infinity without a lease. */
    double expirySeconds() {
        return lease == null ? Double.NEGATIVE_INFINITY : lease.timeSeconds() + lengthSeconds;
    }

    /** How long this goal has been travelling along its route, at a time near the present. */
    double travelledSeconds(Stamp goal, double timeSeconds) {
        return lease == null || lease.travelledSeconds() <= 0 || !goal.equals(lease.goalStamp())
                ? 0
                : lease.travelledSeconds() + requireNonNullElse(lease.pace(), 1.0) * (timeSeconds - heardSeconds);
    }

    private static long steerSeq(Lease of) {
        return of.steer() == null ? Long.MIN_VALUE : of.steer().seq();
    }
}
