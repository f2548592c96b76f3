package covey.estimation.locating;

import covey.fleet.Prior;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.input.Numbers;
import covey.message.Locating;

/** Converts between a pose and the mark that says it on the air. */
public final class Marks {
    private Marks() {}

    public static Locating.Mark of(Prior prior, boolean vouched) {
        return new Locating.Mark(
                prior.pose().position().rounded(4),
                Scalars.rounded(prior.pose().heading().radians(), 4),
                prior.stdMetres(),
                Scalars.rounded(prior.stdRadians(), 4),
                vouched);
    }

    static double offMetres(Pose mark, Pose pose) {
        return mark.position().distanceTo(pose.position());
    }

    static double offRadians(Pose mark, Pose pose) {
        return Math.abs(mark.heading().minus(pose.heading()).radians());
    }

    static String describeOffset(Pose mark, Pose pose) {
        return Numbers.brief(Scalars.rounded(offMetres(mark, pose), 2)) + " m and "
                + Math.round(Math.toDegrees(offRadians(mark, pose))) + "° from its mark";
    }

    static Pose poseOf(Locating.Mark mark) {
        return new Pose(mark.position(), Rotation.ofRadians(mark.headingRadians()));
    }
}
