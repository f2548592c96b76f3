package covey.station;

import covey.geometry.Vector;
import covey.message.Inputs;
import covey.message.Telemetry;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.trial.Entry;
import covey.trial.RecordedSeries;
import covey.trial.TrialSink;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stamps the station's entries with the time, and keeps the latest events at hand. */
final class EventLog {
    private static final int MOST_LATEST = 30;
    /** The page asks for these. The log has any before them. */
    private static final int MOST_KEPT = 10_000;

    /** The latest events go out with every status. The log has each in full. */
    private static final int MOST_SHOWN_CHARACTERS = 2000;

    private final TrialSink journal;
    private final Deque<Entry.Event> latest = new ArrayDeque<>();
    private final RecordedSeries records = new RecordedSeries();
    private double nowSeconds;

    EventLog(TrialSink journal) {
        this.journal = journal;
    }

    double nowSeconds() {
        return nowSeconds;
    }

    void setTime(double seconds) {
        nowSeconds = seconds;
    }

    void event(Entry.Kind kind, @Nullable String robot, String text) {
        Entry.Event event = new Entry.Event(nowSeconds, kind, robot, text);
        journal.write(event);
        latest.add(
                text.length() <= MOST_SHOWN_CHARACTERS
                        ? event
                        : new Entry.Event(
                                nowSeconds,
                                kind,
                                robot,
                                text.substring(0, text.offsetByCodePoints(MOST_SHOWN_CHARACTERS, -1)) + "…"));
        if (latest.size() > MOST_KEPT) {
            latest.remove();
        }
    }

    /** For what comes too often for the page's list. */
    void logOnly(Entry.Kind kind, @Nullable String robot, String text) {
        journal.write(new Entry.Event(nowSeconds, kind, robot, text));
    }

    void sample(double seconds, RobotSnapshot snapshot, @Nullable Vector formationOffset, Telemetry report) {
        journal.write(new Entry.Sample(
                Math.max(0, seconds),
                snapshot,
                snapshot.formationError(formationOffset),
                report.state(),
                report.partner(),
                report.knowsItsPlace()));
        Entry.Recorded.of(Math.max(0, seconds), report).forEach(recorded -> {
            journal.write(recorded);
            records.add(recorded);
        });
    }

    /** Those from before the trial began have no place in its log. */
    void inputs(double seconds, Inputs piece) {
        if (seconds + piece.endSeconds() - piece.startSeconds() > 0) {
            journal.write(new Entry.Sensed(seconds, piece));
        }
    }

    RecordedSeries records() {
        return records;
    }

    void score(Score score) {
        journal.write(new Entry.Scored(nowSeconds, score));
    }

    @Nullable
    String trouble() {
        return journal.trouble();
    }

    void mark(Entry.RunMark mark) {
        journal.write(mark);
    }

    List<Entry.Event> latestEvents() {
        Deque<Entry.Event> few = new ArrayDeque<>();
        for (Iterator<Entry.Event> back = latest.descendingIterator(); back.hasNext() && few.size() < MOST_LATEST; ) {
            few.addFirst(back.next());
        }
        return List.copyOf(few);
    }

    List<Entry.Event> keptEvents() {
        return List.copyOf(latest);
    }
}
