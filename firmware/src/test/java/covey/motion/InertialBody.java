package covey.motion;

import covey.device.DriveCommand;
import covey.fleet.Chassis;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;

/** Two wheels that lag and have inertia, under a base that holds its last duty until its time-out. It is stepped by the millisecond, and shares no code with the guard. */
final class InertialBody {
    private static final double STEP_SECONDS = 0.001;

    private final Chassis chassis;
    private final double[] duties = new double[2];
    private final double[] speeds = new double[2];
    private double x;
    private double y;
    private double radians;
    private double silentSeconds;
    double drivenMetres;

    InertialBody(Chassis chassis, Pose start) {
        this.chassis = chassis;
        x = start.position().x();
        y = start.position().y();
        radians = start.heading().radians();
    }

    void command(DriveCommand command) {
        duties[0] = DriveCommand.wheelsOf(command).leftDuty();
        duties[1] = DriveCommand.wheelsOf(command).rightDuty();
        silentSeconds = 0;
    }

    void pass(double seconds) {
        double reached = 1 - Math.exp(-STEP_SECONDS / chassis.lagSeconds());
        double most = chassis.acceleration() * STEP_SECONDS;
        double cos = Math.cos(radians);
        double sin = Math.sin(radians);
        for (long step = Math.round(seconds / STEP_SECONDS); step > 0; step--) {
            silentSeconds += STEP_SECONDS;
            for (int wheel = 0; wheel < 2; wheel++) {
                double target = silentSeconds > chassis.timeoutSeconds() ? 0 : duties[wheel] * chassis.fullDutySpeed();
                speeds[wheel] += Math.max(-most, Math.min(most, reached * (target - speeds[wheel])));
            }
            double metres = (speeds[0] + speeds[1]) / 2 * STEP_SECONDS;
            double turn = (speeds[1] - speeds[0]) / chassis.trackMetres() * STEP_SECONDS;
            x += metres * cos;
            y += metres * sin;
            double turnedCos = cos - turn * sin;
            sin += turn * cos;
            cos = turnedCos;
            radians += turn;
            drivenMetres += metres;
        }
    }

    Pose pose() {
        return new Pose(Vector.of(x, y), Rotation.ofRadians(radians));
    }
}
