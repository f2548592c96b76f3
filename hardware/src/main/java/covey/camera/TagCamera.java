package covey.camera;

import static java.nio.charset.StandardCharsets.UTF_8;

import boofcv.struct.image.GrayU8;
import covey.device.FrameSource;
import covey.device.LatestFrame;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.geometry.Sighting;
import covey.link.Daemons;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Frames from {@code rpicam-vid}. One thread drains the pipe and another reads tags, so a slow board skips frames and never falls behind. */
public final class TagCamera implements SightingSensor, SelfDiagnosing, FrameSource {
    private static final Logger LOG = LoggerFactory.getLogger(TagCamera.class);
    private static final long STALL_SECONDS = 8;

    private final HardwareConfig.Lens lens;
    private final List<String> command;
    private final LatestFrame latest = new LatestFrame();
    private final Semaphore frameLock = new Semaphore(0);
    private final GrayU8 newestFrame;
    private final Lighting lighting = new Lighting();
    private volatile @Nullable String warning;
    private long newestNanos;
    private volatile @Nullable Process process;
    private volatile @Nullable String trouble = "the camera has sent no frame";

    public TagCamera(HardwareConfig.Camera spec, Rules rules, Map<Integer, String> tags) {
        lens = spec.lens();
        newestFrame = new GrayU8(lens.width(), lens.height());
        command = Stream.concat(
                        Stream.of(
                                        "rpicam-vid",
                                        "-t",
                                        0,
                                        "-n",
                                        "-v",
                                        0,
                                        "--codec",
                                        "yuv420",
                                        "--width",
                                        lens.width(),
                                        "--height",
                                        lens.height(),
                                        "--framerate",
                                        rules.sensing().sight().rateHz(),
                                        "--flush",
                                        "-o",
                                        "-")
                                .map(String::valueOf),
                        spec.options().stream())
                .toList();
        Daemons.start("covey-camera", this::capture);
        Daemons.start("covey-tags", () -> readTags(new TagReader(spec, rules, tags)));
    }

    private void capture() {
        // Brightness comes first, then two planes of colour at a quarter of its size.
        byte[] frame = new byte[lens.width() * lens.height() * 3 / 2];
        while (true) {
            try {
                Process started = new ProcessBuilder(command)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start();
                process = started;
                try (InputStream stream = started.getInputStream()) {
                    while (stream.readNBytes(frame, 0, frame.length) == frame.length) {
                        publishFrame(frame);
                    }
                } finally {
                    started.destroyForcibly();
                }
                trouble = "rpicam-vid gives no frames: check the camera's cable, and camera_options";
            } catch (IOException e) {
                trouble = "rpicam-vid cannot be run";
            }
            LockSupport.parkNanos(1_000_000_000);
        }
    }

    private synchronized void publishFrame(byte[] frame) {
        System.arraycopy(frame, 0, newestFrame.data, 0, newestFrame.data.length);
        newestNanos = System.nanoTime();
        frameLock.release();
    }

    private void readTags(TagReader reader) {
        GrayU8 frame = newestFrame.createSameShape();
        while (true) {
            try {
                if (frameLock.tryAcquire(STALL_SECONDS, TimeUnit.SECONDS)) {
                    latest.put(copyInto(frame), reader.read(frame));
                    warning = lighting.judge(frame);
                    trouble = null;
                } else {
                    Optional.ofNullable(process).ifPresent(Process::destroyForcibly);
                }
            } catch (InterruptedException e) {
                return;
            } catch (RuntimeException e) {
                LOG.warn("a frame could not be read", e);
            }
        }
    }

    private synchronized long copyInto(GrayU8 frame) {
        frameLock.drainPermits();
        frame.setTo(newestFrame);
        return newestNanos;
    }

    /** The latest frame as a PGM file, for calibration. */
    @Override
    public synchronized byte[] snapshot() {
        byte[] header = ("P5\n" + lens.width() + " " + lens.height() + "\n255\n").getBytes(UTF_8);
        return ByteBuffer.allocate(header.length + newestFrame.data.length)
                .put(header)
                .put(newestFrame.data)
                .array();
    }

    @Override
    public @Nullable List<Sighting> read(double nowSeconds) {
        return latest.read(nowSeconds);
    }

    @Override
    public @Nullable String trouble() {
        return trouble;
    }

    @Override
    public @Nullable String warning() {
        return warning;
    }
}
