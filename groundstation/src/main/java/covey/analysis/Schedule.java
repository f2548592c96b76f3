package covey.analysis;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Draws each slot's exchange in constant time, by Walker's alias method. */
public final class Schedule {
    private final int edges;
    private final double[] kept;
    private final int[] alias;

    public Schedule(Graph graph) {
        edges = graph.edges().size();
        int size = edges + 1;
        kept = Arrays.copyOf(
                graph.edges().stream().mapToDouble(edge -> edge.chance() * size).toArray(), size);
        double idle = size - Arrays.stream(kept).sum();
        kept[edges] = idle < 1e-9 * size ? 0 : idle;
        alias = IntStream.range(0, size).toArray();
        Deque<Integer> light = new ArrayDeque<>();
        Deque<Integer> heavy = new ArrayDeque<>();
        IntStream.range(0, size).forEach(index -> (kept[index] < 1 ? light : heavy).push(index));
        while (!light.isEmpty() && !heavy.isEmpty()) {
            int filled = light.pop();
            int donor = heavy.pop();
            alias[filled] = donor;
            kept[donor] -= 1 - kept[filled];
            (kept[donor] < 1 ? light : heavy).push(donor);
        }
    }

    /** The index of an edge, or -1 for a slot in which a robot without links wakes. */
    public int draw(RandomGenerator random) {
        double draw = random.nextDouble() * kept.length;
        int index = (int) draw;
        int chosen = draw - index < kept[index] ? index : alias[index];
        return chosen == edges ? -1 : chosen;
    }
}
