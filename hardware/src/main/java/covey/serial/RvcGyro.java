package covey.serial;

import covey.device.HeadingSensor;
import covey.device.SelfDiagnosing;
import covey.fleet.HardwareConfig;
import covey.geometry.Rotation;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The BNO085 in RVC mode, taken to count yaw clockwise. */
public final class RvcGyro implements HeadingSensor, SelfDiagnosing {
    private static final int TILTED_FRAMES = 5;

    private final AtomicInteger tiltedFrames = new AtomicInteger();
    private final SerialLine line;
    private final AtomicReference<@Nullable Rotation> fresh = new AtomicReference<>();

    public RvcGyro(HardwareConfig.Serial serial, int sign) {
        line = new SerialLine("BNO085", serial);
        Yaw yaw = new Yaw();
        line.listen(new RvcFraming(), frame -> {
            fresh.set(Rotation.ofDegrees(-sign * yaw.after(frame)));
            // One frame could be noise that fits the checksum.
            tiltedFrames.updateAndGet(count -> frame.tilted() ? Math.min(TILTED_FRAMES, count + 1) : 0);
        });
    }

    /** Adds up the turns between frames that follow one another. So neither a reset nor noise that fits the one-byte checksum can make the heading jump. */
    static final class Yaw {
        private static final int MOST_SKIPPED = 20;
        private static final double MOST_DEGREES_PER_FRAME = 8;

        private RvcFraming.@Nullable Frame last;
        private double degrees;

        double after(RvcFraming.Frame frame) {
            if (last != null) {
                int frames = (frame.counter() - last.counter()) & 0xFF;
                double turn = Math.IEEEremainder(frame.yawDegrees() - last.yawDegrees(), 360);
                degrees += frames <= MOST_SKIPPED && Math.abs(turn) <= MOST_DEGREES_PER_FRAME * Math.min(frames, 5)
                        ? turn
                        : 0;
            }
            last = frame;
            return degrees;
        }
    }

    @Override
    public @Nullable Rotation read(double nowSeconds) {
        return fresh.getAndSet(null);
    }

    @Override
    public @Nullable String trouble() {
        return line.trouble();
    }

    @Override
    public boolean isTilted() {
        return tiltedFrames.get() == TILTED_FRAMES;
    }
}
