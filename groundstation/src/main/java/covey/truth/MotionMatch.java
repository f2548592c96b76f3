package covey.truth;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Statistics;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How well estimates and truth agree in their moves over a second. A robot's error changes slowly, so it drops out of a move. A fit to
 * places would take part of that error for a clock's offset or a body's, and hide it.
 *
 * @param misfit the squares of what is left of the moves, as a share of the squares of the moves
 * @param bodyOffsets from each robot's centre to its body's, forwards and to the left, where its turns reveal one
 */
record MotionMatch(
        double offsetSeconds, double cost, double misfit, double movedMetres, Map<String, Vector> bodyOffsets) {
    private static final double MOVE_SECONDS = 1;
    private static final int MOST_MOVES = 3000;

    /** A radian of turn counts as this much. */
    private static final double TURN_METRES = 0.1;

    /** Of the Cauchy cost. A larger difference is a correction of the estimate, or a robot that was carried. */
    private static final double SCALE_METRES = 0.02;

    private static final double LEAST_OFFSET_METRES = 0.005;
    private static final double MOST_OFFSET_METRES = 0.5;

    /** The swing is how the robot's forward unit vector changed. */
    private record Move(Vector estimated, Vector measured, Vector swing, double turnDifference) {
        Vector left(Vector bodyOffset) {
            return measured.minus(estimated)
                    .plusScaled(-bodyOffset.x(), swing)
                    .plusScaled(-bodyOffset.y(), swing.left());
        }
    }

    /** The best offset within this reach of the given one. */
    static MotionMatch best(List<Pairing> pairings, Rotation turn, double offsetSeconds, double reachSeconds) {
        MotionMatch best = at(pairings, turn, offsetSeconds);
        for (double step = reachSeconds / 15; step > 2e-4; step /= 10) {
            double middle = best.offsetSeconds;
            double gap = step;
            best = IntStream.rangeClosed(-15, 15)
                    .parallel()
                    .mapToObj(each -> at(pairings, turn, middle + each * gap))
                    .min(Comparator.comparingDouble(MotionMatch::cost))
                    .orElseThrow();
        }
        return best;
    }

    private static MotionMatch at(List<Pairing> pairings, Rotation turn, double offsetSeconds) {
        double cost = 0;
        double left = 0;
        double moved = 0;
        int count = 0;
        Map<String, Vector> offsets = new TreeMap<>();
        for (Pairing pairing : pairings) {
            List<Move> moves = moves(pairing, turn, offsetSeconds, MOST_MOVES / pairings.size());
            Vector offset = bodyOffset(moves);
            if (offset.norm() > 0) {
                offsets.put(pairing.robot(), offset);
            }
            for (Move move : moves) {
                double squared = Math.pow(move.left(offset).norm(), 2);
                cost += Math.log1p(squared / (SCALE_METRES * SCALE_METRES))
                        + Math.log1p(Math.pow(TURN_METRES * move.turnDifference / SCALE_METRES, 2));
                double size = move.estimated.dot(move.estimated) + move.measured.dot(move.measured);
                // A jump counts as one wrong move at a robot's speed, and no more.
                double bound = Math.min(1, 0.5 / (size + 1e-12));
                left += bound * squared;
                moved += bound * size;
                count++;
            }
        }
        return new MotionMatch(
                offsetSeconds,
                count == 0 ? Double.MAX_VALUE : cost / count,
                left / (moved + 1e-12),
                Math.sqrt(moved / 2 / Math.max(1, count)),
                offsets);
    }

    private static List<Move> moves(Pairing pairing, Rotation turn, double offsetSeconds, int most) {
        NavigableMap<Double, Pose> poses = pairing.estimates().poses();
        int stride = 1 + poses.size() / Math.max(100, most);
        List<Move> moves = new ArrayList<>();
        int index = 0;
        for (Map.Entry<Double, Pose> from : poses.entrySet()) {
            Map.Entry<Double, Pose> to = index++ % stride == 0 ? poses.floorEntry(from.getKey() + MOVE_SECONDS) : null;
            Pose trueFrom = to == null ? null : pairing.truthAt(from.getKey() + offsetSeconds);
            Pose trueTo = to == null ? null : pairing.truthAt(to.getKey() + offsetSeconds);
            if (to != null && trueFrom != null && trueTo != null) {
                Rotation before = from.getValue().heading();
                Rotation after = to.getValue().heading();
                moves.add(new Move(
                        to.getValue()
                                .position()
                                .minus(from.getValue().position())
                                .resized(2),
                        turn.rotate(trueTo.position().minus(trueFrom.position()).resized(2)),
                        after.direction().minus(before.direction()),
                        pairing.headed()
                                ? trueTo.heading()
                                        .minus(trueFrom.heading())
                                        .minus(after.minus(before))
                                        .radians()
                                : 0));
            }
        }
        return moves;
    }

    /** By reweighted least squares. Zero unless it stands clear of its own uncertainty. */
    private static Vector bodyOffset(List<Move> moves) {
        Vector offset = Vector.zero(2);

        for (int round = 0; round < 5; round++) {
            // An estimate that is being corrected as the robot turns looks like an offset, so the weights follow the
            // size of most moves' misfits.
            Vector last = offset;
            double scaleMetres = Math.max(
                    LEAST_OFFSET_METRES / 2,
                    Statistics.median(
                            moves.stream().mapToDouble(move -> move.left(last).norm())));
            Vector sum = Vector.zero(2);
            double swung = 1e-9;
            for (Move move : moves) {
                double weight =
                        round == 0 ? 1 : 1 / (1 + Math.pow(move.left(offset).norm() / scaleMetres, 2));
                Vector difference = move.measured.minus(move.estimated);
                sum = sum.plusScaled(
                        weight,
                        Vector.of(move.swing.dot(difference), move.swing.left().dot(difference)));
                swung += weight * move.swing.dot(move.swing);
            }
            offset = sum.times(1 / swung);
        }
        Vector found = offset;
        // Moves overlap, so only about one in ten is news.
        double stdMetres = Statistics.median(moves.stream()
                        .filter(move -> move.swing.norm() > 0.1)
                        .mapToDouble(move -> move.left(found).norm()))
                * Math.sqrt(10
                        / moves.stream()
                                .mapToDouble(move -> move.swing.dot(move.swing))
                                .sum());
        return offset.norm() > Math.max(LEAST_OFFSET_METRES, 3 * stdMetres) && offset.norm() < MOST_OFFSET_METRES
                ? offset
                : Vector.zero(2);
    }
}
