package covey.firmware;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Does small writes in order, on a thread of its own: an SD card can take longer over a flush than a lease lasts. */
final class CardWriter implements Executor {
    private static final int PATIENCE_SECONDS = 3;

    private final ExecutorService writes = Executors.newSingleThreadExecutor(job -> {
        Thread thread = new Thread(job, "covey-card");
        thread.setDaemon(true);
        return thread;
    });

    @Override
    public void execute(Runnable write) {
        writes.execute(write);
    }

    /** Waits for what has been asked for, as the firmware ends. */
    void finish() {
        writes.shutdown();
        try {
            writes.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
