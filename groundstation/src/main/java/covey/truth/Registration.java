package covey.truth;

import static java.util.Objects.requireNonNull;

import covey.geometry.Pose;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.score.Errors;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a recording of the truth lies against a trial.
 *
 * @param offsetSeconds added to the trial's time, gives the recording's
 * @param frame takes the recording's points to the fleet's frame
 * @param rmseM what is left between estimates and truth
 */
public record Registration(double offsetSeconds, Pose frame, double rmseM) {
    static final double LONGEST_GAP_SECONDS = 1;
    private static final int MOST_PROBES = 600;
    private static final int COARSE_STEPS = 4000;
    private static final double LEAST_OVERLAP = 0.5;

    private record Probe(String robot, double seconds, Vector estimate, Track truth) {}

    /** Searches for the offset unless it is given, and fits a turn and a shift unless the frames are the same. */
    static Registration of(
            Map<String, Track> estimates,
            Map<String, Track> truths,
            @Nullable Double offsetSeconds,
            boolean sameFrame) {
        List<Probe> all = truths.entrySet().stream()
                .flatMap(truth -> requireNonNull(estimates.get(truth.getKey())).poses().entrySet().stream()
                        .map(pose -> new Probe(
                                truth.getKey(), pose.getKey(), pose.getValue().position(), truth.getValue())))
                .toList();
        double offset = offsetSeconds != null ? offsetSeconds : bestOffset(all, truths.values(), sameFrame);
        Registration found = fit(all, offset, sameFrame, 1);
        if (found == null) {
            throw new BadInputException(
                    "The truth and the trial share no time. Check that they belong together, and --offset.");
        }
        return found;
    }

    private static double bestOffset(List<Probe> all, Collection<Track> truths, boolean sameFrame) {
        DoubleSummaryStatistics trial = all.stream().mapToDouble(Probe::seconds).summaryStatistics();
        DoubleSummaryStatistics take = truths.stream()
                .flatMap(track ->
                        Stream.of(track.poses().firstKey(), track.poses().lastKey()))
                .mapToDouble(time -> time)
                .summaryStatistics();
        double share = Math.min(1, (take.getMax() - take.getMin()) / (trial.getMax() - trial.getMin()));
        int stride = 1 + (int) (all.size() * share / MOST_PROBES);
        List<Probe> probes = IntStream.range(0, all.size())
                .filter(index -> index % stride == 0)
                .mapToObj(all::get)
                .toList();
        int needed = (int) Math.max(3, LEAST_OVERLAP * share * probes.size());
        double best = (take.getMin() + take.getMax() - trial.getMin() - trial.getMax()) / 2;
        double reach = (take.getMax() - take.getMin() + trial.getMax() - trial.getMin()) / 2;
        for (int steps = COARSE_STEPS / 2; reach > 1e-4; steps = 10) {
            double centre = best;
            double step = reach / steps;
            best = IntStream.rangeClosed(-steps, steps)
                    .parallel()
                    .mapToObj(index -> fit(probes, centre + index * step, sameFrame, needed))
                    .filter(Objects::nonNull)
                    .min(Comparator.comparingDouble(tried -> tried.rmseM / motion(probes, tried.offsetSeconds)))
                    .map(Registration::offsetSeconds)
                    .orElse(centre);
            reach = step;
        }
        return best;
    }

    /** How far the robots range in the shared time. Without it, two stretches of standing still would be the best match. */
    private static double motion(List<Probe> probes, double offsetSeconds) {
        return 1e-6
                + probes.stream()
                        .filter(probe -> probe.truth.at(probe.seconds + offsetSeconds, LONGEST_GAP_SECONDS) != null)
                        .collect(Collectors.groupingBy(
                                Probe::robot, Collectors.mapping(Probe::estimate, Collectors.toList())))
                        .values()
                        .stream()
                        .mapToDouble(points -> Errors.disagreement(points, null))
                        .sum();
    }

    private static @Nullable Registration fit(List<Probe> probes, double offsetSeconds, boolean sameFrame, int needed) {
        List<Vector> truths = new ArrayList<>();
        List<Vector> estimates = new ArrayList<>();
        for (Probe probe : probes) {
            Pose truth = probe.truth.at(probe.seconds + offsetSeconds, LONGEST_GAP_SECONDS);
            if (truth != null) {
                truths.add(truth.position().resized(probe.estimate.dimension()));
                estimates.add(probe.estimate);
            }
        }
        if (truths.size() < needed) {
            return null;
        }
        Pose frame = sameFrame ? Pose.origin(estimates.get(0).dimension()) : Errors.alignment(truths, estimates);
        return new Registration(
                offsetSeconds,
                frame,
                Errors.rmse(truths.stream().map(frame::toOuter).toList(), estimates));
    }

    /** The truth at a moment of the trial, in the fleet's frame. */
    @Nullable
    Pose truthAt(Track track, double seconds) {
        Pose pose = track.at(seconds + offsetSeconds, LONGEST_GAP_SECONDS);
        return pose == null
                ? null
                : frame.then(new Pose(pose.position().resized(frame.position().dimension()), pose.heading()));
    }
}
