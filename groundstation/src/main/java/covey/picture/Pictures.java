package covey.picture;

import static covey.input.BadInputException.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import boofcv.struct.image.GrayU8;
import covey.camera.TagReader;
import covey.geometry.Vector;
import covey.input.BadInputException;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Reads PNG, JPEG and PGM files as brightness. */
public final class Pictures {
    private static final long MOST_BYTES = 256 << 20;

    /** A larger picture is read at every second pixel or less, so that it fits in memory. */
    private static final long MOST_KEPT_PIXELS = 16 << 20;

    private static final long MOST_PIXELS = 400_000_000;
    private static final Pattern PGM = Pattern.compile("P5\\s+([1-9]\\d{0,3})\\s+([1-9]\\d{0,3})\\s+255\\s");

    private Pictures() {}

    public static GrayU8 read(Path file) {
        try {
            require(Files.size(file) <= MOST_BYTES, file + " is larger than 256 MiB. Save a smaller copy.");
            return decode(file.toString(), Files.readAllBytes(file));
        } catch (IOException e) {
            throw new BadInputException(file + " cannot be read. Name a PNG or JPEG file.");
        }
    }

    public static GrayU8 decode(String source, byte[] file) {
        Matcher header = PGM.matcher(new String(file, 0, Math.min(file.length, 32), ISO_8859_1));
        try (ImageInputStream stream = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            if (header.lookingAt()) {
                GrayU8 frame = new GrayU8(Integer.parseInt(header.group(1)), Integer.parseInt(header.group(2)));
                new DataInputStream(new ByteArrayInputStream(file, header.end(), file.length)).readFully(frame.data);
                return frame;
            }
            ImageReader reader = ImageIO.getImageReaders(stream).next();
            reader.setInput(stream);
            long pixels = (long) reader.getWidth(0) * reader.getHeight(0);
            require(pixels <= MOST_PIXELS, source + " has more than 400 million pixels. Save a smaller copy.");
            int every = (int) Math.ceil(Math.sqrt((double) pixels / MOST_KEPT_PIXELS));
            ImageReadParam settings = reader.getDefaultReadParam();
            settings.setSourceSubsampling(every, every, 0, 0);
            return brightness(reader.read(0, settings));
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // ImageIO's readers throw all sorts on a damaged file.
            throw new BadInputException(source + " is not a whole PNG or JPEG picture. Save it again as one of those.");
        }
    }

    /** What is transparent counts as white paper. Java would bend a grey picture's levels on their way to RGB, so those are taken as they are. */
    private static GrayU8 brightness(BufferedImage image) {
        GrayU8 frame = new GrayU8(image.getWidth(), image.getHeight());
        Raster raster = image.getRaster();
        boolean grey = image.getColorModel().getColorSpace().getType() == ColorSpace.TYPE_GRAY;
        int most = (1 << image.getColorModel().getComponentSize(0)) - 1;
        frame.forEachPixel((x, y, unused) -> {
            int colour = image.getRGB(x, y);
            int level = grey
                    ? raster.getSample(x, y, 0) * 255 / most
                    : (77 * (colour >> 16 & 0xFF) + 150 * (colour >> 8 & 0xFF) + 29 * (colour & 0xFF)) >> 8;
            frame.set(x, y, 255 - (255 - level) * (colour >>> 24) / 255);
        });
        return frame;
    }

    public static byte[] png(GrayU8 frame) {
        BufferedImage image = new BufferedImage(frame.width, frame.height, BufferedImage.TYPE_BYTE_GRAY);
        image.getRaster().setDataElements(0, 0, frame.width, frame.height, frame.data);
        return png(image);
    }

    /** A PNG with each tag's edges in green, and the one from its first corner in red. A headless Java may have no Graphics2D. */
    public static byte[] outlined(GrayU8 frame, List<TagReader.Outline> tags) {
        BufferedImage image = new BufferedImage(frame.width, frame.height, BufferedImage.TYPE_INT_RGB);
        frame.forEachPixel((x, y, level) -> image.setRGB(x, y, 0x010101 * level));
        int reach = 1 + frame.width / 2000;
        for (TagReader.Outline tag : tags) {
            for (int edge = 0; edge < 4; edge++) {
                Vector from = tag.corners().get(edge);
                Vector along = tag.corners().get((edge + 1) % 4).minus(from);
                for (int step = 0; step < along.norm(); step++) {
                    dot(image, from.plusScaled(step, along.unit()), reach, edge == 0 ? 0xFF0000 : 0x00DD00);
                }
            }
        }
        return png(image);
    }

    private static void dot(BufferedImage image, Vector at, int reach, int colour) {
        for (int y = Math.max(0, (int) at.y() - reach);
                y <= Math.min(image.getHeight() - 1, (int) at.y() + reach);
                y++) {
            for (int x = Math.max(0, (int) at.x() - reach);
                    x <= Math.min(image.getWidth() - 1, (int) at.x() + reach);
                    x++) {
                image.setRGB(x, y, colour);
            }
        }
    }

    private static byte[] png(BufferedImage image) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try {
            ImageIO.write(image, "png", file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }
}
