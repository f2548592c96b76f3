package covey.release;

import boofcv.struct.image.GrayU8;
import covey.camera.TagFamily;
import covey.emulation.Renderer;
import covey.fleet.HardwareConfig;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;

/** A picture of a tag, for {@code covey detect}. */
final class Photograph {
    private Photograph() {}

    static Path ofTag(int id, Path png) throws IOException {
        GrayU8 frame = new Renderer(new HardwareConfig.Lens(640, 360, 260, 260, 320, 180, 0, 0))
                .render(List.of(Renderer.tag(
                        TagFamily.pattern(id), new Pose(Vector.of(0.3, 0), Rotation.ofDegrees(180)), 0.08)));
        BufferedImage image = new BufferedImage(frame.width, frame.height, BufferedImage.TYPE_BYTE_GRAY);
        image.getRaster().setDataElements(0, 0, frame.width, frame.height, frame.data);
        ImageIO.write(image, "png", png.toFile());
        return png;
    }
}
