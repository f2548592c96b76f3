package covey.truth;

import covey.geometry.Pose;
import covey.geometry.Track;
import covey.input.Numbers;
import covey.score.Errors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says why a take does not fit a trial, and what would. */
final class TakeMismatch {
    /** Below this there is nothing to explain. */
    private static final double CLOSE_METRES = 0.04;

    /** Another reading of the take is the right one if it leaves at most this share of the error. */
    private static final double BETTER_SHARE = 0.45;

    private static final double MOST_MOTION_MISFIT = 0.15;
    private static final double MOST_ERROR_METRES = 0.25;
    private static final double MOST_ERROR_SHARE = 0.35;
    private static final int MOST_TRIED = 40;

    private TakeMismatch() {}

    /** Null if it fits. The motion is null for robots that jump, and have none to match. */
    static @Nullable String of(
            List<Pairing> pairings,
            Map<String, Track> estimates,
            PlaceMatch match,
            @Nullable MotionMatch motion,
            @Nullable Double offsetSeconds,
            String axes) {
        if (match.rmseMetres() < CLOSE_METRES) {
            return null;
        }
        String error = Numbers.brief(match.rmseMetres()) + " m";
        PlaceMatch mirrored =
                PlaceMatch.best(pairings.stream().map(Pairing::mirrored).toList(), offsetSeconds);
        List<Pairing> renamed = renamed(pairings, estimates, match, offsetSeconds);
        PlaceMatch ofRenamed = PlaceMatch.best(renamed, offsetSeconds);
        double mirroredMetres = mirrored == null ? Double.MAX_VALUE : mirrored.rmseMetres();
        double renamedMetres = ofRenamed == null ? Double.MAX_VALUE : ofRenamed.rmseMetres();
        if (Math.min(mirroredMetres, renamedMetres) < Math.min(BETTER_SHARE * match.rmseMetres(), MOST_ERROR_METRES)) {
            FloorAxes turned = FloorAxes.parse(axes).mirrored();
            return mirroredMetres < renamedMetres
                    ? "The truth is a mirror image of the trial: the error is " + error + ", and "
                            + Numbers.brief(mirroredMetres) + " m with its " + axes.charAt(axes.length() - 1)
                            + " axis reversed. Add --axes " + turned.option() + "."
                    : "The bodies are not the robots that they are named after: the error is " + error + ", and "
                            + Numbers.brief(renamedMetres) + " m with "
                            + renamed.stream()
                                    .filter(pairing -> !pairings.stream()
                                            .anyMatch(old -> old.body().equals(pairing.body())
                                                    && old.robot().equals(pairing.robot())))
                                    .map(pairing -> "--name " + quoted(pairing.body() + "=" + pairing.robot()))
                                    .collect(Collectors.joining(" "))
                            + ".";
        }
        boolean movesOtherwise = motion != null && motion.movedMetres() > 0.02 && motion.misfit() > MOST_MOTION_MISFIT;
        return movesOtherwise
                        || match.rmseMetres() > Math.max(MOST_ERROR_METRES, MOST_ERROR_SHARE * match.spreadMetres())
                ? "This is not a take of that trial: at their best match the two are " + error + " apart"
                        + (movesOtherwise ? ", and the bodies do not move as the robots did" : "")
                        + ". Check the files and --axes. If the run truly went that wrong, add --force."
                : null;
    }

    private static String quoted(String word) {
        return word.matches("[\\w=./-]+") ? word : "'" + word + "'";
    }

    /** One body that moved is tried as each robot in turn, which gives a clock and a frame in which to assign the rest. */
    private static List<Pairing> renamed(
            List<Pairing> pairings, Map<String, Track> estimates, PlaceMatch match, @Nullable Double offsetSeconds) {
        Pairing farthest = Collections.max(
                pairings,
                Comparator.comparingDouble(pairing -> Errors.disagreement(
                        pairing.truth().poses().values().stream()
                                .map(Pose::position)
                                .toList(),
                        null)));
        List<String> robots = List.copyOf(estimates.keySet());
        List<Pairing> best = pairings;
        double bestMetres = match.rmseMetres();
        List<PlaceMatch> guesses = Stream.concat(
                        Stream.of(match),
                        robots.stream()
                                .limit(MOST_TRIED)
                                .flatMap(robot -> Stream.ofNullable(PlaceMatch.best(
                                        List.of(farthest.as(robot, Objects.requireNonNull(estimates.get(robot)))),
                                        offsetSeconds))))
                .toList();
        for (PlaceMatch guess : guesses) {
            List<Pairing> assigned = new ArrayList<>();
            List<String> free = new ArrayList<>(robots);
            for (Pairing pairing : pairings) {
                String robot = Collections.min(
                        free,
                        Comparator.comparingDouble(
                                id -> metresBetween(pairing, Objects.requireNonNull(estimates.get(id)), guess)));
                free.remove(robot);
                assigned.add(pairing.as(robot, Objects.requireNonNull(estimates.get(robot))));
            }
            PlaceMatch tried = PlaceMatch.best(assigned, guess.offsetSeconds());
            if (tried != null && tried.rmseMetres() < bestMetres) {
                best = assigned;
                bestMetres = tried.rmseMetres();
            }
        }
        return best;
    }

    private static double metresBetween(Pairing pairing, Track estimates, PlaceMatch guess) {
        double first = estimates.poses().firstKey();
        double last = estimates.poses().lastKey();
        return IntStream.rangeClosed(0, 40)
                .mapToObj(step -> estimates.poses().floorEntry(first + (last - first) * step / 40))
                .flatMap(pose -> Stream.ofNullable(pairing.truthAt(pose.getKey() + guess.offsetSeconds()))
                        .map(truth -> guess.frame()
                                .toOuter(truth.position().resized(2))
                                .distanceTo(pose.getValue().position().resized(2))))
                .mapToDouble(metres -> metres)
                .average()
                .orElse(Double.MAX_VALUE);
    }
}
