package covey.web;

import io.javalin.websocket.WsConfig;
import io.javalin.websocket.WsContext;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.eclipse.jetty.websocket.api.Callback;

/** Sends the status to each WebSocket ten times a second. A slow watcher misses some, and holds no one up. */
final class LiveFeed implements AutoCloseable {
    private static final long PERIOD_MILLIS = 100;

    private final Supplier<String> status;
    /** Whether each watcher is still taking the last one. */
    private final Map<WsContext, AtomicBoolean> watchers = new ConcurrentHashMap<>();

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(job -> {
        Thread thread = new Thread(job, "covey-feed");
        thread.setDaemon(true);
        return thread;
    });

    @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends the task.
    LiveFeed(Supplier<String> status) {
        this.status = status;
        timer.scheduleAtFixedRate(this::broadcast, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    void configure(WsConfig socket) {
        socket.onConnect(watcher -> watchers.put(watcher, new AtomicBoolean()));
        socket.onClose(watchers::remove);
    }

    private void broadcast() {
        if (watchers.isEmpty()) {
            return;
        }
        String text = status.get();
        watchers.forEach((watcher, busy) -> {
            if (!busy.getAndSet(true)) {
                watcher.session.sendText(
                        text, Callback.from(() -> busy.set(false), failure -> watchers.remove(watcher)));
            }
        });
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
