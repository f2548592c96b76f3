package covey.world;

import covey.device.PositionFix;
import covey.geometry.Vector;
import java.util.random.RandomGenerator;

/** A beacon's true position, with noise. */
final class SimulatedFix implements PositionFix {
    private final Body body;
    private final RandomGenerator random;
    private volatile double noiseMetres;

    SimulatedFix(Body body, double noiseMetres, RandomGenerator random) {
        this.body = body;
        this.noiseMetres = noiseMetres;
        this.random = random;
    }

    void change(double newNoiseMetres) {
        noiseMetres = newNoiseMetres;
    }

    @Override
    public Vector read(double nowSeconds) {
        Vector position = body.poseAt(nowSeconds).position();
        return position.plusScaled(noiseMetres, Vector.gaussian(position.dimension(), random));
    }
}
