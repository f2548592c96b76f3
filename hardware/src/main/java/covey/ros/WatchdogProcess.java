package covey.ros;

import covey.fleet.HardwareConfig;
import covey.link.Daemons;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the {@link BaseWatchdog}, feeds it, and starts another when it ends. */
final class WatchdogProcess {
    private static final Logger LOG = LoggerFactory.getLogger(WatchdogProcess.class);
    private static final long SILENT_NANOS = 1_000_000_000;

    private volatile @Nullable Process process;
    private volatile long heardNanos = System.nanoTime() - SILENT_NANOS;

    WatchdogProcess(HardwareConfig.Ros2 spec) {
        // A session of its own keeps it from a terminal's Ctrl-Z, which would freeze both at once.
        List<String> command = List.of(
                "setsid",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-Xmn2m",
                "-Xss256k",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
                "-Duser.home=" + System.getProperty("user.home"),
                "-cp",
                System.getProperty("java.class.path"),
                BaseWatchdog.class.getName(),
                String.valueOf(spec.domain()),
                spec.topic("cmd_vel"),
                String.valueOf(spec.stamped()),
                DdsNetwork.to(spec).name());
        Daemons.start("covey-watchdog", () -> keepRunning(command));
    }

    private void keepRunning(List<String> command) {
        for (; ; LockSupport.parkNanos(SILENT_NANOS)) {
            try {
                Process started = new ProcessBuilder(command)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start();
                process = started;
                try (InputStream signs = started.getInputStream()) {
                    while (signs.read() >= 0) {
                        heardNanos = System.nanoTime();
                    }
                }
            } catch (IOException e) {
                LOG.warn("the watchdog cannot be run: {}", e.getMessage());
            }
            heardNanos = System.nanoTime() - SILENT_NANOS;
        }
    }

    boolean isReady() {
        return System.nanoTime() - heardNanos < SILENT_NANOS;
    }

    /** False unless the watchdog has been told. One that has gone quiet is told nothing, so that its pipe never fills. */
    boolean announce(boolean moving) {
        Process current = process;
        if (current == null || !isReady()) {
            return false;
        }
        try {
            current.getOutputStream().write(moving ? BaseWatchdog.MOVING : BaseWatchdog.STANDING);
            current.getOutputStream().flush();
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
