package covey.ros;

import covey.device.HeadingSensor;
import covey.device.Tilt;
import covey.geometry.Quaternions;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A heading from {@code imu}: by its orientation, and by its turn rate wherever that orientation is absent or jumps. */
public final class RosGyro implements HeadingSensor {
    private static final double SLACK_RADIANS = 0.05;
    private static final double LONGEST_STEP_SECONDS = 0.15;

    private final DoubleSupplier clockSeconds;
    private final int sign;
    private @Nullable Rotation told;
    private double toldStampSeconds;
    private double heardSeconds = Double.NEGATIVE_INFINITY;
    private double radians;
    private double turnRate;
    private boolean tilted;

    public RosGyro(int sign, DoubleSupplier clockSeconds) {
        this.clockSeconds = clockSeconds;
        this.sign = sign;
    }

    public synchronized void take(RosMessage message) {
        double rate = message.vector("angular", 3).get(2);
        if (!(Math.abs(rate) < 100)) {
            throw new RosMessage.Unusable("holds no valid turn rate");
        }
        // A covariance that begins with -1 is ROS's way to say that there is no orientation.
        Rotation yaw = message.vector("covariance", 1).x() < 0 ? null : message.yaw();
        double waited = clockSeconds.getAsDouble() - heardSeconds;
        double stamped = message.stampSeconds() - toldStampSeconds;
        double seconds = Math.min(LONGEST_STEP_SECONDS, stamped > 0 ? stamped : waited);
        double byRate = (rate + turnRate) / 2 * seconds;
        double byOrientation = yaw == null || told == null || (yaw.equals(Rotation.NONE) && yaw.equals(told))
                ? byRate
                : yaw.minus(told).radians();
        radians += Math.abs(byOrientation - byRate) < SLACK_RADIANS + Math.abs(byRate) ? byOrientation : byRate;
        double upright = Quaternions.rotate(message.vector("orientation", 4), Vector.axis(3, 2))
                .get(2);
        tilted = yaw != null && Tilt.isExcessive(Math.toDegrees(Math.acos(Math.min(1, Math.abs(upright)))), 0);
        told = yaw;
        turnRate = rate;
        toldStampSeconds = message.stampSeconds();
        heardSeconds = clockSeconds.getAsDouble();
    }

    @Override
    public synchronized @Nullable Rotation read(double nowSeconds) {
        double ageSeconds = clockSeconds.getAsDouble() - heardSeconds;
        return ageSeconds > LONGEST_STEP_SECONDS ? null : Rotation.ofRadians(sign * (radians + turnRate * ageSeconds));
    }

    @Override
    public synchronized boolean isTilted() {
        return tilted;
    }
}
