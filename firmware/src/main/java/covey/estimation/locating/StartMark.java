package covey.estimation.locating;

import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.message.Locating;
import org.jspecify.annotations.Nullable;

/** The robot's mark in the fleet file, and whether the robot can still be taken to stand on it. */
final class StartMark {
    private final RobotConfig config;
    private boolean stoodOn;
    private boolean drivenBeforeBoot;

    /** Whether it has turned to look since it was last put on its mark. */
    private boolean looked;

    /** Driven says that an earlier boot drove, and so may have left the mark. Scanning says that the last one ended in mid-scan. */
    StartMark(RobotConfig config, boolean driven, boolean scanning) {
        this.config = config;
        drivenBeforeBoot = driven;
        stoodOn = !scanning;
    }

    /** Null if it has none. A robot that may have been carried back to its mark is not taken to face the right way. */
    Locating.@Nullable Mark evidence() {
        Prior prior = config.prior();
        return !prior.isMark()
                ? null
                : Marks.of(stoodOn ? prior : new Prior(prior.pose(), prior.stdMetres(), Math.PI), stoodOn);
    }

    boolean isStoodOn() {
        return stoodOn;
    }

    void notePutBack() {
        stoodOn = true;
        looked = false;
    }

    void noteLeft() {
        stoodOn = false;
    }

    void noteLooking() {
        looked = true;
    }

    /** Before the first start, it is being put on its mark. Afterwards, it may or may not be put back. */
    void noteHandled() {
        stoodOn &= !looked;
    }

    /** Whether an earlier boot drove. That matters only to this boot's first start. */
    boolean takeDrivenBeforeBoot() {
        boolean driven = drivenBeforeBoot;
        drivenBeforeBoot = false;
        return driven;
    }
}
