package covey.reference;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.law.Bias;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.jspecify.annotations.Nullable;

/** What the fit solves for, with its present values: each robot's knots and biases, and then each landmark's x and y. */
final class Unknowns {
    final Map<String, RobotUnknowns> robots;
    final Map<String, Integer> landmarkColumns = new LinkedHashMap<>();
    final double[] values;

    Unknowns(Map<String, RobotUnknowns> robots, Collection<String> landmarks) {
        this.robots = robots;
        int column = 0;
        for (RobotUnknowns robot : robots.values()) {
            for (ReckonedTrack track : robot.tracks) {
                track.column = column;
                column += 3 * track.knots();
            }
            robot.firstBiasColumn = column;
            column += robot.biases.size();
        }
        for (String landmark : landmarks) {
            landmarkColumns.put(landmark, column);
            column += 2;
        }
        values = new double[column];
    }

    Stream<ReckonedTrack> tracks() {
        return robots.values().stream().flatMap(robot -> robot.tracks.stream());
    }

    void setKnot(int column, Pose pose) {
        values[column] = pose.position().x();
        values[column + 1] = pose.position().y();
        values[column + 2] = pose.heading().radians();
    }

    Pose knot(int column) {
        return new Pose(Vector.of(values[column], values[column + 1]), Rotation.ofRadians(values[column + 2]));
    }

    /** The robot at a moment, tied to a knot; null where it has no track. */
    @Nullable
    LeverArm leverTo(String robot, double seconds) {
        RobotUnknowns known = robots.get(robot);
        ReckonedTrack track = known == null ? null : known.trackAt(seconds);
        return track == null ? null : track.leverTo(track.at(seconds), seconds);
    }

    /** As rows: a shift and turn of the whole fleet at each time, then each landmark, each bias in all robots at once, and the scale. */
    DMatrixSparseCSC sharedModes() {
        int[] slots = tracks().flatMapToInt(
                        track -> IntStream.range(track.firstSlot(), track.firstSlot() + track.knots()))
                .distinct()
                .sorted()
                .toArray();
        int firstBias = 3 * slots.length + 2 * landmarkColumns.size();
        int scale = firstBias + Bias.values().length;
        DMatrixSparseTriplet modes = new DMatrixSparseTriplet(scale + 1, values.length, 3 * values.length);
        // Turning about a robot keeps the numbers small, wherever the frame's origin is.
        int[] pivots = new int[slots.length];
        Arrays.fill(pivots, -1);
        tracks().forEach(track -> {
            for (int knot = 0; knot < track.knots(); knot++) {
                int slot = Arrays.binarySearch(slots, track.firstSlot() + knot);
                int column = track.columnOf(knot);
                pivots[slot] = pivots[slot] < 0 ? column : pivots[slot];
                for (int part = 0; part < 3; part++) {
                    modes.addItem(3 * slot + part, column + part, 1);
                }
                modes.addItem(3 * slot + 2, column, values[pivots[slot] + 1] - values[column + 1]);
                modes.addItem(3 * slot + 2, column + 1, values[column] - values[pivots[slot]]);
                modes.addItem(scale, column, values[column] - values[0]);
                modes.addItem(scale, column + 1, values[column + 1] - values[1]);
            }
        });
        for (int index = 0; index < 2 * landmarkColumns.size(); index++) {
            modes.addItem(3 * slots.length + index, values.length - 1 - index, 1);
        }
        robots.values()
                .forEach(robot -> robot.biases.forEach(bias ->
                        modes.addItem(firstBias + List.of(Bias.values()).indexOf(bias), robot.columnOf(bias), 1)));
        return DConvertMatrixStruct.convert(modes, (DMatrixSparseCSC) null);
    }
}
