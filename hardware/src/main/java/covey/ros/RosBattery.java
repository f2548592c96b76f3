package covey.ros;

import covey.device.Battery;
import covey.device.SelfDiagnosing;
import org.jspecify.annotations.Nullable;

/** The supply, from {@code battery_state}. A robot can drive without it, and some drivers publish it seldom. */
final class RosBattery implements Battery, SelfDiagnosing {
    private static final long STALE_NANOS = 30_000_000_000L;

    private final Subscription subscription;
    private volatile double volts;
    private volatile long heardNanos = System.nanoTime() - STALE_NANOS;

    RosBattery(RosNode node, String topic) {
        subscription = node.subscribe(topic, RosType.BATTERY, message -> {
            volts = message.number("voltage");
            heardNanos = System.nanoTime();
        });
    }

    private boolean isFresh() {
        return System.nanoTime() - heardNanos < STALE_NANOS;
    }

    @Override
    public @Nullable Double volts(double nowSeconds) {
        return isFresh() && volts > 0 && volts < 1000 ? volts : null;
    }

    @Override
    public @Nullable String trouble() {
        return null;
    }

    @Override
    public @Nullable String warning() {
        return isFresh() ? null : subscription.trouble();
    }
}
