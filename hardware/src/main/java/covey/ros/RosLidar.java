package covey.ros;

import static java.util.Objects.requireNonNullElse;

import covey.device.LaserScan;
import covey.device.Lidar;
import covey.device.SelfDiagnosing;
import covey.fleet.HardwareConfig;
import covey.fleet.Sensing;
import org.jspecify.annotations.Nullable;

/** Scans from {@code scan}, placed on the robot by {@code tf_static}. */
final class RosLidar implements Lidar, SelfDiagnosing {
    /** Scans are held back this long for the lidar's place, since a wrong one would turn all that the robot sees. */
    private static final long PATIENCE_NANOS = 3_000_000_000L;

    private final HardwareConfig.Ros2 base;
    private final Sensing.Scan spec;
    private final StaticTransforms transforms;
    private @Nullable LaserScan waiting;
    private long heardNanos;
    private @Nullable Long firstNanos;
    private boolean holding;
    private @Nullable String warning;

    RosLidar(HardwareConfig.Ros2 base, Sensing.Scan spec, StaticTransforms transforms) {
        this.base = base;
        this.spec = spec;
        this.transforms = transforms;
    }

    synchronized void take(RosMessage message) {
        LaserScan scan = RosScan.of(message, spec);
        StaticTransforms.Mount mount = transforms.mountOf(message.text("frame"));
        heardNanos = System.nanoTime();
        firstNanos = requireNonNullElse(firstNanos, heardNanos);
        holding = mount == null
                && (base.lidarAt() == null || base.lidarTurn() == null)
                && heardNanos - firstNanos < PATIENCE_NANOS;
        warning = mount == null && !holding ? RosScan.unplacedWarning(base, message.text("frame")) : null;
        waiting = holding
                ? null
                : RosScan.mounted(scan, base, mount)
                        .olderBy(RosScan.middleAgeSeconds(scan.sweepSeconds(), message.ageSeconds(0)));
    }

    @Override
    public synchronized @Nullable LaserScan read(double nowSeconds) {
        LaserScan scan = waiting;
        waiting = null;
        return scan == null ? null : scan.olderBy((System.nanoTime() - heardNanos) / 1e9);
    }

    @Override
    public synchronized @Nullable String trouble() {
        return holding ? "tf_static has yet to place the lidar" : null;
    }

    @Override
    public synchronized @Nullable String warning() {
        return warning;
    }
}
