package covey.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import boofcv.struct.image.GrayU8;
import com.sun.jna.Memory;
import covey.device.LaserScan;
import covey.fleet.Sensing;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class RosLimitsTest {
    private static final Sensing.Scan LIDAR = new Sensing.Scan(3.5, 5, 0.01, true, null, 360, 0.12, List.of(), false);

    /** A whole turn, with every echo at 1 m. */
    private static LaserScan scan(int beams) {
        try (Memory ranges = new Memory(4L * beams)) {
            for (int beam = 0; beam < beams; beam++) {
                ranges.setFloat(4L * beam, 1);
            }
            DdsSample message = DdsSample.blank(RosType.SCAN);
            message.data().setFloat(RosType.SCAN.offset("angle_increment"), (float) (2 * Math.PI / beams));
            message.data().setFloat(RosType.SCAN.offset("range_max"), 10);
            message.data().setInt(RosType.SCAN.offset("ranges") + 4L, beams);
            message.data().setPointer(RosType.SCAN.offset("ranges") + 8L, ranges);
            return RosScan.of(message, LIDAR);
        }
    }

    @Test
    void theDensestScanIsThinnedAndADenserOneIsRefused() {
        assertThat(scan(20_000).millimetres()).hasSizeBetween(360, 720).containsOnly(1000);
        assertThatThrownBy(() -> scan(20_001)).hasMessageContaining("from 2 to 20000");
    }

    private static GrayU8 decoded(int width, int height) throws IOException {
        var file = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY), "jpeg", file);
        GrayU8 frame = new GrayU8(1, 1);
        RosPictures.decode(file.toByteArray(), frame);
        return frame;
    }

    @Test
    void aSixteenBitImageKeepsItsBrightness() throws IOException {
        var image = new BufferedImage(2, 1, BufferedImage.TYPE_USHORT_GRAY);
        image.getRaster().setSamples(0, 0, 2, 1, 0, new int[] {0x10F0, 0xF010});
        var file = new ByteArrayOutputStream();
        ImageIO.write(image, "png", file);
        GrayU8 frame = new GrayU8(1, 1);
        RosPictures.decode(file.toByteArray(), frame);
        assertThat(new int[] {frame.get(0, 0), frame.get(1, 0)}).containsExactly(0x10, 0xF0);
    }

    @Test
    void theLargestImageIsReadAndALargerOneIsRefused() throws IOException {
        assertThat(decoded(2048, 1536).totalPixels()).isEqualTo(2048 * 1536);
        assertThatThrownBy(() -> decoded(2049, 1536)).hasMessageContaining("2048 by 1536");
    }
}
