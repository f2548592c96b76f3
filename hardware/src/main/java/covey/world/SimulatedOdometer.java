package covey.world;

import covey.device.Motion;
import covey.device.Odometer;
import covey.fleet.Sensing;
import covey.geometry.Vector;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Adds the fleet file's odometry noise to what a body counts. */
final class SimulatedOdometer implements Odometer {
    private final Odometer counted;
    private final boolean turns;
    private final RandomGenerator random;
    private volatile Sensing.Odometry errors;
    private double readSeconds;

    SimulatedOdometer(Odometer counted, Sensing sensing, RandomGenerator random) {
        this.counted = counted;
        this.random = random;
        errors = sensing.odometry();
        turns = sensing.ownFrame();
    }

    void change(Sensing.Odometry newErrors) {
        errors = newErrors;
    }

    @Override
    public @Nullable Motion read(double nowSeconds) {
        Motion motion = counted.read(nowSeconds);
        double seconds = Math.max(0, nowSeconds - readSeconds);
        readSeconds = nowSeconds;
        if (motion == null
                || errors.pathNoiseMetres() + errors.turnNoiseRadians() + errors.walkMetres() + errors.walkRadians()
                        == 0) {
            return motion;
        }
        Vector path = motion.pathMetres();
        double turnStd = turns
                ? Math.hypot(
                        errors.walkRadians() * Math.sqrt(seconds),
                        errors.turnNoiseRadians() * Math.sqrt(Math.abs(motion.turnRadians())))
                : 0;
        return new Motion(
                path.plusScaled(errors.pathNoiseMetres() * Math.sqrt(path.norm()) * random.nextGaussian(), path.unit())
                        .plusScaled(
                                errors.walkMetres() * Math.sqrt(seconds), Vector.gaussian(path.dimension(), random)),
                motion.turnRadians() + turnStd * random.nextGaussian());
    }
}
