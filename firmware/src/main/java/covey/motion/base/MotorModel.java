package covey.motion.base;

import covey.fleet.Chassis;
import covey.geometry.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Learns how fast a wheel turns for a duty, which changes with the battery and the floor: speed = gain × duty − friction.
 * It is a Kalman filter of those two. A wheel that is much slower than the model has a load on it, and teaches nothing.
 */
final class MotorModel {
    /** It starts from a gain this much too high, and no friction, since a wheel that is slower than expected breaks no limit. */
    private static final double CAUTION = 1.3;
    /** Standard deviations, as shares of the speed at full duty: of the first guesses, and of their change in a second. */
    private static final double GAIN_STD = 0.35;

    private static final double FRICTION_STD = 0.1;
    private static final double GAIN_WALK = 0.03;
    private static final double FRICTION_WALK = 0.005;
    /** Of a steady wheel's measured speed, in m/s. Below this speed it may be standing. */
    static final double SPEED_STD = 0.008;
    /** The lag is known only roughly, so this share of a change of speed that is under way counts as noise. */
    private static final double TRANSIENT_SHARE = 0.3;
    /** A carpet or a ramp takes under half of this share of full duty, and tyres that spin on a hard floor about three times it. */
    private static final double LOAD_DUTY = 0.1;
    /** No motor is weaker than this share of the file's figure, and a wheel that is faster by its inverse is being pushed. */
    private static final double PLAUSIBLE_SHARE = 0.3;

    /** An innovation in speed, with its variance, and its covariance with each of the two unknowns. */
    private record Lesson(
            double innovation, double variance, double towardGain, double towardFriction, double seconds) {}

    private final double toldSpeed;
    private final Stopping stopping;
    private double laggedDuty;
    private double laggedSign;
    private double gain;
    private double friction;
    private double gainVariance;
    private double covariance;
    private double frictionVariance;
    private double load;
    private double shortfall;
    private @Nullable Lesson lesson;

    MotorModel(Chassis chassis, Stopping stopping) {
        this.stopping = stopping;
        toldSpeed = chassis.fullDutySpeed();
        gain = CAUTION * toldSpeed;
        gainVariance = Scalars.square(GAIN_STD * toldSpeed);
        frictionVariance = Scalars.square(FRICTION_STD * toldSpeed);
    }

    /** Takes the duty that was held for this long, and the wheel's mean speed meanwhile. */
    void measure(double duty, double seconds, double speed) {
        double sign = Math.signum(duty);
        double target = gain * duty - friction * sign;
        double before = gain * laggedDuty - friction * laggedSign;
        Stopping.Roll roll = stopping.roll(before, target, seconds);
        // The shares of the way from where it was to its target: on average, and by the end.
        double mean = before == target ? 1 : (roll.metres() / seconds - before) / (target - before);
        double end = before == target ? 1 : (roll.speed() - before) / (target - before);
        double meanDuty = laggedDuty + mean * (duty - laggedDuty);
        double meanSign = laggedSign + mean * (sign - laggedSign);
        laggedDuty += end * (duty - laggedDuty);
        laggedSign += end * (sign - laggedSign);

        double innovation = speed - (gain * meanDuty - friction * meanSign);
        double noiseVariance = Scalars.square(SPEED_STD) + Scalars.square(TRANSIENT_SHARE * (target - before));
        double towardGain = gainVariance * meanDuty - covariance * meanSign;
        double towardFriction = covariance * meanDuty - frictionVariance * meanSign;
        double variance = towardGain * meanDuty - towardFriction * meanSign + noiseVariance;
        boolean standing = Math.abs(speed) < SPEED_STD;
        shortfall = -sign * innovation / Math.max(LOAD_DUTY * gain, standing ? 0 : 3 * Math.sqrt(variance));
        load = sign * Math.max(0, shortfall);
        double share = speed / meanDuty / toldSpeed;
        lesson = Math.abs(load) < 1 && !standing && sign * meanSign > 0 && share > 0 && share < 1 / PLAUSIBLE_SHARE
                ? new Lesson(innovation, variance, towardGain, towardFriction, seconds)
                : null;
    }

    /** The base has cut the duty by itself, so the last period shows no load and teaches nothing. */
    void timeOut() {
        laggedDuty = 0;
        laggedSign = 0;
        load = 0;
        shortfall = 0;
        lesson = null;
    }

    /** Learns from the last period. That is left out when the other wheel shows that both are held back. */
    void learn() {
        Lesson last = lesson;
        if (last != null) {
            gain = Math.max(PLAUSIBLE_SHARE * toldSpeed, gain + last.towardGain / last.variance * last.innovation);
            friction =
                    Math.max(0, Math.min(gain / 2, friction + last.towardFriction / last.variance * last.innovation));
            gainVariance += last.seconds * Scalars.square(GAIN_WALK * toldSpeed)
                    - last.towardGain * last.towardGain / last.variance;
            covariance -= last.towardGain * last.towardFriction / last.variance;
            frictionVariance += last.seconds * Scalars.square(FRICTION_WALK * toldSpeed)
                    - last.towardFriction * last.towardFriction / last.variance;
        }
    }

    /** The load may have been a change in the motor itself, so the gain is learnt anew. */
    void doubt() {
        gainVariance += Scalars.square(LOAD_DUTY * toldSpeed);
    }

    /** How far the wheel was held back in the last period, where 1 is more than a floor can explain. Negative when it was driven backwards. */
    double load() {
        return load;
    }

    /** On the scale of the load, whichever way it was driven. Negative for a wheel that was faster than expected. */
    double shortfall() {
        return shortfall;
    }

    /** The duty for a speed, when the wheel is meant to turn in this direction. */
    double duty(double speed, double direction) {
        return (speed + friction * direction) / gain;
    }
}
