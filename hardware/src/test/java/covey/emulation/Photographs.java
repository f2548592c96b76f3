package covey.emulation;

import boofcv.struct.image.GrayU8;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;

/** The public photographs of tags. */
public final class Photographs {
    private Photographs() {}

    public static List<Path> named(String part) throws IOException {
        return SafeFiles.list(Needs.data("tags")).stream()
                .filter(file -> file.toString().endsWith(".png")
                        && file.getFileName().toString().contains(part))
                .toList();
    }

    public static GrayU8 read(Path file) throws IOException {
        BufferedImage image = ImageIO.read(file.toFile());
        GrayU8 grey = new GrayU8(image.getWidth(), image.getHeight());
        grey.forEachPixel((x, y, unused) -> grey.set(x, y, image.getRGB(x, y) >> 8 & 0xFF));
        return grey;
    }
}
