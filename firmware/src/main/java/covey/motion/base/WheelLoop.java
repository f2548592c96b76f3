package covey.motion.base;

import covey.fleet.Chassis;

/** Finds the duty at which one wheel does what its base declares. Feedback acts on the difference from that, not from the command. */
final class WheelLoop {
    /** Raise them for stiffer wheels; lower them if the wheels hum. */
    private static final double PROPORTIONAL_GAIN = 0.6;

    private static final double INTEGRAL_GAIN_PER_SECOND = 2;

    /** The motor's model takes up lasting errors, so the trim leaks. */
    private static final double TRIM_KEPT = 0.8;

    /** A wheel that should turn and stands gets this much more duty each second, until it breaks free or shows a load. */
    private static final double BREAKAWAY_DUTY_PER_SECOND = 0.5;

    private final Stopping stopping;
    final MotorModel motor;
    private double breakaway;
    private double commanded;
    private double expected;
    private double error;
    private double trim;
    private double duty;

    WheelLoop(Chassis chassis, Stopping stopping) {
        this.stopping = stopping;
        motor = new MotorModel(chassis, stopping);
    }

    /** Takes its mean speed over this long. */
    void measure(double speed, double seconds) {
        if (seconds > stopping.timeoutSeconds()) {
            expected = stopping.speedAfter(seconds, expected, commanded);
            error = 0;
            trim = 0;
            breakaway = 0;
            motor.timeOut();
            return;
        }
        Stopping.Roll declared = stopping.roll(expected, commanded, seconds);
        expected = declared.speed();
        error = declared.metres() / seconds - speed;
        trim = DutyBase.clamp(TRIM_KEPT * trim + INTEGRAL_GAIN_PER_SECOND * seconds * error, Math.abs(commanded));
        motor.measure(duty, seconds, speed);
        boolean stuck = Math.abs(speed) < MotorModel.SPEED_STD / 2
                && Math.abs(declared.metres() / seconds) > MotorModel.SPEED_STD;
        breakaway = stuck ? breakaway + BREAKAWAY_DUTY_PER_SECOND * seconds : TRIM_KEPT * TRIM_KEPT * breakaway;
    }

    double expectedSpeed() {
        return expected;
    }

    double follow(double speed) {
        breakaway = speed * commanded > 0 ? breakaway : 0;
        commanded = speed;
        // Friction is made up for gradually round zero, so that a wheel which is nearly still does not chatter.
        double direction = DutyBase.clamp(speed / MotorModel.SPEED_STD, 1);
        duty = DutyBase.clamp(
                motor.duty(speed + PROPORTIONAL_GAIN * error + trim, direction) + direction * breakaway, 1);
        return duty;
    }

    void rest() {
        commanded = 0;
        duty = 0;
    }
}
