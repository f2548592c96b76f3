package covey.reference;

import static covey.geometry.Scalars.square;

import covey.geometry.Vector;
import covey.message.Estimate;
import covey.trial.ErrorPool;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The running sums of squares for one robot, or for the fleet. */
final class ErrorTally {
    /** A report stands for at most this long, since a robot that is off or not located has nothing to score. */
    private static final double LONGEST_REPORT_SECONDS = 0.5;

    /** A robot is confidently wrong where it is this far from the reference, and five times the two standard deviations. */
    private static final double WRONG_METRES = 0.15;

    final DoubleSummaryStatistics estimated = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics variance = new DoubleSummaryStatistics();

    final DoubleSummaryStatistics ofReference = new DoubleSummaryStatistics();

    private final String id;
    private double lastSeconds = Double.NaN;
    private double unscoredSeconds;
    private double firstUnscoredSeconds = Double.NaN;
    private double wrongSeconds;
    private double worstWrongMetres;
    private double worstWrongSeconds;

    ErrorTally(String id) {
        this.id = id;
    }

    void add(double seconds, Estimate estimate, Reference.@Nullable Point point, @Nullable Vector truth) {
        double lasted = Double.isNaN(lastSeconds) ? 0 : Math.min(LONGEST_REPORT_SECONDS, seconds - lastSeconds);
        lastSeconds = seconds;
        if (point == null) {
            unscoredSeconds += lasted;
            firstUnscoredSeconds = Double.isNaN(firstUnscoredSeconds) ? seconds : firstUnscoredSeconds;
            return;
        }
        estimated.accept(square(point.errorMetres(estimate.position())));
        variance.accept(square(point.stdMetres()));
        if (truth != null) {

            ofReference.accept(square(truth.distanceTo(point.pose().position())));
        }
        double metres = point.pose().position().distanceTo(estimate.navigated().position());
        if (estimate.covariance() != null
                && metres
                        > Math.max(
                                WRONG_METRES, 5 * Math.hypot(estimate.stdMetres(), point.stdMetres() / Math.sqrt(2)))) {
            wrongSeconds += lasted;
            worstWrongSeconds = metres > worstWrongMetres ? seconds : worstWrongSeconds;
            worstWrongMetres = Math.max(worstWrongMetres, metres);
        }
    }

    static @Nullable Double root(DoubleSummaryStatistics squares) {
        return squares.getCount() == 0 ? null : Math.sqrt(squares.getAverage());
    }

    EstimatedError.OfRobot summary(ErrorPool measured) {
        return new EstimatedError.OfRobot(
                id,
                root(estimated),
                estimated.getCount() == 0 ? null : Math.sqrt(estimated.getMax()),
                measured.rmseMetres(id),
                unscoredSeconds);
    }

    Stream<String> notes(double gapSeconds) {
        if (estimated.getCount() == 0) {
            return Stream.of(
                    id + (Double.isNaN(lastSeconds) ? " was absent or never located" : " handed over no inputs")
                            + ", and is not scored.");
        }
        Stream.Builder<String> notes = Stream.builder();
        if (unscoredSeconds > gapSeconds) {
            notes.add(String.format(
                    Locale.ROOT,
                    "%s has a gap in its inputs: %.0f s are not scored, beginning at %.0f s.",
                    id,
                    unscoredSeconds,
                    firstUnscoredSeconds));
        }
        if (wrongSeconds > 1) {
            notes.add(String.format(
                    Locale.ROOT,
                    "%s was confidently wrong for %.0f s: at %.0f s it was %.2f m from the reference, far more than it stated.",
                    id,
                    wrongSeconds,
                    worstWrongSeconds,
                    worstWrongMetres));
        }
        return notes.build();
    }
}
