package covey.motion;

import covey.geometry.Pose;
import covey.motion.base.Base;
import org.jspecify.annotations.Nullable;

/** What a robot does when it runs into something that it did not know of: it halts, and backs off to where it can turn away. */
final class Bump {
    /** A load that lasts this long is no bump in the floor, and no lag of a motor. */
    private static final double PUSH_SECONDS = 0.3;
    /** A base is gaining speed while it is this much faster, in m/s, than its mean over about the last so many seconds. */
    private static final double GAINING_SPEED = 0.008;

    private static final double SPEED_LAG_SECONDS = 0.1;

    /** In m/s. */
    private static final double STALLED_SPEED = 0.03;
    /** Wheels that were spinning have stopped by then. */
    private static final double HALT_SECONDS = 0.25;
    /** For its estimate to take back the path that it did not make, before anything is claimed by it. */
    private static final double SETTLE_SECONDS = 0.15;

    private static final double BACK_METRES = 0.1;
    private static final double BACK_SPEED = 0.1;
    private static final double LONGEST_BACK_SECONDS = 2;

    private enum Phase {
        FREE,
        HALTING,
        SETTLING,
        BACKING
    }

    private Phase phase = Phase.FREE;
    private double phaseSeconds;
    private double loadedSeconds;
    private double laggedSpeed;
    private double countedMetres;

    private double unmadeMetres;
    private boolean heldBack;
    private @Nullable Pose touchedAt;

    /**
     * Takes one period: the base's load and speed, and the estimate. It gives the pose at which the robot touched something,
     * once backing off has shown that its wheels are sound.
     */
    @Nullable
    Pose update(Base base, double speed, Pose pose, double seconds) {
        phaseSeconds += seconds;
        int load = base.load();
        loadedSeconds = load == (phase == Phase.BACKING ? -1 : 1)
                ? loadedSeconds + seconds
                : Math.max(0, loadedSeconds - 2 * seconds);
        // A heavy base is also slower than its motors, but only while it is still gaining speed.
        boolean gaining = Math.abs(speed) > Math.abs(laggedSpeed) + GAINING_SPEED;
        laggedSpeed += Math.min(1, seconds / SPEED_LAG_SECONDS) * (speed - laggedSpeed);
        // A robot that was slowing down anyway may stall before its load has lasted that long.
        boolean stalled = loadedSeconds > PUSH_SECONDS / 2 && Math.abs(speed) < STALLED_SPEED;
        boolean pushes = (stalled || loadedSeconds > PUSH_SECONDS - seconds / 2) && !gaining;
        heldBack = load == 1 && base.isHeldBack() && !gaining;
        // A load shows about a period after the touch.
        countedMetres =
                phase == Phase.FREE && loadedSeconds == 0 ? speed * seconds / 2 : countedMetres + speed * seconds;
        if (phase == Phase.FREE && pushes) {
            base.doubtDrive();
            enter(Phase.HALTING);
        } else if (phase == Phase.HALTING && phaseSeconds >= HALT_SECONDS) {
            unmadeMetres = countedMetres;
            enter(Phase.SETTLING);
        } else if (phase == Phase.SETTLING && phaseSeconds >= SETTLE_SECONDS) {
            touchedAt = pose;
            countedMetres = 0;
            enter(Phase.BACKING);
        } else if (phase == Phase.BACKING
                && (pushes || countedMetres < -BACK_METRES || phaseSeconds >= LONGEST_BACK_SECONDS)) {
            enter(Phase.FREE);
            // Wheels have shown that they are sound only if they have turned freely for as long as a load takes to
            // show.
            return pushes || countedMetres > -BACK_SPEED * PUSH_SECONDS ? null : touchedAt;
        }
        return null;
    }

    private void enter(Phase next) {
        phase = next;
        phaseSeconds = 0;
        loadedSeconds = 0;
    }

    /** Whether it is against something, from the first sign of that until it has come to rest. */
    boolean isPushing() {
        return phase == Phase.FREE ? heldBack : phase != Phase.BACKING;
    }

    /** The speed that it needs in place of any other. Null while the robot is free to go its way. */
    @Nullable
    Double speed() {
        return switch (phase) {
            case FREE -> null;
            case BACKING -> -BACK_SPEED;
            default -> 0.0;
        };
    }

    /** The distance that its wheels counted while it stood against something. Each is given once. */
    double takeUnmadeMetres() {
        double metres = unmadeMetres;
        unmadeMetres = 0;
        return metres;
    }
}
