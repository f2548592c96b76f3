package covey.estimation.locating;

import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;
import covey.message.Locating;
import org.jspecify.annotations.Nullable;

/** The robot's mark in the fleet file, and whether the robot can still be taken to stand on it. */
public final class StartMark {
    /** A robot that is this near to its mark may have been pushed onto it without feeling that. */
    private static final double ON_MARK_METRES = 0.25;

    private static final double ON_MARK_RADIANS = 0.25;

    private final RobotConfig config;
    private boolean stoodOn;
    private boolean drivenBeforeBoot;

    /** Whether it has turned to look since it was last put on its mark. */
    private boolean looked;

    /** Whether the latest search's mark has yet to be recorded. The robot's own last estimate is no news. */
    private boolean news = true;

    /** Driven says that an earlier boot drove, and so may have left the mark. Scanning says that the last one ended in mid-scan. */
    public StartMark(RobotConfig config, boolean driven, boolean scanning) {
        this.config = config;
        drivenBeforeBoot = driven;
        stoodOn = !scanning || config.peers() == null;
    }

    /** Null if it has none. A robot that may have been carried back to its mark is not taken to face the right way. */
    public Locating.@Nullable Mark evidence() {
        Prior prior = config.prior();
        return !prior.isMark()
                ? null
                : Marks.of(stoodOn ? prior : new Prior(prior.pose(), prior.stdMetres(), Math.PI), stoodOn);
    }

    public boolean isStoodOn() {
        return stoodOn;
    }

    public void notePutBack() {
        stoodOn = true;
        looked = false;
    }

    public void noteLeft() {
        stoodOn = false;
    }

    public void noteLooking() {
        looked = true;
    }

    /** Before the first start, it is being put on its mark. Afterwards, it may or may not be put back. */
    public void noteHandled() {
        stoodOn &= !looked;
    }

    /** Whether an earlier boot drove. That matters only to this boot's first start. */
    public boolean takeDrivenBeforeBoot() {
        boolean driven = drivenBeforeBoot;
        drivenBeforeBoot = false;
        return driven;
    }

    /** Whether it need not turn to check the mark, as the fleet file allows until the robot has left it. */
    public boolean isTakenOnTrust() {
        return !config.opensWithTurn() && config.prior().isMark() && stoodOn && !looked;
    }

    /** In words, how far a pose is from the mark. Null if it is near, or there is no mark. */
    public @Nullable String offsetFrom(Pose pose) {
        Pose mark = config.prior().pose();
        return config.prior().isMark()
                        && (Marks.offMetres(mark, pose) > ON_MARK_METRES
                                || Marks.offRadians(mark, pose) > ON_MARK_RADIANS)
                ? Marks.describeOffset(mark, pose)
                : null;
    }

    public void noteSearch(boolean fromNewMark) {
        news = fromNewMark;
    }

    public boolean takeNews() {
        boolean taken = news;
        news = false;
        return taken;
    }
}
