package covey.reference;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.trial.PriorKnowledge;
import covey.trial.TrialReader;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Where the robots most probably were, given all that any of them sensed before and after. It is an estimate, and no truth. */
public final class Reference {
    /** What the method cannot see, for wherever its results are shown. */
    public static final String CAVEAT =
            "The estimated error uses only the robots' own sensors, and no ground truth. It cannot show an error that all robots share, such as a wrong tag size or a set of landmarks that is out as a whole.";

    /** The standard deviation is the root of the expected squared distance from the truth. */
    public record Point(Pose pose, double stdMetres) {
        /** The root of the expected squared distance between the truth and this position. */
        public double errorMetres(Vector estimate) {
            return Math.hypot(stdMetres, pose.position().distanceTo(estimate));
        }
    }

    final PriorKnowledge told;
    final Unknowns unknowns;
    final double[] variances;

    Reference(FactorGraph graph, DoubleConsumer progress) {
        told = graph.told;
        unknowns = graph.unknowns;
        variances = Smoother.fit(graph, progress);
    }

    /** Progress is a share, and may come from any thread. */
    public static Reference of(TrialReader trial, DoubleConsumer progress) {
        return new Reference(graphOf(trial), progress);
    }

    /** Null for a trial that cannot be scored. */
    public static @Nullable Reference ifAny(TrialReader trial, DoubleConsumer progress) {
        FactorGraph graph =
                obstacle(trial) == null ? new FactorGraph(trial, Objects.requireNonNull(trial.told())) : null;
        return graph == null || graph.unknowns.robots.isEmpty() ? null : new Reference(graph, progress);
    }

    static FactorGraph graphOf(TrialReader trial) {
        String obstacle = obstacle(trial);
        FactorGraph graph = obstacle == null ? new FactorGraph(trial, Objects.requireNonNull(trial.told())) : null;
        if (graph == null || graph.unknowns.robots.isEmpty()) {
            throw new BadInputException(
                    trial.file() + " cannot be scored: "
                            + Objects.requireNonNullElse(
                                    obstacle,
                                    "no robot that handed over its inputs was ever located, so there is no estimate to score."));
        }
        return graph;
    }

    private static @Nullable String obstacle(TrialReader trial) {
        PriorKnowledge told = trial.told();
        if (told == null) {
            return "it was written in format 1, which keeps no odometry or sightings. Run the trial again, or add motion capture with 'covey truth'.";
        }
        if (!told.rules().hasWheels()) {
            return "only wheeled robots keep their odometry and sightings. A simulation of points has its true error, which 'covey report' shows.";
        }
        return trial.inputCount() > 0
                ? null
                : "no robot handed over its inputs. Robots send them while they are in touch with the station.";
    }

    /** Null where the robot handed over no inputs for that moment. */
    public @Nullable Point at(String robot, double seconds) {
        RobotUnknowns known = unknowns.robots.get(robot);
        ReckonedTrack track = known == null ? null : known.trackAt(seconds);
        if (track == null) {
            return null;
        }
        int nearest = track.nearestKnot(seconds);
        int other = Math.max(
                0, Math.min(track.knots() - 1, seconds < track.knotSeconds(nearest) ? nearest - 1 : nearest + 1));
        double share = other == nearest
                ? 0
                : (seconds - track.knotSeconds(nearest)) / (track.knotSeconds(other) - track.knotSeconds(nearest));
        int column = track.columnOf(nearest);
        return new Point(
                fromKnot(track, nearest, seconds).toward(fromKnot(track, other, seconds), share),
                Math.sqrt(variances[column] + variances[column + 1]));
    }

    private Pose fromKnot(ReckonedTrack track, int knot, double seconds) {
        return unknowns.knot(track.columnOf(knot))
                .then(track.at(seconds).relativeTo(track.at(track.knotSeconds(knot))));
    }
}
