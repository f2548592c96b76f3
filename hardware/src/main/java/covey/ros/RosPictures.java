package covey.ros;

import boofcv.struct.image.GrayU8;
import covey.camera.TagReader;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.geometry.Sighting;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;

/** Reads tags in a ROS camera's compressed images, through the lens of its {@code camera_info}. One thread may give it lenses while another reads. */
public final class RosPictures {
    private static final int MOST_BYTES = 8 << 20;
    private static final int MOST_PIXELS = 2048 * 1536;

    public final String imageTopic;
    public final String infoTopic;
    private final HardwareConfig.Camera spec;
    private final Rules rules;
    private final Map<Integer, String> tags;
    final GrayU8 frame = new GrayU8(1, 1);
    private volatile HardwareConfig.@Nullable Lens published;
    private HardwareConfig.Lens lens;
    private TagReader reader;

    public RosPictures(String folder, HardwareConfig.Camera spec, Rules rules, Map<Integer, String> tags) {
        imageTopic = folder + "/image_raw/compressed";
        infoTopic = folder + "/camera_info";
        this.spec = spec;
        this.rules = rules;
        this.tags = tags;
        lens = spec.lens();
        reader = new TagReader(spec, rules, tags);
    }

    public static byte[] fileOf(RosMessage image) {
        if (image.length("data") > MOST_BYTES) {
            throw new RosMessage.Unusable("has images of over " + (MOST_BYTES >> 20) + " MB");
        }
        byte[] file = new byte[image.length("data")];
        image.sequence("data", 1).get(file);
        return file;
    }

    public void takeLens(RosMessage info) {
        published = RosLens.of(info);
    }

    public List<Sighting> read(byte[] file) throws IOException {
        decode(file, frame);
        // The fleet file's own calibration comes first.
        HardwareConfig.Lens wanted = spec.isCalibrated() ? spec.lens() : published;
        if (wanted == null) {
            throw new IOException(
                    infoTopic
                            + " gives no plumb_bob or rational_polynomial calibration; calibrate the camera in ROS, or run 'covey calibrate'");
        }
        if (wanted.width() != frame.width || wanted.height() != frame.height) {
            throw new IOException("they are " + frame.width + " by " + frame.height + ", and the calibration is for "
                    + wanted.width() + " by " + wanted.height());
        }
        if (!wanted.equals(lens)) {
            lens = wanted;
            reader = new TagReader(spec.withLens(lens), rules, tags);
        }
        return reader.read(frame);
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
}
