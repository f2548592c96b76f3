package covey.firmware;

import com.sun.jna.Library;
import com.sun.jna.Native;
import covey.message.RobotState;
import org.jspecify.annotations.Nullable;

/** Tells systemd that the control loop is alive. When that ceases, systemd kills the firmware and switches the motors off. */
final class Watchdog {
    private static final double PERIOD_SECONDS = 0.1;

    /** Java cannot send datagrams to a Unix socket itself. */
    public interface Systemd extends Library {
        int sd_notify(int unsetEnvironment, String state);
    }

    private final @Nullable Systemd systemd =
            System.getenv("NOTIFY_SOCKET") == null ? null : Native.load("libsystemd.so.0", Systemd.class);
    private final @Nullable Double armedSeconds;
    private double pettedSeconds = Double.NEGATIVE_INFINITY;
    private boolean armed;

    /** Where the base has no time-out of its own, the watchdog takes on this one from the first start. */
    Watchdog(@Nullable Double armedSeconds) {
        this.armedSeconds = armedSeconds;
    }

    void pet(double nowSeconds, RobotState state) {
        if (pettedSeconds == Double.NEGATIVE_INFINITY) {
            say("READY=1");
        }
        if (!armed && armedSeconds != null && state == RobotState.RUNNING) {
            armed = true;
            say("WATCHDOG_USEC=" + Math.round(armedSeconds * 1e6));
        }
        if (nowSeconds >= pettedSeconds + PERIOD_SECONDS) {
            pettedSeconds = nowSeconds;
            say("WATCHDOG=1");
        }
    }

    private void say(String state) {
        if (systemd != null) {
            systemd.sd_notify(0, state);
        }
    }
}
