package covey.cli;

import covey.station.Station;
import covey.station.StationHandle;
import covey.station.Status;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Tells the terminal how a live fleet is doing: its alarms as they come, and a line every so often. */
final class ProgressPrinter implements AutoCloseable {
    /** A silent robot is missed after 1.5 s, and must be named within 2. */
    private static final int LOOKS_A_SECOND = 4;

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private List<String> alarms = List.of();
    private long looks;

    @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends the task.
    ProgressPrinter(StationHandle handle, Terminal terminal, int periodSeconds) {
        timer.scheduleWithFixedDelay(
                () -> {
                    Status status = handle.read(Station::status);
                    if (++looks % ((long) LOOKS_A_SECOND * periodSeconds) == 0) {
                        terminal.say(TextOutput.headline(status));
                    }
                    status.alarms().stream()
                            .filter(alarm -> !alarms.contains(alarm))
                            .forEach(alarm -> terminal.say("ALARM: " + alarm));
                    alarms = status.alarms();
                },
                1000 / LOOKS_A_SECOND,
                1000 / LOOKS_A_SECOND,
                TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
