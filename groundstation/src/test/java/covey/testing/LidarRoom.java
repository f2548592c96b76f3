package covey.testing;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.TextFile;
import covey.message.Json;
import covey.trial.Entry;
import covey.trial.TrialSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** Stock TurtleBot3s with nothing but their lidars. */
public final class LidarRoom {
    /** The room of the stand-in robots and of their bags. */
    public static final String STAND_IN_ARENA =
            "{corners: [[-1.6, -1.4], [2.4, -1.4], [2.4, 2.6], [0.7, 2.6], [0.7, 1.3], [-1.6, 1.3]]}";
    /** Its two arms are alike, so their ends are hard to tell apart. */
    public static final String L_SHAPE = "{corners: [[0, 0], [5, 0], [5, 5], [3, 5], [3, 2], [0, 2]]}";

    private LidarRoom() {}

    /** The shipped example's robots, in this arena, with these keys for its formation and robots. */
    public static String text(String arena, String rest) {
        return TextFile.read(Shell.example("turtlebot3"))
                        .replace("{map: maps/lab.yaml}", arena)
                        .replaceAll("(?m)^(formation|robots): .*\n", "")
                + rest + "\n";
    }

    /** Four are put down at random, and someone walks the length of the room and back. */
    public static String withWalker(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Vector west = Vector.of(0.4, random.nextDouble(0.4, 1.6));
        Vector north = Vector.of(random.nextDouble(3.4, 4.6), 4.6);
        Vector bend = Vector.of(random.nextDouble(3.5, 4.5), random.nextDouble(0.5, 1.5));
        return text(
                L_SHAPE,
                "formation: {shape: polygon, spacing: 0.7, at: [3.9, 1.1]}\nrobots: [{id: tb1}, {id: tb2}, {id: tb3}, {id: tb4}]\nworld: {obstacles: [{path: "
                        + Json.write(
                                random.nextBoolean()
                                        ? List.of(west, bend, north, bend, west)
                                        : List.of(north, bend, west, bend, north))
                        + ", speed: 0.5}]}");
    }

    /** Keeps a run's sightings and true poses, and counts the sightings that are not of the robot that they name. */
    public static final class Sightings implements TrialSink {
        private final Map<String, NavigableMap<Double, Pose>> truth = new HashMap<>();
        private final List<Entry.Sensed> pieces = new ArrayList<>();

        @Override
        public synchronized void write(Entry entry) {
            if (entry instanceof Entry.Sample sample && sample.snapshot().truth() != null) {
                truth.computeIfAbsent(sample.snapshot().robot(), id -> new TreeMap<>())
                        .put(sample.seconds(), sample.snapshot().truth());
            } else if (entry instanceof Entry.Sensed sensed) {
                pieces.add(sensed);
            }
        }

        @Override
        public boolean takesInputs() {
            return true;
        }

        /** Each is 1 if it lies outside the hull of the robot that it names, and otherwise 0. */
        public IntSummaryStatistics wrong() {
            IntSummaryStatistics wrong = new IntSummaryStatistics();
            for (Entry.Sensed piece : pieces) {
                Matrix rows = piece.inputs().sightings();
                for (int index = 0; rows != null && index < rows.rows(); index++) {
                    Vector row = rows.row(index);
                    Vector seen = poseAt(piece.inputs().robot(), row.x())
                            .toOuter(Rotation.ofRadians(row.get(5)).direction().times(row.get(6)));
                    // The log has truth ten times a second, so a turn leaves the bearing a little unsure.
                    wrong.accept(
                            seen.distanceTo(poseAt(piece.inputs().targets().get((int) row.get(4)), row.x())
                                                    .position())
                                            > 0.11 + 0.03 * row.get(6)
                                    ? 1
                                    : 0);
                }
            }
            return wrong;
        }

        private Pose poseAt(String robot, double seconds) {
            var before = truth.get(robot).floorEntry(seconds);
            var after = truth.get(robot).higherEntry(seconds);
            return before == null || after == null
                    ? requireNonNullElse(before, after).getValue()
                    : before.getValue()
                            .toward(after.getValue(), (seconds - before.getKey()) / (after.getKey() - before.getKey()));
        }
    }
}
