package covey.truth;

import covey.fleet.Link;
import covey.fleet.Task;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Spelling;
import covey.score.Score;
import covey.score.Standing;
import covey.trial.Entry;
import covey.trial.Journal;
import covey.trial.TrialReader;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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
    private final Map<String, Track> truths = new TreeMap<>();
    private final Registration registration;
    private final List<String> unmatched;
    private final Map<String, Entry.Sample> latest = new TreeMap<>();
    private double scoredSeconds = Double.NEGATIVE_INFINITY;
    private @Nullable Vector formationOffset;

    /** The names say which robot a body is, where it is not named after it. */
    public TruthMerge(
            TrialReader trial,
            Map<String, Track> bodies,
            Map<String, String> names,
            @Nullable Double offsetSeconds,
            boolean sameFrame) {
        this.trial = trial;
        task = trial.field().task();
        if (task == Task.CONSENSUS) {
            throw new BadInputException(
                    "A consensus trial has abstract states, which have no truth. Name a trial of localization or formation.");
        }
        Map<String, Track> estimates = new TreeMap<>();
        trial.eachSample(sample -> estimates
                .computeIfAbsent(sample.standing().robot(), id -> new Track())
                .poses()
                .put(sample.seconds(), sample.standing().estimate().pose()));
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
                .ifPresent(robot -> truths.put(robot, track)));
        if (truths.isEmpty()) {
            throw new BadInputException("No body in the truth (" + String.join(", ", bodies.keySet())
                    + ") is named after a robot. Pair them with --name '"
                    + bodies.keySet().iterator().next() + "=ROBOT'.");
        }
        unmatched = bodies.keySet().stream()
                .filter(body -> !truths.containsValue(bodies.get(body)))
                .toList();
        registration = Registration.of(estimates, truths, offsetSeconds, sameFrame);
    }

    public Registration registration() {
        return registration;
    }

    public Set<String> robots() {
        return truths.keySet();
    }

    /** Bodies that are no robot's. */
    public List<String> unmatched() {
        return unmatched;
    }

    public String describe() {
        return "for %s; its clock is the trial's plus %.3f s; its frame was turned by %.2f° and moved by %s"
                .formatted(
                        String.join(", ", robots()),
                        registration.offsetSeconds(),
                        Math.toDegrees(registration.frame().heading().radians()),
                        registration.frame().position());
    }

    public void writeTo(Journal journal) {
        trial.events().forEach(journal::write);
        trial.eachSample(sample -> {
            if (sample.seconds() >= scoredSeconds + SCORE_SECONDS && !latest.isEmpty()) {
                score(sample.seconds(), journal);
            }
            Track track = truths.get(sample.standing().robot());
            Standing standing = new Standing(
                    sample.standing().robot(),
                    sample.standing().estimate(),
                    track == null ? null : registration.truthAt(track, sample.seconds()),
                    sample.standing().goal());
            Entry.Sample merged = new Entry.Sample(
                    sample.seconds(),
                    standing,
                    standing.formationError(formationOffset),
                    sample.state(),
                    sample.partner());
            latest.put(standing.robot(), merged);
            journal.write(merged);
        });
    }

    private void score(double seconds, Journal journal) {
        scoredSeconds = seconds;
        latest.values().removeIf(sample -> sample.seconds() < seconds - STALE_SECONDS);
        List<Standing> standings =
                latest.values().stream().map(Entry.Sample::standing).toList();
        List<Link> links = latest.values().stream()
                .flatMap(sample -> Stream.ofNullable(sample.partner())
                        .map(partner -> new Link(sample.standing().robot(), partner, 1, null)))
                .toList();
        formationOffset = Score.formationOffset(standings);
        journal.write(new Entry.Scored(seconds, Score.of(task, standings, null, links)));
    }
}
