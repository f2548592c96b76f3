package covey.world;

import com.fasterxml.jackson.databind.JsonNode;
import covey.board.EmulatedRomi;
import covey.device.Battery;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.Chassis;
import covey.fleet.RobotSpec;
import covey.fleet.ScriptStep;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A Romi in MuJoCo. The real driver works its emulated control board, whose encoders count the wheels and not the floor. */
final class MujocoBody extends Body {
    final RobotSpec robot;
    final RomiMotors motors;
    private final MujocoPhysics physics;
    private final EmulatedRomi board;
    private final Vector sizeDraws;
    private final double[] duties = new double[2];
    private final double[] gripSeconds = new double[2];
    private final double[] wheelRadians = new double[2];
    private final double[] counts = new double[2];
    private final WheelSpeeds loops = new WheelSpeeds();
    private final double[] wheelRates = new double[2];
    private final double toldTrackMetres;
    private WorldSpec.Drive drive;
    private Pose latest;

    MujocoBody(
            RobotSpec robot,
            Pose start,
            Chassis told,
            WorldSpec.Drive drive,
            MujocoPhysics physics,
            RandomGenerator random) {
        super(start);
        this.robot = robot;
        this.drive = drive;
        this.physics = physics;
        latest = start;
        toldTrackMetres = told.trackMetres();
        motors = new RomiMotors(random);
        sizeDraws = Vector.gaussian(3, random);
        board = new EmulatedRomi(robot.hardware(), told);
        board.sense(0, 0, motors.batteryVolts());
    }

    WorldSpec.Drive drive() {
        return drive;
    }

    /** Where the engine last had it. */
    Pose latest() {
        return latest;
    }

    /** The left one is 0. */
    double wheelRadiusMetres(int side) {
        return RomiMotors.WHEEL_RADIUS_METRES * (1 + drive.wheelErrorShare() * sizeDraws.get(side));
    }

    double trackMetres() {
        return drive.chassis().trackMetres() * (1 + drive.trackErrorShare() * sizeDraws.get(2));
    }

    /** For each wheel, the motor's volts and the share of its grip that the tyre has, over a step of this length. */
    double[] inputs(double nowSeconds, double seconds) {
        DriveCommand.Wheels asked = board.duty(nowSeconds, drive.chassis().timeoutSeconds());
        // A world's limits on speed and acceleration are those of a motor controller that ramps.
        double speedPerDuty = drive.chassis().fullDutySpeed() / (1 - drive.deadbandShare());
        double most = drive.deadbandShare() + drive.speedLimit() / speedPerDuty;
        double change = drive.accelerationLimit() * seconds / speedPerDuty;
        double[] inputs = new double[4];
        for (int side = 0; side < 2; side++) {
            double wanted = Objects.requireNonNullElse(
                    loops.duty(
                            side,
                            wheelRates[side]
                                    * RomiMotors.WHEEL_RADIUS_METRES
                                    / drive.chassis().fullDutySpeed(),
                            nowSeconds,
                            seconds),
                    side == 0 ? asked.leftDuty() : asked.rightDuty());
            double duty = Math.max(-most, Math.min(most, wanted));
            duties[side] = Math.max(duties[side] - change, Math.min(duties[side] + change, duty));
            inputs[side] = motors.motorVolts(duties[side]);
            inputs[2 + side] = nowSeconds < gripSeconds[side] ? 0 : 1;
        }
        return inputs;
    }

    /** Takes x, y, yaw, the wheels' angles and their rates, after a step of this length. */
    void take(JsonNode state, double seconds) {
        latest = new Pose(
                Vector.of(state.get(0).asDouble(), state.get(1).asDouble()),
                Rotation.ofRadians(state.get(2).asDouble()));
        for (int side = 0; side < 2; side++) {
            double radians = state.get(3 + side).asDouble();
            counts[side] += (radians - wheelRadians[side])
                    * RomiMotors.WHEEL_RADIUS_METRES
                    / drive.chassis().metresPerCount();
            wheelRadians[side] = radians;
            wheelRates[side] = state.get(5 + side).asDouble();
        }
        motors.drain(duties, wheelRates, drive, seconds);
        board.sense(Math.round(counts[0]), Math.round(counts[1]), motors.batteryVolts());
    }

    boolean drivesToward(Vector point) {
        return Math.signum(latest.toOwn(point).x()) * (duties[0] + duties[1]) / 2 > drive.deadbandShare();
    }

    @Override
    Pose integrate(Pose from, double fromSeconds, double toSeconds) {
        physics.advance(toSeconds);
        return latest;
    }

    @Override
    void placed(Pose where) {
        latest = where;
        physics.place(this);
    }

    @Override
    void change(double nowSeconds, WorldSpec.Drive newDrive, Sensing.Odometry errors) {
        poseAt(nowSeconds);
        drive = newDrive;
    }

    @Override
    void loseGrip(double nowSeconds, ScriptStep.Wheel which, double seconds) {
        poseAt(nowSeconds);
        for (int side = 0; side < 2; side++) {
            if (which != (side == 0 ? ScriptStep.Wheel.RIGHT : ScriptStep.Wheel.LEFT)) {
                gripSeconds[side] = Math.max(gripSeconds[side], nowSeconds + seconds);
            }
        }
    }

    @Override
    Battery battery() {
        return board;
    }

    @Override
    public void command(double nowSeconds, DriveCommand command) {
        poseAt(nowSeconds);
        board.command(nowSeconds, command);
        if (command instanceof DriveCommand.Velocity velocity) {
            loops.hold(
                    WheelSpeeds.shares(velocity, toldTrackMetres, drive.chassis()),
                    nowSeconds + drive.chassis().timeoutSeconds());
        } else {
            loops.hold(DriveCommand.wheelsOf(command), nowSeconds);
        }
    }

    @Override
    public @Nullable Motion read(double nowSeconds) {
        poseAt(nowSeconds);
        return board.read(nowSeconds);
    }
}
