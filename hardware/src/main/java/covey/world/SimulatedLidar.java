package covey.world;

import static java.util.Objects.requireNonNullElse;

import covey.device.LaserScan;
import covey.device.Lidar;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A lidar that casts each beam from where the robot is as it goes out. Its scans are noisy, lose some beams, and arrive when the sweep has ended. */
final class SimulatedLidar implements Lidar {
    private static final double LOST_SHARE = 0.02;
    /** The lasting tilt of a lidar's plane in the typical world, and what the robot's rocking adds for one scan. */
    private static final double TILT_STD_RADIANS = Math.toRadians(0.25);

    private static final double ROCKING_STD_RADIANS = Math.toRadians(0.1);

    /** One beam, which rises by this much for each metre. */
    record Beam(Vector from, Vector way, double slope) {}

    /** How far beams truly go. */
    interface Scene {
        double[] cast(List<Beam> beams, double nowSeconds);
    }

    private final Sensing.Scan spec;
    private final Pose mount;
    private final Body body;
    private final Scene scene;
    private final RandomGenerator random;
    private final double sweepSeconds;
    private final double errors;
    private final Vector tilt;
    private final Integer[] millimetres;
    private Vector slope = Vector.zero(2);
    private double beganSeconds = Double.NaN;
    /** How many of this sweep's beams have gone out. */
    private int sent;

    private Pose lastPose = Pose.origin(2);
    private double lastSeconds;

    /** The errors are those of the world's preset. */
    SimulatedLidar(Sensing.Scan spec, Pose mount, Body body, Scene scene, double errors, RandomGenerator random) {
        this.spec = spec;
        this.mount = mount;
        this.body = body;
        this.scene = scene;
        this.errors = errors;
        this.random = random;
        sweepSeconds = Math.max(
                -1 / spec.rateHz(),
                Math.min(1 / spec.rateHz(), requireNonNullElse(spec.sweepSeconds(), -1 / spec.rateHz())));
        tilt = Vector.gaussian(2, random).times(errors * TILT_STD_RADIANS);
        millimetres = new Integer[spec.beamsInTurn()];
    }

    @Override
    public synchronized @Nullable LaserScan read(double nowSeconds) {
        Pose pose = body.poseAt(nowSeconds);
        LaserScan ready = null;
        // After a pause, as when a robot was switched off, it starts afresh.
        if (!(nowSeconds < lastSeconds + 2 / spec.rateHz()) || Double.isNaN(beganSeconds)) {
            begin(nowSeconds);
            lastPose = pose;
            lastSeconds = nowSeconds;
        }
        while (castUntil(nowSeconds, pose)) {
            ready = new LaserScan(
                    mount.position(),
                    mount.heading().radians(),
                    stepRadians(),
                    spec.leastMetres(),
                    List.of(millimetres),
                    nowSeconds - beganSeconds - Math.abs(sweepSeconds) / 2,
                    sweepSeconds / spec.beamsInTurn());
            begin(beganSeconds + 1 / spec.rateHz());
        }
        lastPose = pose;
        lastSeconds = nowSeconds;
        return ready;
    }

    private void begin(double seconds) {
        beganSeconds = seconds;
        sent = 0;
        slope = tilt.plusScaled(errors * ROCKING_STD_RADIANS, Vector.gaussian(2, random));
    }

    private double stepRadians() {
        return 2 * Math.PI / spec.beamsInTurn();
    }

    private int numberOf(int order) {
        return sweepSeconds < 0 ? spec.beamsInTurn() - 1 - order : order;
    }

    /** True if the sweep has ended. */
    private boolean castUntil(double nowSeconds, Pose pose) {
        List<Beam> beams = new ArrayList<>();
        for (int order = sent; order < spec.beamsInTurn(); order++) {
            double seconds = beganSeconds + Math.abs(sweepSeconds) * order / spec.beamsInTurn();
            if (seconds > nowSeconds) {
                break;
            }
            Pose then = nowSeconds > lastSeconds
                    ? lastPose.toward(pose, (seconds - lastSeconds) / (nowSeconds - lastSeconds))
                    : pose;
            Vector own = mount.turned(numberOf(order) * stepRadians()).heading().direction();
            beams.add(new Beam(then.toOuter(mount.position()), then.heading().rotate(own), slope.dot(own)));
        }
        for (double metres : beams.isEmpty() ? new double[0] : scene.cast(beams, nowSeconds)) {
            int number = numberOf(sent++);
            millimetres[number] =
                    spec.isBlindAt(mount.heading().radians() + number * stepRadians()) ? 0 : measured(metres);
        }
        return sent == spec.beamsInTurn();
    }

    private int measured(double metres) {
        return metres < spec.leastMetres() || metres >= spec.rangeMetres() || random.nextDouble() < LOST_SHARE
                ? 0
                : (int) Math.max(1, Math.round(1000 * (metres + spec.noiseMetres() * random.nextGaussian())));
    }
}
