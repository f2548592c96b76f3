package covey.estimation;

import static java.util.Objects.requireNonNull;

import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Spectrum;
import covey.geometry.Vector;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The pose of the dead-reckoned frame that best explains some clues. Every heading is tried, since a lost robot's may
 * be anything; given the heading, the place is a linear fit.
 *
 * @param pivot the point about which the heading is uncertain
 * @param witnesses the sources whose clues it explains
 */
record Refit(Pose frame, Vector pivot, double stdMetres, double stdRadians, Set<String> witnesses) {
    private static final int HEADINGS = 120;
    private static final double EXPLAINED_STDS = 2.5;
    /** The pull of the present estimate, which settles only what the clues leave open. */
    private static final double PRIOR_WEIGHT = 0.1;

    private record Guess(Pose frame, double turnRadians, double cost, Matrix information) {}

    static Refit of(List<Clue> clues, Pose present, boolean turns) {
        Vector centre = Vector.mean(clues.stream().map(Clue::reckoned).toList());
        List<Guess> guesses = IntStream.range(turns ? -HEADINGS / 2 : 0, turns ? HEADINGS / 2 : 1)
                .mapToObj(step -> guess(clues, present, centre, 2 * Math.PI * step / HEADINGS))
                .toList();
        Guess best =
                Collections.min(guesses, Comparator.comparingDouble(guess -> guess.cost + Math.abs(guess.turnRadians)));
        double stdRadians = guesses.stream()
                        .filter(guess -> guess.cost < best.cost + 2)
                        .mapToDouble(guess -> Math.abs(guess.frame
                                .heading()
                                .minus(best.frame.heading())
                                .radians()))
                        .max()
                        .orElse(0)
                / 2;
        Map<Boolean, List<Clue>> explained = clues.stream()
                .collect(Collectors.partitioningBy(
                        clue -> clue.missMetres(best.frame) < EXPLAINED_STDS * clue.stdMetres()));
        Set<String> witnesses =
                requireNonNull(explained.get(true)).stream().map(Clue::source).collect(Collectors.toSet());
        // Clues from one source share its error, so their number is no reason to be surer.
        double stdMetres =
                Math.sqrt(clues.size() / Spectrum.of(best.information).smallest());
        return new Refit(
                best.frame,
                best.frame.toOuter(centre),
                stdMetres,
                turns ? stdRadians + Math.PI / HEADINGS : 0,
                witnesses);
    }

    private static Guess guess(List<Clue> clues, Pose present, Vector centre, double turnRadians) {
        Rotation heading = present.turned(turnRadians).heading();
        Vector unmoved = present.toOuter(centre).minus(heading.rotate(centre));
        Pose frame = null;
        Matrix information = Matrix.identity(centre.dimension());
        for (int round = 0; round < 4; round++) {
            information = Matrix.identity(centre.dimension()).times(PRIOR_WEIGHT);
            Vector sum = unmoved.times(PRIOR_WEIGHT);
            for (Clue clue : clues) {
                double miss = frame == null ? 0 : clue.missMetres(frame);
                Matrix weight = clue.projector(heading).times(1 / (clue.stdMetres() * clue.stdMetres() + miss * miss));
                information = information.plus(weight);
                sum = sum.plus(weight.times(clue.known().minus(heading.rotate(clue.reckoned()))));
            }
            frame = new Pose(information.inverse().times(sum), heading);
        }
        Pose fitted = requireNonNull(frame);
        return new Guess(
                fitted,
                turnRadians,
                clues.stream()
                        .mapToDouble(clue -> Math.log1p(StrictMath.pow(clue.missMetres(fitted) / clue.stdMetres(), 2)))
                        .sum(),
                information);
    }
}
