package covey.motion.base;

import covey.fleet.Chassis;

/**
 * How a base stops. Each wheel follows its command with a first-order lag, and changes speed no faster than the deceleration.
 * When commands cease, the last one holds until the time-out, and the command is then zero.
 *
 * @param deceleration in m/s²
 */
public record Stopping(double timeoutSeconds, double lagSeconds, double deceleration, double trackMetres) {
    /** What a wheel does in some time: how far it goes, and how fast it is at the end. */
    public record Roll(double metres, double speed) {}

    static Stopping of(Chassis chassis) {
        return new Stopping(
                chassis.timeoutSeconds(), chassis.lagSeconds(), chassis.acceleration(), chassis.trackMetres());
    }

    public Roll roll(double speed, double commanded, double seconds) {
        double error = speed - commanded;
        double rampSeconds = Math.max(0, Math.min(seconds, Math.abs(error) / deceleration - lagSeconds));
        double ramped = error - Math.copySign(deceleration * rampSeconds, error);
        double left = ramped == 0 ? 0 : ramped * StrictMath.exp((rampSeconds - seconds) / lagSeconds);
        return new Roll(
                commanded * seconds + (error + ramped) / 2 * rampSeconds + (ramped - left) * lagSeconds,
                commanded + left);
    }

    /** This long after a command, with no other since. While the firmware is frozen the base times out and brakes, which must not pass for a load. */
    double speedAfter(double seconds, double speed, double commanded) {
        double held = roll(speed, commanded, Math.min(seconds, timeoutSeconds)).speed();
        return seconds > timeoutSeconds
                ? roll(held, 0, seconds - timeoutSeconds).speed()
                : held;
    }

    /** How far it goes from this speed, once it is told to halt. */
    public double brakingMetres(double speed) {
        double knee = Math.min(Math.abs(speed), deceleration * lagSeconds);
        return (speed * speed - knee * knee) / (2 * deceleration) + knee * lagSeconds;
    }

    /** How far it goes from this speed, once commands cease. */
    public double rollMetres(double speed) {
        return speed * timeoutSeconds + brakingMetres(speed);
    }
}
