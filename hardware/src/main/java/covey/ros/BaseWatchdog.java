package covey.ros;

import covey.link.Daemons;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;

/**
 * A program of its own that stops a base when its firmware dies or freezes. The firmware writes a byte to it ahead of
 * each command, and it writes a byte back for as long as it can reach the base.
 */
public final class BaseWatchdog {
    static final int MOVING = 'm';
    static final int STANDING = 's';

    /** How long zero is repeated, in case one is lost. After that the topic is left to others, such as a joystick. */
    static final long ZEROS_NANOS = 1_000_000_000;

    private static final long PATIENCE_NANOS = 300_000_000;
    private static final long PERIOD_NANOS = 25_000_000;

    private final VelocityTopic velocity;
    private volatile boolean moving;
    private volatile long heardNanos;

    private BaseWatchdog(VelocityTopic velocity) {
        this.velocity = velocity;
    }

    /** Takes the domain, the topic, whether it is stamped (true, false or null), and the network. */
    public static void main(String[] arguments) throws IOException {
        RosNode node = new RosNode(Integer.parseInt(arguments[0]), DdsNetwork.valueOf(arguments[3]));
        BaseWatchdog watchdog = new BaseWatchdog(new VelocityTopic(
                node, arguments[1], arguments[2].equals("null") ? null : Boolean.valueOf(arguments[2])));
        Runtime.getRuntime().addShutdownHook(new Thread(watchdog::sendZeros));
        Daemons.start("covey-watchdog", watchdog::watch);
        for (int heard = System.in.read(); heard >= 0; heard = System.in.read()) {
            watchdog.heardNanos = System.nanoTime();
            watchdog.moving = heard == MOVING;
        }
    }

    private void watch() {
        for (; ; LockSupport.parkNanos(PERIOD_NANOS)) {
            if (velocity.trouble() == null) {
                System.out.write('.');
                System.out.flush();
            }
            if (moving) {
                long lateNanos = System.nanoTime() - heardNanos - PATIENCE_NANOS;
                if (lateNanos > 0 && lateNanos < ZEROS_NANOS) {
                    velocity.send(0, 0);
                }
            }
        }
    }

    private void sendZeros() {
        for (long began = System.nanoTime();
                System.nanoTime() - began < ZEROS_NANOS;
                LockSupport.parkNanos(PERIOD_NANOS)) {
            velocity.send(0, 0);
        }
    }
}
