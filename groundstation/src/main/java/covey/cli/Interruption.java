package covey.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** Turns Ctrl-C into an orderly end: the fleet is stopped, the log closed and the summary printed. */
final class Interruption {
    private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();
    private static final int PATIENCE_SECONDS = 10;

    private Interruption() {}

    /** From now on, the answer to whether the user has asked to end. */
    static BooleanSupplier watch() {
        AtomicBoolean asked = new AtomicBoolean();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            asked.set(true);
            if (inCharge) {
                Runtime.getRuntime()
                        .halt(STATUS.completeOnTimeout(Covey.FAILED, PATIENCE_SECONDS, TimeUnit.SECONDS)
                                .join());
            }
        }));
        return asked::get;
    }

    private static volatile boolean inCharge;

    /** Runs the program as the whole of this process. */
    static void exitWith(IntSupplier program) {
        inCharge = true;
        STATUS.complete(program.getAsInt());
        System.exit(STATUS.join());
    }
}
