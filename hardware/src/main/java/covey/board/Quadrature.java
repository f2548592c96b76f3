package covey.board;

import java.util.Arrays;

/** Counts all four edges of an encoder's cycle, forwards when A leads. */
final class Quadrature {
    /** Between two readings, more edges than this cannot include a reversal. */
    private static final int STEADY_EDGES = 16;

    private final boolean[] levels;
    private final int[] edges = new int[2];
    private int net;

    Quadrature(boolean a, boolean b) {
        levels = new boolean[] {a, b};
    }

    synchronized void edge(int channel, boolean high) {
        if (levels[channel] != high) {
            levels[channel] = high;
            edges[channel]++;
            net += (levels[0] != levels[1]) == (channel == 0) ? 1 : -1;
        }
    }

    /** Each channel's edges come on a thread of their own, so at speed some swap places. The number of edges is then still right, and the majority gives the direction. */
    synchronized int take() {
        int all = edges[0] + edges[1];
        boolean steady = all > STEADY_EDGES && 3 * Math.min(edges[0], edges[1]) > all && 3 * Math.abs(net) > all;
        int counts = steady ? Integer.signum(net) * all : net;
        Arrays.fill(edges, 0);
        net = 0;
        return counts;
    }
}
