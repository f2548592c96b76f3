package covey.ros;

import covey.device.Drive;
import covey.device.DriveCommand;
import covey.device.EstimateDisplay;
import covey.device.Motion;
import covey.device.Odometer;
import covey.device.SelfDiagnosing;
import covey.fleet.HardwareConfig;
import covey.geometry.Matrix;
import covey.link.LiveLoop;
import covey.message.Estimate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The wheels of a ROS 2 base. They are driven only while the watchdog could stop them. */
final class RosBase implements Drive, Odometer, SelfDiagnosing, EstimateDisplay {

    private final VelocityTopic velocity;
    private final WatchdogProcess watchdog;
    private final ContinuousOdometry odometry = new ContinuousOdometry(LiveLoop.monotonicClock());
    private final Subscription subscription;
    private final RosNode.Publisher poses;

    /** An earlier life may have left the base moving, so this one begins by stopping it. */
    private long movedNanos = System.nanoTime();

    private @Nullable String unfit = "the base has not been found";

    RosBase(RosNode node, HardwareConfig.Ros2 spec) {

        velocity = new VelocityTopic(node, spec.topic("cmd_vel"), spec.stamped());
        watchdog = new WatchdogProcess(spec);
        subscription = node.subscribe(
                spec.topic("odom"), RosType.ODOMETRY, message -> odometry.take(message.pose(), message.stampSeconds()));
        // RViz runs on another computer.
        poses = (spec.remote() ? node : new RosNode(spec.domain()))
                .advertise(spec.topic("covey/pose"), RosType.POSE_WITH_COVARIANCE);
    }

    @Override
    public synchronized void command(double nowSeconds, DriveCommand command) {
        if (command instanceof DriveCommand.Velocity twist && watchdog.announce(true)) {
            movedNanos = System.nanoTime();
            velocity.send(twist.speed(), twist.turnRate());
        } else if (System.nanoTime() - movedNanos < BaseWatchdog.ZEROS_NANOS) {
            velocity.send(0, 0);
            watchdog.announce(false);
        }
    }

    /** Silent while the base cannot be driven safely, which keeps the robot from driving. */
    @Override
    public synchronized @Nullable Motion read(double nowSeconds) {
        String before = unfit;
        unfit = velocity.trouble();
        if (unfit == null && subscription.isContested()) {
            unfit = "its odometry may be another base's";
        }
        if (unfit == null && !watchdog.isReady()) {
            unfit = "the watchdog that stops the base is not ready";
        }
        movedNanos = before == null || unfit != null ? movedNanos : System.nanoTime();
        return unfit == null ? odometry.read(nowSeconds) : null;
    }

    @Override
    public synchronized @Nullable String trouble() {
        String silence = subscription.trouble();
        return silence == null ? unfit : unfit == null ? silence : unfit + "; " + silence;
    }

    /** ROS orders a covariance x, y, z, roll, pitch and yaw, row by row. */
    @Override
    public void show(Estimate estimate) {
        double[] covariance = new double[36];
        Matrix own = estimate.covariance();
        for (int entry = 0; own != null && entry < 4; entry++) {
            covariance[6 * (entry / 2) + entry % 2] = own.get(entry / 2, entry % 2);
        }
        covariance[35] = Math.pow(Objects.requireNonNullElse(estimate.headingStdRadians(), 0.0), 2);
        double half = estimate.headingRadians() / 2;
        poses.publish(DdsSample.blank(RosType.POSE_WITH_COVARIANCE)
                .stamped("map")
                .with("position", estimate.position().x(), estimate.position().y())
                .with("orientation", 0, 0, Math.sin(half), Math.cos(half))
                .with("covariance", covariance));
    }
}
