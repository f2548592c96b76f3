package covey.usercode;

import covey.firmware.ControllerHooks;
import covey.fleet.ControllerSpec;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a user's class on another thread, so that whatever it does, the control loop goes on. */
final class UserThread<T, A> {
    private static final ExecutorService WORKERS = Executors.newCachedThreadPool(ControllerHooks.Worker::new);
    /** In real time the loop waits this long for an answer. */
    private static final long WAIT_MILLIS = 20;
    /** A board takes a while to load classes. */
    private static final long HUNG_NANOS = 3_000_000_000L;
    /** A simulation waits for each answer, so that a seed has one history, unless the user's code is found asleep twice. */
    private static final long ASLEEP_MILLIS = 100;

    /**
     * What kind of code it is.
     *
     * @param noun for a message, like "controller"
     * @param late the answer that stands for none
     * @param freshNanos for how long the answer to an earlier question will do for a later one
     */
    record Kind<T, A>(
            Class<T> type,
            String noun,
            A late,
            long freshNanos,
            Function<String, A> failed,
            Function<A, @Nullable String> failureOf) {}

    private final Kind<T, A> kind;
    private final ControllerSpec spec;
    private final boolean realTime;
    private final Supplier<UserInstance> instances;
    private UserInstance instance;
    private volatile @Nullable Thread worker;
    private @Nullable Future<A> pending;
    private long askedNanos;
    private A last;
    private long lastNanos;

    UserThread(Kind<T, A> kind, ControllerSpec spec, Supplier<UserInstance> instances, boolean realTime) {
        this.instances = instances;
        instance = instances.get();
        this.kind = kind;
        this.spec = spec;
        this.realTime = realTime;
        last = kind.late;
    }

    void restart() {
        if (pending != null) {
            pending.cancel(true);
        }
        pending = null;
        instance = instances.get();
        last = kind.late;
    }

    /** A failure that the question finds in what was returned gets the line that returned it. */
    A run(Function<T, A> question) {
        if (spec.classes().isEmpty()) {
            return kind.failed.apply(spec.source() + " is not compiled: run 'covey update'");
        }
        // Python is in another process, which is watched, so a simulation needs no thread for it.
        if (spec.isPython() && !realTime) {
            return call(instance, question);
        }
        // A late answer is taken now, and then the code is asked afresh.
        if (pending != null && pending.isDone() && awaited(pending, 0) && hasFailed()) {
            return last;
        }
        Future<A> call = pending;
        boolean asked = call == null;
        if (call == null) {
            UserInstance own = instance;
            worker = null;
            call = WORKERS.submit(() -> {
                worker = Thread.currentThread();
                return call(own, question);
            });
            pending = call;
            askedNanos = System.nanoTime();
        }
        // One that is already late is not waited for again, since a step may have many questions.
        for (int asleep = 0; !awaited(call, !realTime ? ASLEEP_MILLIS : asked ? WAIT_MILLIS : 0); ) {
            Thread busy = worker;
            asleep = busy != null
                            && (busy.getState() == Thread.State.WAITING
                                    || busy.getState() == Thread.State.TIMED_WAITING)
                            && !call.isDone()
                    ? asleep + 1
                    : 0;
            if (instance instanceof JavaInstance java
                    && (asleep > 1 || System.nanoTime() - askedNanos > HUNG_NANOS * (realTime ? 1 : 3))) {
                String place = java.placeIn(busy == null ? new StackTraceElement[0] : busy.getStackTrace());
                restart();
                return kind.failed.apply("its " + kind.noun + " hangs at " + place);
            }
            if (realTime) {
                return lastIfFresh();
            }
        }
        return asked || hasFailed() ? last : lastIfFresh();
    }

    private boolean hasFailed() {
        return kind.failureOf.apply(last) != null;
    }

    private A lastIfFresh() {
        return System.nanoTime() - lastNanos < kind.freshNanos ? last : kind.late;
    }

    private boolean awaited(Future<A> call, long millis) {
        try {
            last = call.get(millis, TimeUnit.MILLISECONDS);
            lastNanos = askedNanos;
            pending = null;
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while its " + kind.noun + " ran", e);
        } catch (ExecutionException e) {
            throw new IllegalStateException("its " + kind.noun + "'s thread failed", e);
        }
    }

    private A call(UserInstance own, Function<T, A> question) {
        try {
            A answer = own.ask(kind.type, question);
            String failure = kind.failureOf.apply(answer);
            return failure == null ? answer : kind.failed.apply(failure + " at " + own.returnPlace());
        } catch (UserInstance.Failure failure) {
            return kind.failed.apply("its " + kind.noun + " " + failure.getMessage());
        }
    }
}
