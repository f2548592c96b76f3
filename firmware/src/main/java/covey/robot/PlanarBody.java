package covey.robot;

import covey.device.DriveCommand;
import covey.device.Motion;
import covey.device.Readings;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.fleet.RobotConfig;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Message;
import covey.message.Stamp;
import covey.motion.Manoeuvre;
import covey.motion.NavigationState;
import covey.motion.WheelPilot;
import covey.motion.base.Twist;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A robot on a floor, with a hull, motors, and sensors that can fall silent. */
final class PlanarBody implements Body {
    /** A lease that takes longer than this has waited for the channel. */
    private static final double CONGESTED_SECONDS = 0.06;

    private final WheelPilot pilot;
    private final SensorWatch sensors;
    private final SelfTest selfTest;
    private @Nullable String blockedBy;

    PlanarBody(RobotConfig config) {
        pilot = new WheelPilot(config);
        sensors = new SensorWatch(config.rules());
        selfTest = new SelfTest(config, pilot.stopping());
    }

    @Override
    public double periodSeconds() {
        return WheelPilot.PERIOD_SECONDS;
    }

    @Override
    public Readings take(Readings readings, double nowSeconds) {
        sensors.take(readings, nowSeconds);
        selfTest.take(readings);
        Motion counted = readings.motion();
        double unmadeMetres = counted == null ? 0 : pilot.takeUnmadeMetres();
        // A hull may have slid along what it pushed, so only half of the distance is surely false.
        return counted == null || unmadeMetres == 0
                ? readings
                : readings.withMotion(new Motion(
                        counted.pathMetres().minus(Vector.of(unmadeMetres, 0)),
                        counted.turnRadians(),
                        Math.abs(unmadeMetres) / 2));
    }

    @Override
    public boolean isPushing() {
        return pilot.isPushing();
    }

    @Override
    public void forgetUnlisted(Stamp order) {
        pilot.forgetUnlisted(order);
    }

    @Override
    public boolean isOdometryStale(double nowSeconds) {
        return sensors.isOdometryStale(nowSeconds);
    }

    @Override
    public @Nullable String sensorFault(double nowSeconds) {
        return sensors.fault(nowSeconds);
    }

    @Override
    public @Nullable String selfTestFailure() {
        return selfTest.failure();
    }

    @Override
    public void see(List<StampedSighting> frame) {
        pilot.see(frame);
    }

    @Override
    public void see(StampedScan scan) {
        pilot.see(scan);
    }

    @Override
    public boolean hear(Announcement announcement) {
        return pilot.hear(announcement);
    }

    @Override
    public void seek(String lostPeer, double nowSeconds) {
        pilot.seek(lostPeer, nowSeconds);
    }

    /** Leases share the channel, and matter more. */
    @Override
    public double exchangeShare(double roundTripSeconds) {
        return Math.min(1, CONGESTED_SECONDS / roundTripSeconds);
    }

    @Override
    public void noteExchange(Vector before, @Nullable Vector place) {
        pilot.noteExchange();
    }

    @Override
    public DriveCommand steer(Manoeuvre manoeuvre, NavigationState where, List<Message> outbox) {
        selfTest.interrupt();
        DriveCommand command =
                pilot.steer(isOdometryStale(where.nowSeconds()) ? new Manoeuvre.Halt() : manoeuvre, where, outbox);
        blockedBy = pilot.obstruction();
        return command;
    }

    @Override
    public @Nullable DriveCommand test(String run, NavigationState where, List<Message> outbox) {
        Twist twist = selfTest.twist(run, where.nowSeconds());
        DriveCommand command = pilot.steer(new Manoeuvre.Test(twist == null ? Twist.STILL : twist), where, outbox);
        if (pilot.obstruction() != null) {
            selfTest.abandon(pilot.obstruction());
        }
        blockedBy = null;
        return twist == null ? null : command;
    }

    @Override
    public Estimate forReport(Estimate estimate) {
        return estimate.rounded();
    }

    @Override
    public Health health(double nowSeconds) {
        return new Health(
                sensors.anyFault(nowSeconds),
                selfTest.findings(),
                sensors.framesPerSecond(),
                sensors.seen(nowSeconds),
                pilot.unlisted().unlessEmpty());
    }

    @Override
    public @Nullable String obstruction() {
        return blockedBy;
    }

    @Override
    public Set<String> subscriptions() {
        return pilot.subscriptions();
    }

    @Override
    public boolean hasTrack() {
        return true;
    }
}
