package covey.estimation.locating;

import covey.estimation.integrity.PoseFit;
import covey.fleet.Prior;
import covey.geometry.Pose;
import covey.message.Locating;
import org.jspecify.annotations.Nullable;

/** A search's result weighed against the robot's mark: the pose that the estimator starts from, and how good that is. */
public final class Finding {
    /** No pose from a search is taken to be better than this. */
    private static final double FOUND_STD_METRES = 0.1;

    private static final double FOUND_STD_RADIANS = 0.085;

    /** It is stated this much wider, because the whole fleet's errors are alike, which the filter must not average away. */
    private static final double SHARED_ERROR_FACTOR = 1.65;

    /** A mark that the search comes this near to is better than the search. */
    private static final double KEPT_METRES = 0.1;

    private static final double KEPT_RADIANS = 0.15;

    private final Search search;
    private final boolean markAgrees;
    private final Prior frame;
    private final Locating.@Nullable Mark mark;
    private final Pose said;

    Finding(Search search, boolean markAgrees, Prior frame) {
        this.search = search;
        this.markAgrees = markAgrees;
        this.frame = frame;
        mark = search.mark();
        said = mark == null ? frame.pose() : Marks.poseOf(mark);
    }

    private boolean keepsPosition() {
        return markAgrees && Marks.offMetres(said, frame.pose()) < KEPT_METRES;
    }

    /** Whether the search bears out the whole of the mark. */
    public boolean keepsMark() {
        return keepsPosition()
                && Marks.offRadians(said, frame.pose()) < KEPT_RADIANS
                && (mark == null || mark.stdRadians() < 3 * FOUND_STD_RADIANS || search.isAlone());
    }

    /** Takes the dead-reckoned pose now, since the robot has turned on since its scan began. What the errors have in common is no error in a frame that the fleet itself defines. */
    public Prior prior(Pose reckoned, boolean ownFrame) {
        double stds = ownFrame ? 1 : SHARED_ERROR_FACTOR;
        return new Prior(
                new Pose(
                                (keepsPosition() ? said : frame.pose()).position(),
                                (keepsMark() ? said : frame.pose()).heading())
                        .then(search.scanner.place(reckoned)),
                !keepsPosition()
                        ? stds * Math.max(FOUND_STD_METRES, frame.stdMetres())
                        : mark == null ? 0.01 : Math.min(3 * FOUND_STD_METRES, Math.max(0.005, mark.stdMetres())),
                !keepsMark()
                        ? Math.min(0.9 * PoseFit.VAGUE_RADIANS, stds * Math.max(FOUND_STD_RADIANS, frame.stdRadians()))
                        : mark == null ? 0.02 : search.withTurns(mark.stdRadians()));
    }

    /** What the operator should know, as the rest of a sentence that begins with the robot's id. */
    public @Nullable String note(boolean toldOnMark) {
        if (toldOnMark && mark != null && !markAgrees) {
            return "was " + Marks.describeOffset(said, frame.pose())
                    + ", and uses the pose that its sightings give instead";
        }
        return mark != null && search.isAlone()
                ? "sees no robot or landmark, and assumes that it is on its mark"
                : null;
    }
}
