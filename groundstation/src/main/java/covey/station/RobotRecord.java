package covey.station;

import covey.geometry.Pose;
import covey.message.Inputs;
import covey.message.Presence;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.message.Truth;
import org.jspecify.annotations.Nullable;

/** What the station has heard from one robot. */
final class RobotRecord {
    static final double SILENT_AFTER_SECONDS = 1.5;
    private static final double TRUTH_LIFE_SECONDS = 0.5;
    private static final double DUPLICATE_ALARM_SECONDS = 5;

    final String id;

    @Nullable
    Presence presence;

    @Nullable
    Telemetry telemetry;

    Telemetry.@Nullable Health health;
    double heardSeconds = Double.NEGATIVE_INFINITY;
    RobotClock clock = new RobotClock();

    /** On the robot's clock: its last report while it was armed, and the end of the inputs that it has handed over. */
    private double armedSeconds = Double.NEGATIVE_INFINITY;

    private double handedOverSeconds = Double.NEGATIVE_INFINITY;
    private long handedOverSeq;

    double exchangesPerSecond;
    boolean wasPresent;

    /** Whether the operator holds it still. */
    boolean held;

    /** The truth as it stood when the latest report came, so that the two describe one moment. */
    @Nullable
    Pose pairedTruth;

    /** Where it stands in the latest self-test that was ordered. Until it begins, it reports an earlier one's findings. */
    private enum SelfTest {
        NOT_OWED,
        ORDERED,
        BEGUN
    }

    private SelfTest selfTest = SelfTest.NOT_OWED;
    private @Nullable Truth truth;
    private double truthSeconds;
    private @Nullable String formerBoot;
    private double duplicateSeconds = Double.NEGATIVE_INFINITY;

    RobotRecord(String id) {
        this.id = id;
    }

    void take(Presence heard) {
        // The will of an earlier life can arrive after the next has begun.
        if (heard.online() || telemetry == null || telemetry.boot().equals(heard.boot())) {
            presence = heard;
        }
    }

    void take(Truth heard, double nowSeconds) {
        truth = heard;
        truthSeconds = nowSeconds;
    }

    /** A body that is hidden leaves a gap at once. */
    void see(@Nullable Pose pose, double nowSeconds) {
        truth = pose == null
                ? null
                : new Truth(id, pose.position(), pose.heading().radians());
        truthSeconds = nowSeconds;
    }

    void take(Telemetry heard, double nowSeconds) {
        if (telemetry != null && !telemetry.boot().equals(heard.boot())) {
            // A life never comes back, so one that does belongs to a second board.
            if (heard.boot().equals(formerBoot)) {
                duplicateSeconds = nowSeconds;
            }
            formerBoot = telemetry.boot();
            selfTest = SelfTest.NOT_OWED;
            clock = new RobotClock();
            armedSeconds = Double.NEGATIVE_INFINITY;
            handedOverSeconds = Double.NEGATIVE_INFINITY;
            handedOverSeq = 0;
        } else if (telemetry != null && heard.timeSeconds() > telemetry.timeSeconds()) {
            double seconds = heard.timeSeconds() - telemetry.timeSeconds();
            exchangesPerSecond += Math.min(1, seconds / 3)
                    * ((heard.exchanges() - telemetry.exchanges()) / seconds - exchangesPerSecond);
        }
        clock.hear(heard.timeSeconds(), nowSeconds);
        armedSeconds = heard.state() == RobotState.RUNNING ? heard.timeSeconds() : armedSeconds;
        telemetry = heard;
        health = heard.health() == null ? health : heard.health();
        if (selfTest == SelfTest.BEGUN
                && heard.health() != null
                && heard.health().selfTest() != null) {
            selfTest = SelfTest.NOT_OWED;
        }
        heardSeconds = nowSeconds;
        pairedTruth = truth != null && nowSeconds - truthSeconds <= TRUTH_LIFE_SECONDS ? truth.pose() : null;
    }

    void noteSelfTestOrdered() {
        selfTest = SelfTest.ORDERED;
    }

    void noteSelfTestBegun() {
        selfTest = selfTest == SelfTest.ORDERED ? SelfTest.BEGUN : selfTest;
    }

    /** One that has a fault will not finish. */
    boolean isTesting() {
        return selfTest == SelfTest.ORDERED
                || (selfTest == SelfTest.BEGUN && telemetry != null && telemetry.state() != RobotState.FAULT);
    }

    boolean owesSelfTest() {
        return selfTest != SelfTest.NOT_OWED;
    }

    /** False for a piece that it has sent before. */
    boolean take(Inputs piece) {
        boolean fresh = piece.seq() > handedOverSeq;
        handedOverSeq = Math.max(handedOverSeq, piece.seq());
        handedOverSeconds = Math.max(handedOverSeconds, piece.endSeconds());
        return fresh;
    }

    /** How much of its running it has yet to hand over the inputs of. A point keeps none. */
    double owedSeconds() {
        return telemetry == null || telemetry.location() == null || armedSeconds < handedOverSeconds + 0.2
                ? 0
                : armedSeconds - Math.max(0, handedOverSeconds);
    }

    boolean isPresent(double nowSeconds) {
        boolean departed = presence != null
                && !presence.online()
                && telemetry != null
                && presence.boot().equals(telemetry.boot());
        return nowSeconds - heardSeconds < (departed ? 0.2 : SILENT_AFTER_SECONDS);
    }

    boolean isBoot(String boot) {
        return telemetry != null && telemetry.boot().equals(boot);
    }

    boolean hasDuplicate(double nowSeconds) {
        return nowSeconds - duplicateSeconds < DUPLICATE_ALARM_SECONDS;
    }

    boolean isSimulated() {
        return presence != null && presence.devices().equals("simulated");
    }

    /** Null unless its devices are simulated, and their world has just said where it is. */
    @Nullable
    Pose simulatedPose(double nowSeconds) {
        return isSimulated() && truth != null && nowSeconds - truthSeconds <= TRUTH_LIFE_SECONDS ? truth.pose() : null;
    }
}
