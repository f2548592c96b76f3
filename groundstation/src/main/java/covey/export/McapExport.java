package covey.export;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Pose;
import covey.reference.Reference;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.trial.Entry;
import covey.trial.TrialReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A trial as MCAP, with poses and events in Foxglove's schemas so that its 3D and log panels show them. */
public final class McapExport {
    private record Time(long sec, int nsec) {}

    private record PoseInFrame(Time timestamp, String frameId, Placement pose) {}

    private record Log(Time timestamp, int level, String message, String name, String file, int line) {}

    private record EstimatedMetres(double estimatedErrorM, double referenceStdM) {}

    private static final int INFO = 2;
    private static final int WARNING = 3;
    private static final String TIME = object("sec:integer", "nsec:integer");
    private static final McapWriter.Schema POSE = new McapWriter.Schema(
            "foxglove.PoseInFrame",
            object(
                    "timestamp:" + TIME,
                    "frame_id:string",
                    "pose:"
                            + object(
                                    "position:" + numbers(Stream.of("x", "y", "z")),
                                    "orientation:" + numbers(Stream.of("x", "y", "z", "w")))));
    private static final McapWriter.Schema LOG = new McapWriter.Schema(
            "foxglove.Log",
            object(
                    "timestamp:" + TIME,
                    "level:integer",
                    "message:string",
                    "name:string",
                    "file:string",
                    "line:integer"));
    private static final McapWriter.Schema SCORE = new McapWriter.Schema("covey.Score", numbers(Score.NAMES.stream()));

    private static final McapWriter.Schema ERROR =
            new McapWriter.Schema("covey.EstimatedError", numbers(Stream.of("estimated_error_m", "reference_std_m")));

    private static final McapWriter.Schema RECORD = new McapWriter.Schema("covey.Record", numbers(Stream.of("value")));

    private final McapWriter writer;
    private final Instant started;
    private final @Nullable Reference reference;
    private final Queue<Entry> others = new PriorityQueue<>(Comparator.comparingDouble(Entry::seconds));

    private McapExport(TrialReader trial, @Nullable Reference reference, OutputStream out) throws IOException {
        this.reference = reference;
        writer = new McapWriter(out);
        started = Instant.parse(trial.fact("started"));
        others.addAll(trial.scores());
        others.addAll(trial.events());
        trial.eachRecord(others::add);
    }

    public static void write(TrialReader trial, @Nullable Reference reference, OutputStream out) throws IOException {
        McapExport export = new McapExport(trial, reference, out);
        trial.eachSample(sample -> {
            export.addOthersUntil(sample.seconds());
            export.add(sample);
        });
        export.addOthersUntil(Double.POSITIVE_INFINITY);
        export.writer.finish();
    }

    private void addOthersUntil(double seconds) {
        while (!others.isEmpty() && others.element().seconds() <= seconds) {
            add(others.remove());
        }
    }

    private void add(Entry entry) {
        Instant at = started.plusNanos(Math.round(entry.seconds() * 1e9));
        Time time = new Time(at.getEpochSecond(), at.getNano());
        long nanos = time.sec * 1_000_000_000 + time.nsec;
        try {
            if (entry instanceof Entry.Sample sample) {
                RobotSnapshot snapshot = sample.snapshot();
                writer.add(
                        "/" + snapshot.robot() + "/estimate",
                        POSE,
                        nanos,
                        new PoseInFrame(
                                time, "fleet", Placement.of(snapshot.estimate().pose())));
                Reference.Point point = reference == null || !sample.located()
                        ? null
                        : reference.at(snapshot.robot(), sample.seconds());
                if (point != null) {
                    writer.add(
                            "/" + snapshot.robot() + "/reference",
                            POSE,
                            nanos,
                            new PoseInFrame(time, "fleet", Placement.of(point.pose())));
                    writer.add(
                            "/" + snapshot.robot() + "/estimated_error",
                            ERROR,
                            nanos,
                            new EstimatedMetres(
                                    point.errorMetres(snapshot.estimate().position()), point.stdMetres()));
                }
                if (snapshot.truth() != null) {
                    writer.add(
                            "/" + snapshot.robot() + "/truth",
                            POSE,
                            nanos,
                            new PoseInFrame(time, "fleet", Placement.of(snapshot.truth())));
                }
                if (snapshot.goal() != null) {
                    writer.add(
                            "/" + snapshot.robot() + "/goal",
                            POSE,
                            nanos,
                            new PoseInFrame(time, "fleet", Placement.of(Pose.at(snapshot.goal()))));
                }
            } else if (entry instanceof Entry.Recorded recorded) {
                writer.add(
                        "/" + recorded.robot() + "/records/" + recorded.name().replaceAll("\\W", "_"),
                        RECORD,
                        nanos,
                        Map.of("value", recorded.value()));
            } else if (entry instanceof Entry.Scored scored) {
                writer.add("/score", SCORE, nanos, scored.score());
            } else if (entry instanceof Entry.Event event) {
                writer.add(
                        "/events",
                        LOG,
                        nanos,
                        new Log(
                                time,
                                event.kind() == Entry.Kind.ALARM ? WARNING : INFO,
                                event.text(),
                                requireNonNullElse(event.robot(), "station"),
                                "",
                                0));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String numbers(Stream<String> names) {
        return object(names.map(name -> name + ":number").toArray(String[]::new));
    }

    /** Each field is a name, a colon, and a type or a nested schema. */
    private static String object(String... fields) {
        return Stream.of(fields)
                .map(field -> field.split(":", 2))
                .map(parts -> "\"" + parts[0] + "\":"
                        + (parts[1].startsWith("{") ? parts[1] : "{\"type\":\"" + parts[1] + "\"}"))
                .collect(Collectors.joining(",", "{\"type\":\"object\",\"properties\":{", "}}"));
    }
}
