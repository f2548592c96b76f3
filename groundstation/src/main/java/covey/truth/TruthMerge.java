package covey.truth;

import covey.fleet.Link;
import covey.fleet.Task;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Spelling;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.trial.Entry;
import covey.trial.TrialReader;
import covey.trial.TrialSink;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a copy of a trial log with the truth filled in, and every error worked out afresh. */
public final class TruthMerge {
    private static final double SCORE_SECONDS = 0.1;
    private static final double STALE_SECONDS = 1.5;

    private final TrialReader trial;
    private final Task task;
    private final Map<String, Pairing> pairings = new TreeMap<>();
    private final TakeFit fit;
    private final List<String> notes;
    private final List<String> unmatched;
    private final Map<String, Entry.Sample> latest = new TreeMap<>();
    private double scoredSeconds = Double.NEGATIVE_INFINITY;
    private @Nullable Vector formationOffset;

    /**
     * The user's say in how the take is laid against the trial.
     *
     * @param names which robot a body is, where it is not named after it
     * @param forced whether to take a truth that does not fit
     */
    public record Options(
            Map<String, String> names, @Nullable Double offsetSeconds, boolean sameFrame, boolean forced) {}

    public TruthMerge(TrialReader trial, Take take, Options options) {
        Map<String, Track> bodies = take.bodies();
        Map<String, String> names = options.names;
        this.trial = trial;
        task = trial.field().task();
        if (task == Task.CONSENSUS) {
            throw new BadInputException(
                    "A consensus trial has abstract states, which have no truth. Name a trial of localization or formation.");
        }
        Map<String, Track> estimates = new TreeMap<>();
        trial.eachEstimate(sample -> estimates
                .computeIfAbsent(sample.snapshot().robot(), id -> new Track())
                .poses()
                .put(sample.seconds(), sample.snapshot().estimate().navigated().pose()));
        names.forEach((body, robot) -> {
            if (!bodies.containsKey(body)) {
                throw new BadInputException(
                        "The truth has no body '" + body + "'. " + Spelling.remedy(body, bodies.keySet()));
            }
            if (!estimates.containsKey(robot)) {
                throw new BadInputException(
                        "The trial has no robot '" + robot + "'. " + Spelling.remedy(robot, estimates.keySet()));
            }
        });
        bodies.forEach((body, track) -> estimates.keySet().stream()
                .filter(robot -> robot.equalsIgnoreCase(names.getOrDefault(body, body))
                        || (bodies.size() == 1 && estimates.size() == 1))
                .min(Comparator.comparing(robot -> !robot.equals(body)))
                .filter(robot -> !track.poses().isEmpty() && (names.containsKey(body) || !names.containsValue(robot)))
                .ifPresent(robot -> pairings.put(
                        robot,
                        Pairing.of(
                                robot,
                                Objects.requireNonNull(estimates.get(robot)),
                                body,
                                track,
                                take.headed().contains(body)))));
        if (pairings.isEmpty()) {
            throw new BadInputException("No body in the truth (" + String.join(", ", bodies.keySet())
                    + ") is named after a robot. Pair them with --name '"
                    + bodies.keySet().iterator().next() + "=ROBOT'.");
        }
        unmatched = bodies.keySet().stream()
                .filter(body -> pairings.values().stream()
                        .noneMatch(pairing -> pairing.body().equals(body)))
                .toList();
        fit = new TakeFit(List.copyOf(pairings.values()), estimates, trial.field(), take.axes(), options);
        notes = Stream.concat(take.notes().stream(), fit.notes.stream()).toList();
    }

    public Registration registration() {
        return fit.registration;
    }

    /** What was corrected or left out, as sentences. */
    public List<String> notes() {
        return notes;
    }

    /** From each robot's centre to its body's, forwards and to the left, where the motion revealed one. */
    public Map<String, Vector> bodyOffsets() {
        return fit.bodyOffsets;
    }

    public Set<String> robots() {
        return pairings.keySet();
    }

    /** Bodies that are no robot's. */
    public List<String> unmatched() {
        return unmatched;
    }

    public String describe() {
        Registration registration = fit.registration;
        return "for %s; its clock is the trial's plus %.3f s; its frame was turned by %.2f° and moved by %s"
                .formatted(
                        String.join(", ", robots()),
                        registration.offsetSeconds(),
                        Math.toDegrees(registration.frame().heading().radians()),
                        registration.frame().position());
    }

    public void writeTo(TrialSink journal) {
        trial.events().forEach(journal::write);
        trial.eachInput(journal::write);
        trial.eachRecord(journal::write);
        trial.runMarks().forEach(journal::write);
        trial.eachSample(sample -> {
            if (sample.seconds() >= scoredSeconds + SCORE_SECONDS && !latest.isEmpty()) {
                score(sample.seconds(), journal);
            }

            RobotSnapshot snapshot = new RobotSnapshot(
                    sample.snapshot().robot(),
                    sample.snapshot().estimate(),
                    fit.truthOf(
                            sample.snapshot().robot(),
                            sample.seconds(),
                            sample.snapshot().estimate().pose().heading()),
                    sample.snapshot().goal());
            Entry.Sample merged = new Entry.Sample(
                    sample.seconds(),
                    snapshot,
                    snapshot.formationError(formationOffset),
                    sample.state(),
                    sample.partner(),
                    sample.located());
            latest.compute(snapshot.robot(), (robot, last) -> sample.located() ? merged : null);
            journal.write(merged);
        });
    }

    private void score(double seconds, TrialSink journal) {
        scoredSeconds = seconds;
        latest.values().removeIf(sample -> sample.seconds() < seconds - STALE_SECONDS);
        List<RobotSnapshot> snapshots =
                latest.values().stream().map(Entry.Sample::snapshot).toList();
        List<Link> links = latest.values().stream()
                .flatMap(sample -> Stream.ofNullable(sample.partner())
                        .map(partner -> new Link(sample.snapshot().robot(), partner, 1, null)))
                .toList();
        formationOffset = Score.formationOffset(snapshots);
        journal.write(new Entry.Scored(seconds, Score.of(task, snapshots, null, links)));
    }
}
