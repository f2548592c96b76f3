package covey.world;

import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.random.RandomGenerator;

/** The paper's robot: it is wherever its last step put it. */
final class PointBody extends Body {
    private Sensing.Odometry errors;
    private final RandomGenerator random;
    private final double scaleDraw;
    private Vector unreadMetres;

    PointBody(Pose start, Sensing.Odometry errors, RandomGenerator random) {
        super(start);
        this.errors = errors;
        this.random = random;
        scaleDraw = random.nextDouble(-1, 1);
        unreadMetres = Vector.zero(start.position().dimension());
    }

    @Override
    synchronized void change(double nowSeconds, WorldSpec.Drive drive, Sensing.Odometry newErrors) {
        errors = newErrors;
    }

    @Override
    Pose integrate(Pose from, double fromSeconds, double toSeconds) {
        return from;
    }

    @Override
    public synchronized void command(double nowSeconds, DriveCommand command) {
        if (command instanceof DriveCommand.Step step) {
            Vector made = noisy(
                    step.metres().times(1 + errors.slipShare() * scaleDraw),
                    errors.slipShare() * step.metres().norm());
            place(nowSeconds, pose -> pose.advanced(made, 0));
            unreadMetres = unreadMetres.plus(step.metres());
        }
    }

    @Override
    public synchronized Motion read(double nowSeconds) {
        Motion motion = new Motion(unreadMetres, 0);
        unreadMetres = Vector.zero(unreadMetres.dimension());
        return motion;
    }

    private Vector noisy(Vector value, double std) {
        return std == 0 ? value : value.plusScaled(std, Vector.gaussian(value.dimension(), random));
    }
}
