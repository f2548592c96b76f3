package covey.cli;

import static covey.input.BadInputException.require;

import covey.score.RunVerdict;
import covey.station.Phase;
import covey.station.Status;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Lets a command that moves robots wait until they have arrived, or cannot. */
final class WaitOptions {
    private static final long POLL_NANOS = 200_000_000;

    /** A verdict from before the command, or one that a gossip law passes through, lasts for fewer polls than this. */
    private static final int STEADY_POLLS = 5;

    @Option(
            names = "--wait",
            description = "Return when the robots have arrived or cannot. The exit status tells which.")
    private boolean waits;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "With --wait: give up waiting after this long. The robots drive on.")
    private @Nullable Double timeoutSeconds;

    void check() {
        require(timeoutSeconds == null || waits, "--timeout limits --wait. Add --wait, or leave it out.");
        require(timeoutSeconds == null || timeoutSeconds > 0, "--timeout must be above 0.");
    }

    /** Gives the status that ends the wait. */
    Status await(StationClient station, Status first) {
        long startNanos = System.nanoTime();
        Status status = first;
        for (int steady = 0;
                waits
                        && isMoving(status)
                        && steady < STEADY_POLLS
                        && (timeoutSeconds == null || (System.nanoTime() - startNanos) / 1e9 < timeoutSeconds); ) {
            LockSupport.parkNanos(POLL_NANOS);
            Status next = station.status();
            steady = isDecided(next) && next.verdict() == status.verdict() ? steady + 1 : 0;
            status = next;
        }
        return status;
    }

    private static boolean isMoving(Status status) {
        return status.phase() == Phase.RUNNING || status.phase() == Phase.HOMING || status.phase() == Phase.LOCATING;
    }

    private static boolean isDecided(Status status) {
        return status.phase() == Phase.RUNNING && status.verdict() != null && status.verdict() != RunVerdict.UNFINISHED;
    }

    /** Why the robots have not arrived, by the status that ended the wait. Null if they have, or if there was no wait. */
    @Nullable
    String failure(Status last, boolean sentHome) {
        if (!waits) {
            return null;
        }
        if (sentHome && last.home() != null) {
            return last.home().arrived() ? null : last.home().detail() + ".";
        }
        if (!sentHome && isDecided(last)) {
            return last.verdict() == RunVerdict.REACHED
                    ? null
                    : "The robots have not arrived: " + last.verdictDetail() + ".";
        }
        return isMoving(last)
                ? "The robots have not arrived in time, and still drive. Stop them with 'covey stop'."
                : "The fleet is stopped, and the robots have not arrived.";
    }
}
