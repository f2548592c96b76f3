package covey.ros;

import boofcv.struct.image.GrayU8;
import covey.camera.Lighting;
import covey.camera.TagReader;
import covey.device.FrameSource;
import covey.device.LatestFrame;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.link.Daemons;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;

/** Tags in a ROS camera's compressed images, through the lens of its {@code camera_info}. A slow board skips frames. */
final class RosCamera implements SightingSensor, SelfDiagnosing, FrameSource {
    private static final int MOST_BYTES = 8 << 20;
    private static final int MOST_PIXELS = 2048 * 1536;

    @SuppressWarnings("ArrayRecordComponent") // Pictures are never compared.
    private record Picture(byte[] file, long takenNanos) {}

    private final HardwareConfig.Camera spec;
    private final String infoTopic;
    private final LatestFrame latest = new LatestFrame();
    private final Lighting lighting = new Lighting();
    private final Semaphore arrivals = new Semaphore(0);
    private final Subscription images;
    private volatile Picture newest = new Picture(new byte[0], 0);
    private volatile HardwareConfig.@Nullable Lens published;
    private volatile @Nullable String unreadable;
    private volatile @Nullable String warning;

    RosCamera(RosNode node, String folder, HardwareConfig.Camera spec, Rules rules, Map<Integer, String> tags) {
        this.spec = spec;
        infoTopic = folder + "/camera_info";
        images = node.subscribe(folder + "/image_raw/compressed", RosType.IMAGE, this::takeImage);
        node.subscribe(infoTopic, RosType.CAMERA_INFO, this::takeLens);
        Daemons.start("covey-tags", () -> readTags(rules, tags));
    }

    private void takeImage(RosMessage message) {
        if (message.length("data") > MOST_BYTES) {
            throw new Subscription.Unusable("has images of over " + (MOST_BYTES >> 20) + " MB");
        }
        byte[] file = new byte[message.length("data")];
        message.sequence("data", 1).get(file);
        // The tag reader adds the file's delay, which a stamp replaces.
        newest = new Picture(
                file,
                System.nanoTime() - (long) (1e9 * (message.ageSeconds(spec.delaySeconds()) - spec.delaySeconds())));
        arrivals.release();
    }

    /** A camera that was never calibrated publishes zeros, and a fisheye's model is not ours. */
    private void takeLens(RosMessage message) {
        Vector matrix = message.vector("k", 9);
        java.nio.DoubleBuffer bends = message.sequence("d", 8).asDoubleBuffer();
        Vector radial = bends.limit() < 2 ? Vector.zero(2) : Vector.of(bends.get(0), bends.get(1));
        boolean usable = matrix.isFinite()
                && matrix.get(0) > 1
                && matrix.get(4) > 1
                && radial.isFinite()
                && message.text("model").matches("plumb_bob|");
        published = usable
                ? new HardwareConfig.Lens(
                        message.whole("width"),
                        message.whole("height"),
                        matrix.get(0),
                        matrix.get(4),
                        matrix.get(2),
                        matrix.get(5),
                        radial.x(),
                        radial.y())
                : null;
    }

    private void readTags(Rules rules, Map<Integer, String> tags) {
        GrayU8 frame = new GrayU8(1, 1);
        HardwareConfig.Lens lens = spec.lens();
        TagReader reader = new TagReader(spec, rules, tags);
        while (true) {
            arrivals.acquireUninterruptibly();
            arrivals.drainPermits();
            Picture picture = newest;
            try {
                decode(picture.file, frame);
                HardwareConfig.Lens wanted = lensOf(frame);
                if (!wanted.equals(lens)) {
                    lens = wanted;
                    reader = new TagReader(spec.withLens(lens), rules, tags);
                }
                latest.put(picture.takenNanos, reader.read(frame));
                warning = lighting.judge(frame);
                unreadable = null;
            } catch (IOException | RuntimeException e) {
                unreadable = "the camera's images cannot be read: " + e.getMessage();
            }
        }
    }

    /** The fleet file's own calibration comes first. */
    private HardwareConfig.Lens lensOf(GrayU8 frame) throws IOException {
        HardwareConfig.Lens lens = spec.isCalibrated() ? spec.lens() : published;
        if (lens == null) {
            throw new IOException(infoTopic
                    + " gives no plumb_bob calibration; calibrate the camera in ROS, or run 'covey calibrate'");
        }
        if (lens.width() != frame.width || lens.height() != frame.height) {
            throw new IOException("they are " + frame.width + " by " + frame.height + ", and the calibration is for "
                    + lens.width() + " by " + lens.height());
        }
        return lens;
    }

    /** A JPEG's first band is its brightness, so its colours are never worked out. */
    static void decode(byte[] file, GrayU8 frame) throws IOException {
        try (var stream = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            java.util.Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
            if (!readers.hasNext()) {
                throw new IOException("they are neither JPEG nor PNG");
            }
            ImageReader reader = readers.next();
            try {
                reader.setInput(stream);
                if ((long) reader.getWidth(0) * reader.getHeight(0) > MOST_PIXELS) {
                    throw new IOException("they have more pixels than 2048 by 1536");
                }
                Raster raster = reader.canReadRaster()
                        ? reader.readRaster(0, null)
                        : reader.read(0).getRaster();
                frame.reshape(raster.getWidth(), raster.getHeight());
                int[] row = new int[frame.width];
                // A PNG of mono16 or bgr16 has its brightness in the high byte.
                int surplusBits = Math.max(0, raster.getSampleModel().getSampleSize(0) - 8);
                for (int y = 0; y < frame.height; y++) {
                    raster.getSamples(0, y, frame.width, 1, 0, row);
                    for (int x = 0; x < frame.width; x++) {
                        frame.unsafe_set(x, y, row[x] >> surplusBits);
                    }
                }
            } finally {
                reader.dispose();
            }
        }
    }

    @Override
    public byte[] snapshot() {
        return newest.file;
    }

    @Override
    public @Nullable List<Sighting> read(double nowSeconds) {
        return latest.read(nowSeconds);
    }

    @Override
    public @Nullable String trouble() {
        String silence = images.trouble();
        return silence == null ? unreadable : silence;
    }

    @Override
    public @Nullable String warning() {
        return warning;
    }
}
