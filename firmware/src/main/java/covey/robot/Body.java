package covey.robot;

import covey.device.DriveCommand;
import covey.device.Readings;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.fleet.RobotConfig;
import covey.fleet.Tuning;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Message;
import covey.message.Stamp;
import covey.message.UnlistedObstacles;
import covey.motion.Manoeuvre;
import covey.motion.NavigationState;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All in which the paper's point and a planar robot differ. Which of the two a robot is, is chosen here, and nothing else in the core asks. A default is for a body that lacks that part. */
interface Body {
    static Body of(RobotConfig config) {
        return config.rules().hasWheels() ? new PlanarBody(config) : new PointBody(config);
    }

    /** The body's part of a robot's health. */
    record Health(
            @Nullable String sensorFault,
            @Nullable List<String> selfTest,
            @Nullable Double framesPerSecond,
            @Nullable List<String> sees,
            @Nullable UnlistedObstacles unlisted) {}

    /** How often {@link #steer} must be called, whatever else happens. */
    double periodSeconds();

    /** Takes every step's readings, before anything else does. It gives them back, less any motion that it knows it did not make. */
    Readings take(Readings readings, double nowSeconds);

    /** The operator's order to forget the obstacles that robots have run into. */
    default void forgetUnlisted(Stamp order) {}

    /** Whether it has run into something, and has yet to come to rest. */
    default boolean isPushing() {
        return false;
    }

    /** Whether its odometry has yet to tell of some motion, which no sighting may correct for first. */
    default boolean isOdometryStale(double nowSeconds) {
        return false;
    }

    /** Why it may not drive, if a sensor that it needs has been silent too long. */
    default @Nullable String sensorFault(double nowSeconds) {
        return null;
    }

    default @Nullable String selfTestFailure() {
        return null;
    }

    default void see(List<StampedSighting> frame) {}

    default void see(StampedScan scan) {}

    default void retune(Tuning tuning) {}

    /** False if the announcement does not fit this fleet. */
    default boolean hear(Announcement announcement) {
        return false;
    }

    /** Another robot is lost, and would be helped by being seen. */
    default void seek(String lostPeer, double nowSeconds) {}

    /** The share of its exchanges that it should begin, given how long a lease takes to come. */
    default double exchangeShare(double roundTripSeconds) {
        return 1;
    }

    /** It has done its half of an exchange, which it entered at this position. The place is absent unless it may make for one. */
    void noteExchange(Vector before, @Nullable Vector place);

    /** Whether a command is waiting that cannot wait for the next period. */
    default boolean isUrgent() {
        return false;
    }

    DriveCommand steer(Manoeuvre manoeuvre, NavigationState where, List<Message> outbox);

    /** In place of {@link #steer}, during a self-test. Null while the base is to be told nothing. */
    default @Nullable DriveCommand test(String run, NavigationState where, List<Message> outbox) {
        return steer(new Manoeuvre.Halt(), where, outbox);
    }

    /** The estimate, with any movement that is certain to be made and is not yet measured. */
    default Estimate anticipate(Estimate estimate) {
        return estimate;
    }

    /** With no more digits than it is worth on the air. */
    default Estimate forReport(Estimate estimate) {
        return estimate;
    }

    Health health(double nowSeconds);

    /** What is in its way, once it has made no progress for ten seconds. */
    default @Nullable String obstruction() {
        return null;
    }

    /** The topic filters for the announcements that it needs. */
    default Set<String> subscriptions() {
        return Set.of();
    }

    /** Whether a reference track can be fitted to its inputs. */
    default boolean hasTrack() {
        return false;
    }
}
