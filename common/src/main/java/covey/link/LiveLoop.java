package covey.link;

import covey.message.Actor;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Reply;
import covey.message.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs an actor on a thread of its own, stepping it when a message arrives or its time comes. */
public final class LiveLoop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveLoop.class);
    private static final int MOST_WAITING = 20_000;
    private static final int MOST_PER_STEP = 500;

    private final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>(MOST_WAITING);
    private final Queue<Message> stops = new ConcurrentLinkedQueue<>();
    private final Actor actor;
    private final DoubleSupplier clockSeconds;
    private final Consumer<Message> outbox;
    private final MqttLink link;
    private final StopConnection stopLine;
    private final Thread thread;
    private volatile boolean closed;
    private volatile @Nullable Throwable failure;
    private volatile boolean stepDue;
    private volatile double wakeSeconds;

    /** The actor's MQTT client settings. Only messages that pass {@code sends} go out. */
    public record Client(
            BrokerLocator broker,
            String fleet,
            String speaker,
            @Nullable Message will,
            Predicate<Message> sends) {}

    public LiveLoop(Actor actor, Client seat, DoubleSupplier clockSeconds) {
        this.actor = actor;
        this.clockSeconds = clockSeconds;
        thread = new Thread(this::run, "covey-" + seat.speaker);
        thread.setDaemon(true);
        link = new MqttLink(seat.broker, seat.fleet, seat.speaker, seat.will, this::deliver);
        link.onDeath(this::fail);
        stopLine = new StopConnection(seat, this::deliverStop);
        outbox = message -> {
            if (seat.sends.test(message)) {
                link.publish(message);
            }
        };
    }

    /** Seconds from now on, on a clock that never steps. */
    public static DoubleSupplier monotonicClock() {
        long originNanos = System.nanoTime();
        return () -> (System.nanoTime() - originNanos) / 1e9;
    }

    public void start() {
        thread.start();
    }

    public boolean isConnected() {
        return link.isUp();
    }

    /** Throws what ended the loop, if it has ended by itself. */
    public void rethrowFailure() {
        Throwable cause = failure;
        if (cause instanceof Error error) {
            throw error;
        }
        if (cause != null) {
            throw cause instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(cause);
        }
    }

    /** What ended the loop, if it has ended by itself. */
    public @Nullable Throwable failure() {
        return failure;
    }

    /** Reads the actor between two steps. */
    public synchronized <T> T read(Supplier<T> reading) {
        return reading.get();
    }

    /** Changes the actor between two steps, and has it step at once. */
    public synchronized void command(Runnable change) {
        change.run();
        stepDue = true;
        LockSupport.unpark(thread);
    }

    /** Goes ahead of the inbox, into whichever step comes next. */
    private void deliverStop(Orders stop) {
        stops.add(stop);
        stepHere();
    }

    private void deliver(Message message) {
        if (message instanceof Message.Connected && !closed) {
            stopLine.connectAfresh();
        }
        // When flooded, the newest messages are the ones worth having.
        while (!inbox.offer(message)) {
            inbox.poll();
        }
        if (message.wakes() || inbox.size() >= MOST_PER_STEP) {
            stepDue = true;
            if (message instanceof Request || message instanceof Reply) {
                stepHere();
            } else {
                LockSupport.unpark(thread);
            }
        }
    }

    /** On the thread that received it, which spares an exchange two hand-overs. */
    private synchronized void stepHere() {
        try {
            double before = wakeSeconds;
            step();
            if (wakeSeconds < before || stepDue) {
                LockSupport.unpark(thread);
            }
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    private void fail(Throwable cause) {
        failure = cause;
        halt();
        // Last, since it needs memory that there may not be.
        LOG.error("{} has stopped", thread.getName(), cause);
    }

    private void run() {
        try {
            step();
            link.open();
            while (!closed) {
                double waitSeconds = wakeSeconds - clockSeconds.getAsDouble();
                if (waitSeconds > 0 && !stepDue) {
                    LockSupport.parkNanos((long) (waitSeconds * 1e9));
                } else {
                    step();
                }
            }
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    private synchronized void step() {

        if (closed) {
            return;
        }
        List<Message> arrived = new ArrayList<>();
        stepDue = false;
        for (Message stop = stops.poll(); stop != null; stop = stops.poll()) {
            arrived.add(stop);
        }
        if (!arrived.isEmpty() || inbox.drainTo(arrived, MOST_PER_STEP) == MOST_PER_STEP) {
            stepDue = true;
        }
        Actor.Output output = actor.step(clockSeconds.getAsDouble(), arrived);
        link.subscribeTo(output.subscriptions());
        output.outbox().forEach(outbox);
        wakeSeconds = output.wakeSeconds();
    }

    public boolean isAlive() {
        return thread.isAlive();
    }

    /** For what another thread has to say on the actor's connection. */
    public void publish(Message message) {
        outbox.accept(message);
    }

    /** Sends orders that stop the fleet, from any thread, and waits for no step, reader or queue. */
    public void publishStop(Orders stop) {
        if (!stopLine.send(stop)) {
            link.publish(stop);
        }
    }

    /** Returns once the actor has stepped since the last command. */
    public synchronized void awaitStep() {
        if (stepDue) {
            stepHere();
        }
    }

    /** Ends the stepping, without waiting for it. */
    public void halt() {
        closed = true;
        LockSupport.unpark(thread);
    }

    @Override
    public void close() {
        halt();
        try {
            thread.join(3000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        link.close();
        stopLine.close();
    }
}
