package covey.trial;

import covey.fleet.Fleet;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.score.Errors;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A trial's localization RMSE, wherever that is shown. It pools every report of a located robot that has truth, while the
 * fleet runs. Wheeled robots that made their own frame are judged after the one shift and turn that best takes the truth into it.
 */
public final class ErrorPool {
    private record Pair(String robot, double seconds, Vector truth, Vector estimate) {}

    private final boolean ownFrame;
    private final UnaryOperator<Estimate> scored;
    private final Set<String> unscored;
    private final Runs runs;

    private final Map<String, DoubleSummaryStatistics> robots = new HashMap<>();
    private final Map<Double, DoubleSummaryStatistics> byRunStart = new HashMap<>();
    /** Only for a frame of the fleet's own, which is not known until the end. */
    private final List<Pair> unaligned = new ArrayList<>();

    private ErrorPool(boolean ownFrame, Runs runs, UnaryOperator<Estimate> scored, Set<String> unscored) {
        this.unscored = unscored;
        this.scored = scored;
        this.ownFrame = ownFrame;
        this.runs = runs;
    }

    /** For a run that is about to be made. */
    public static ErrorPool of(Fleet fleet) {
        return new ErrorPool(
                fleet.rules().hasWheels() && !fleet.hasFrame(), new Runs(), UnaryOperator.identity(), fleet.unscored());
    }

    /** The same for navigation's error. */
    public static ErrorPool ofNavigation(Fleet fleet) {
        return new ErrorPool(!fleet.hasFrame(), new Runs(), Estimate::navigated, fleet.unscored());
    }

    public static ErrorPool of(TrialReader trial) {
        PriorKnowledge told = trial.told();
        ErrorPool pool = new ErrorPool(
                told != null && told.rules().hasWheels() && !told.hasFrame(),
                trial.runs(),
                UnaryOperator.identity(),
                trial.unscored());
        trial.eachSample(pool::add);
        return pool.settled();
    }

    /** A journal that also pools the samples which pass through it. */
    public TrialSink tapping(TrialSink journal) {
        return new TrialSink() {
            @Override
            public void write(Entry entry) {
                if (entry instanceof Entry.Sample sample) {
                    add(sample);
                } else if (entry instanceof Entry.RunMark mark) {
                    add(mark);
                }
                journal.write(entry);
            }

            @Override
            public @Nullable String trouble() {
                return journal.trouble();
            }
        };
    }

    private synchronized void add(Entry.RunMark mark) {
        if (runs.all().isEmpty()) {
            unaligned.clear();
            robots.clear();
        }
        runs.add(mark);
    }

    private synchronized void add(Entry.Sample sample) {
        Pose truth = sample.snapshot().truth();
        if (truth != null
                && sample.located()
                && !unscored.contains(sample.snapshot().robot())
                && runs.holds(sample.seconds())) {
            Pair pair = new Pair(
                    sample.snapshot().robot(),
                    sample.seconds(),
                    truth.position(),
                    scored.apply(sample.snapshot().estimate()).position());
            if (ownFrame) {
                unaligned.add(pair);
            } else {
                tally(pair, pair.truth);
            }
        }
    }

    private void tally(Pair pair, Vector truth) {
        double squared = Scalars.square(truth.distanceTo(pair.estimate));
        robots.computeIfAbsent(pair.robot, id -> new DoubleSummaryStatistics()).accept(squared);
        byRunStart
                .computeIfAbsent(runs.startBefore(pair.seconds), start -> new DoubleSummaryStatistics())
                .accept(squared);
    }

    /** What takes the truth into the fleet's frame. Null where it is in that already. */
    public synchronized @Nullable Pose frame() {
        return unaligned.isEmpty()
                ? null
                : Errors.alignment(
                        unaligned.stream().map(Pair::truth).toList(),
                        unaligned.stream().map(Pair::estimate).toList());
    }

    /** For a pool that taps a journal: brings its figures up to the latest sample. */
    public synchronized ErrorPool settled() {
        Pose frame = frame();
        if (frame != null) {
            robots.clear();
            byRunStart.clear();
            unaligned.forEach(pair -> tally(pair, frame.toOuter(pair.truth)));
        }
        return this;
    }

    /** Null without truth, like the rest. */
    public synchronized @Nullable Double rmseMetres() {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        robots.values().forEach(all::combine);
        return root(all);
    }

    public synchronized @Nullable Double rmseMetres(String robot) {
        return root(robots.get(robot));
    }

    public synchronized @Nullable Double rmseMetres(Runs.Run run) {
        return root(byRunStart.get(run.startSeconds()));
    }

    public synchronized @Nullable Double worstMetres(String robot) {
        return robots.containsKey(robot) ? Math.sqrt(robots.get(robot).getMax()) : null;
    }

    private static @Nullable Double root(@Nullable DoubleSummaryStatistics squares) {
        return squares == null || squares.getCount() == 0 ? null : Math.sqrt(squares.getAverage());
    }
}
