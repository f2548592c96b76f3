package covey.motion.base;

import covey.fleet.Chassis;

/** Finds the duty at which one wheel does what its base declares. Feedback acts on the difference from that, not from the command. */
final class WheelLoop {
    /** Raise them for stiffer wheels; lower them if the wheels hum. */
    private static final double PROPORTIONAL_GAIN = 0.6;

    private static final double INTEGRAL_GAIN_PER_SECOND = 2;

    /** The motor's gain takes up lasting errors, so the trim has only friction to overcome, and leaks. */
    private static final double TRIM_KEPT = 0.8;

    private final Stopping stopping;
    private final MotorGain gain;
    private double commanded;
    private double expected;
    private double error;
    private double trim;
    private double duty;

    WheelLoop(Chassis chassis, Stopping stopping) {
        this.stopping = stopping;
        gain = new MotorGain(chassis, stopping);
    }

    /** Takes its mean speed over this long. */
    void measure(double speed, double seconds) {
        Stopping.Roll declared = stopping.roll(expected, commanded, seconds);
        expected = declared.speed();
        error = declared.metres() / seconds - speed;
        trim = DutyBase.clamp(TRIM_KEPT * trim + INTEGRAL_GAIN_PER_SECOND * seconds * error, Math.abs(commanded));
        gain.measure(duty, seconds, speed);
    }

    double expectedSpeed() {
        return expected;
    }

    double follow(double speed) {
        commanded = speed;
        duty = DutyBase.clamp((speed + PROPORTIONAL_GAIN * error + trim) / gain.fullDutySpeed(), 1);
        return duty;
    }

    void rest() {
        commanded = 0;
        duty = 0;
    }
}
