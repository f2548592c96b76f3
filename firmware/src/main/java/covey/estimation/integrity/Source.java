package covey.estimation.integrity;

import covey.fleet.Prior;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.measurement.Heading;
import covey.measurement.Position;
import java.util.ArrayList;
import java.util.List;

/**
 * Something that speaks of the robot's pose, and is right or wrong as a whole: a landmark, a neighbour, a mark, or its own prediction.
 *
 * @param shared whether it may be wrong together with the other shared ones, as marks that were measured from one origin may
 * @param trust what it earns by being believed, in degrees of freedom, apart from any check
 */
public record Source(String id, List<PoseConstraint> constraints, boolean shared, double trust) {
    List<PoseConstraint.Term> linearize(Pose frame) {
        List<PoseConstraint.Term> terms = new ArrayList<>();
        constraints.forEach(constraint -> constraint.linearize(frame, terms));
        return terms;
    }

    /** A landmark's sightings, as if its {@code at} were this place. */
    Source standingAt(Vector place) {
        return new Source(
                id,
                constraints.stream()
                        .map(constraint -> new PoseConstraint(
                                constraint.measurement(),
                                constraint.observer(),
                                place,
                                constraint.own(),
                                constraint.allowance()))
                        .toList(),
                shared,
                trust);
    }

    /** Of a whole pose, as a mark or a prediction gives it. A heading that is no more than a guess is left out. */
    public static List<PoseConstraint> constraintsOf(Prior prior, Pose local) {
        PoseConstraint position = PoseConstraint.of(new Position(prior.pose().position(), prior.stdMetres()), local);
        return prior.stdRadians() > PoseFit.VAGUE_RADIANS
                ? List.of(position)
                : List.of(position, PoseConstraint.of(new Heading(prior.pose().heading(), prior.stdRadians()), local));
    }
}
