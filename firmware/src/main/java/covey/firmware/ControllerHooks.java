package covey.firmware;

/** What a user's controller is made to call as it runs, when it is compiled. Public only for that. */
public final class ControllerHooks {
    /** A tenth of a second of a laptop, and more than a board can do in ten control periods. */
    private static final int MOST_STEPS = 20_000_000;

    private ControllerHooks() {}

    /** A thread that runs controllers, and counts for the call in hand. */
    public static final class Worker extends Thread {
        public int steps;
        public int returnLine;

        public Worker(Runnable work) {
            super(work, "covey-controller");
            setDaemon(true);
        }
    }

    /** An error, so that a controller's {@code catch (Exception e)} does not swallow it. */
    public static final class Overrun extends Error {
        private static final long serialVersionUID = 1;
    }

    /** At each call, return and turn of a loop. Counting ends an endless loop at the same point on any machine, and frees its thread. */
    public static void step() {
        if (Thread.currentThread() instanceof Worker worker && ++worker.steps > MOST_STEPS) {
            throw new Overrun();
        }
    }

    public static void returning(int line) {
        if (Thread.currentThread() instanceof Worker worker) {
            worker.returnLine = line;
        }
    }
}
