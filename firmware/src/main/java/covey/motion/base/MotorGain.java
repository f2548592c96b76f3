package covey.motion.base;

import covey.fleet.Chassis;

/** Learns a wheel's speed at full duty, which changes with the battery and the floor, by recursive least squares. */
final class MotorGain {
    /** It starts from a guess this much too high, since a wheel that is slower than expected breaks no limit. */
    private static final double CAUTION = 1.3;

    /** What the guess counts for, as a squared duty. One period of gentle driving outweighs it. */
    private static final double GUESS_WEIGHT = 0.002;

    private static final double FORGETTING = 0.9;

    /** Below this, friction and the encoder's steps hide the gain. */
    private static final double LEAST_DUTY = 0.06;

    /** A wheel that is slower than this share of the guess is held, and one that is faster by its inverse is pushed. */
    private static final double PLAUSIBLE_SHARE = 0.3;

    private final Chassis chassis;
    private final Stopping stopping;
    private double laggedDuty;
    private double weight = GUESS_WEIGHT;
    private double fullDutySpeed;

    MotorGain(Chassis chassis, Stopping stopping) {
        this.stopping = stopping;
        this.chassis = chassis;
        fullDutySpeed = CAUTION * chassis.fullDutySpeed();
    }

    /** Takes the duty that was held for this long, and the wheel's mean speed meanwhile. */
    void measure(double duty, double seconds, double speed) {
        Stopping.Roll roll = stopping.roll(laggedDuty * fullDutySpeed, duty * fullDutySpeed, seconds);
        double meanDuty = roll.metres() / seconds / fullDutySpeed;
        laggedDuty = roll.speed() / fullDutySpeed;
        double share = speed / meanDuty / chassis.fullDutySpeed();
        if (Math.abs(meanDuty) > LEAST_DUTY && share > PLAUSIBLE_SHARE && share < 1 / PLAUSIBLE_SHARE) {
            weight = FORGETTING * weight + meanDuty * meanDuty;
            fullDutySpeed += meanDuty * (speed - fullDutySpeed * meanDuty) / weight;
        }
    }

    double fullDutySpeed() {
        return fullDutySpeed;
    }
}
