package covey.truth;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.score.Errors;
import covey.trial.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Lays a take against a trial: its unit, its clock, its frame and its bodies' offsets. One that does not fit is refused. */
final class TakeFit {
    private static final Map<String, Double> UNITS = Map.of(
            "millimetres",
            0.001,
            "centimetres",
            0.01,
            "inches",
            0.0254,
            "feet",
            0.3048,
            "hundreds of metres",
            100.0,
            "kilometres",
            1000.0);

    /** A body's axes were set when it was defined, and may point any way. Less than this may be the robot's own error. */
    private static final double ASKEW_RADIANS = Math.toRadians(15);

    private static final double CLOCK_REACH_SECONDS = 0.75;

    final List<String> notes = new ArrayList<>();
    final Map<String, Vector> bodyOffsets;
    final Registration registration;

    private final Map<String, Pairing> pairings = new TreeMap<>();
    private final Map<String, Rotation> askew = new HashMap<>();

    TakeFit(List<Pairing> given, Map<String, Track> estimates, Field field, String axes, TruthMerge.Options options) {
        List<Pairing> scaled = inMetres(given, options);
        PlaceMatch match = matchOf(scaled, options);
        boolean wheeled = field.diameterMetres() > 0;
        MotionMatch motion = !wheeled
                ? null
                : MotionMatch.best(
                        scaled,
                        match.frame().heading(),
                        match.offsetSeconds(),
                        options.offsetSeconds() == null ? CLOCK_REACH_SECONDS : 0);
        String misfit = field.dimension() < 2
                ? null
                : TakeMismatch.of(scaled, estimates, match, motion, options.offsetSeconds(), axes);
        if (misfit != null && !options.forced()) {
            throw new BadInputException(misfit);
        }
        if (misfit != null) {
            notes.add("The truth does not fit the trial, and is taken because of --force.");
        }
        if (motion != null && motion.movedMetres() < 0.005 && options.offsetSeconds() == null) {
            notes.add("The robots hardly moved, so the clocks' offset is a guess. Give it with --offset.");
        }
        scaled.forEach(pairing -> pairings.put(pairing.robot(), pairing));
        bodyOffsets = motion == null ? Map.of() : motion.bodyOffsets();
        bodyOffsets.forEach((robot, offset) -> notes.add(String.format(
                Locale.ROOT,
                "The body of %s is %.3f m ahead of its centre and %.3f m to its left, which is allowed for.",
                robot,
                offset.x(),
                offset.y())));
        registration = register(
                motion == null ? match.offsetSeconds() : motion.offsetSeconds(),
                field.dimension(),
                options.sameFrame());
        scaled.stream().filter(pairing -> pairing.headed() && field.headings()).forEach(this::noteAskew);
    }

    private static PlaceMatch matchOf(List<Pairing> pairings, TruthMerge.Options options) {
        PlaceMatch match = PlaceMatch.best(pairings, options.offsetSeconds());
        if (match == null) {
            throw new BadInputException(
                    "The truth and the trial share no time. Check that they belong together, and --offset.");
        }
        return match;
    }

    /** A run that went wrong can spread three times as far as the truth, so feet and inches need a close fit to be believed. */
    private List<Pairing> inMetres(List<Pairing> given, TruthMerge.Options options) {
        PlaceMatch match = matchOf(given, options);
        for (Map.Entry<String, Double> unit : UNITS.entrySet()) {
            if (Math.abs(Math.log(match.scale() / unit.getValue())) < 0.25 && match.spreadMetres() > 0.02) {
                List<Pairing> scaled = given.stream()
                        .map(pairing -> pairing.mapped(
                                pose -> new Pose(pose.position().times(unit.getValue()), pose.heading())))
                        .toList();
                if (unit.getValue() <= 0.01 || matchOf(scaled, options).rmseMetres() < 0.15 * match.spreadMetres()) {
                    notes.add(
                            unit.getValue() < 1
                                    ? "The truth's lengths fit the trial as " + unit.getKey() + ", and are taken so."
                                    : "The truth's lengths are "
                                            + unit.getValue().intValue()
                                            + " times too small for their unit, and are scaled up.");
                    return scaled;
                }
            }
        }
        return given;
    }

    /** The body's offset turns with the robot, and so is known in the fleet's frame. It is taken off the truth by adding it to the estimate. */
    private Registration register(double offsetSeconds, int dimension, boolean sameFrame) {
        List<Vector> truths = new ArrayList<>();
        List<Vector> estimates = new ArrayList<>();
        pairings.values()
                .forEach(pairing -> pairing.estimates().poses().forEach((seconds, estimate) -> {
                    Pose truth = pairing.truthAt(seconds + offsetSeconds);
                    if (truth != null) {
                        truths.add(truth.position().resized(dimension));
                        estimates.add(estimate.toOuter(offsetOf(pairing.robot(), dimension)));
                    }
                }));
        if (truths.isEmpty()) {
            throw new BadInputException(
                    "The truth and the trial share no time. Check that they belong together, and --offset.");
        }
        Pose frame = sameFrame ? Pose.origin(dimension) : Errors.alignment(truths, estimates);
        return new Registration(
                offsetSeconds,
                frame,
                Errors.rmse(truths.stream().map(frame::toOuter).toList(), estimates));
    }

    private Vector offsetOf(String robot, int dimension) {
        return bodyOffsets.getOrDefault(robot, Vector.zero(2)).resized(dimension);
    }

    private void noteAskew(Pairing pairing) {
        Vector sum = Vector.zero(2);
        for (Map.Entry<Double, Pose> estimate : pairing.estimates().poses().entrySet()) {
            Pose truth = truthOf(
                    pairing.robot(), estimate.getKey(), estimate.getValue().heading());
            sum = truth == null
                    ? sum
                    : sum.plus(
                            truth.heading().minus(estimate.getValue().heading()).direction());
        }
        Rotation turn = Rotation.toward(sum);
        if (Math.abs(turn.radians()) > ASKEW_RADIANS) {
            askew.put(pairing.robot(), turn);
            notes.add("The body of " + pairing.robot() + " points " + Math.round(Math.toDegrees(turn.radians()))
                    + "° from the way that it faces, which is allowed for.");
        }
    }

    /** The robot's centre at a moment of the trial, in the fleet's frame. Null in a gap, and for a robot with no body. */
    @Nullable
    Pose truthOf(String robot, double seconds, Rotation estimatedHeading) {
        Pairing pairing = pairings.get(robot);
        Pose pose = pairing == null ? null : pairing.truthAt(seconds + registration.offsetSeconds());
        if (pose == null) {
            return null;
        }
        int dimension = registration.frame().position().dimension();
        return registration
                .frame()
                .then(new Pose(
                        pose.position().resized(dimension),
                        pose.heading().minus(askew.getOrDefault(robot, Rotation.NONE))))
                .shifted(estimatedHeading.rotate(offsetOf(robot, dimension)).times(-1));
    }
}
