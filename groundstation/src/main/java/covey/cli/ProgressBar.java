package covey.cli;

import java.io.PrintWriter;
import java.util.function.DoubleConsumer;

/** A bar on standard error if that is a terminal, which any thread may advance. */
final class ProgressBar {
    private static final int WIDTH = 40;

    private final PrintWriter out;
    private final int total;
    private int done;
    private int shown;

    ProgressBar(PrintWriter out, int total) {
        this.out = out;
        this.total = total;
    }

    synchronized void advance() {
        done++;
        show(WIDTH * done / total, done + " of " + total + " runs");
    }

    /** For work that reports its share. Work that is soon done shows no bar. */
    static DoubleConsumer ofShare(PrintWriter out, String work) {
        ProgressBar bar = new ProgressBar(out, 1);
        long quietNanos = System.nanoTime() + 1_000_000_000;
        return share -> bar.show(System.nanoTime() < quietNanos ? 0 : (int) (WIDTH * share), work);
    }

    private synchronized void show(int filled, String words) {
        if (filled > shown && out instanceof TerminalWriter) {
            shown = filled;
            out.printf("\r[%-" + WIDTH + "s] %s%s", "#".repeat(filled), words, filled == WIDTH ? "\n" : "");
            out.flush();
        }
    }
}
