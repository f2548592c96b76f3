package covey.world;

import covey.device.HeadingSensor;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import java.util.random.RandomGenerator;

/** A gyro that drifts from an arbitrary zero, or a compass with noise. */
final class SimulatedHeading implements HeadingSensor {
    private final Body body;
    private final RandomGenerator random;
    private final int driftSign;
    private final double scaleError;
    private double zeroRadians;
    private double driftRadiansPerSecond;
    private double noiseRadians;

    SimulatedHeading(Body body, Sensing.Heading spec, double scaleShare, RandomGenerator random) {
        this.body = body;
        this.random = random;
        boolean gyro = spec.source() == Sensing.HeadingSource.GYRO;
        zeroRadians = gyro ? random.nextDouble(-Math.PI, Math.PI) : 0;
        driftSign = gyro ? (random.nextBoolean() ? 1 : -1) : 0;
        driftRadiansPerSecond = driftSign * spec.driftRadiansPerSecond();
        noiseRadians = gyro ? 0 : spec.noiseRadians();
        scaleError = gyro ? scaleShare * random.nextGaussian() : 0;
    }

    /** A gyro goes on from where it has drifted to. */
    synchronized void change(double nowSeconds, Sensing.Heading spec) {
        double drift = driftSign * spec.driftRadiansPerSecond();
        zeroRadians += (driftRadiansPerSecond - drift) * nowSeconds;
        driftRadiansPerSecond = drift;
        noiseRadians = spec.source() == Sensing.HeadingSource.GYRO ? 0 : spec.noiseRadians();
    }

    @Override
    public synchronized Rotation read(double nowSeconds) {
        Pose pose = body.poseAt(nowSeconds);
        double error = zeroRadians
                + scaleError * body.turnedRadians()
                + body.jostleRadians(nowSeconds)
                + driftRadiansPerSecond * nowSeconds
                + (noiseRadians == 0 ? 0 : noiseRadians * random.nextGaussian());
        return pose.turned(error).heading();
    }
}
