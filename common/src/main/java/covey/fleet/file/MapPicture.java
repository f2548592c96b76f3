package covey.fleet.file;

import covey.input.BadInputException;
import covey.room.OccupancyMap;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.IntBinaryOperator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** The grey levels of a PGM, PNG or BMP file, from 0 to 255, with the first row at the top. */
final class MapPicture {
    static final int TRANSPARENT = -1;

    final int width;
    final int height;
    private final IntBinaryOperator levels;

    private MapPicture(int width, int height, IntBinaryOperator levels) {
        this.width = width;
        this.height = height;
        this.levels = levels;
    }

    int level(int column, int row) {
        return levels.applyAsInt(column, row);
    }

    static MapPicture read(Path file, byte[] bytes) {
        try {
            InputStream in = new ByteArrayInputStream(bytes);
            return bytes[0] == 'P' ? pgm(file, in) : decoded(file, in);
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // Java's decoder meets damage with exceptions of many kinds.
            throw new BadInputException(file + " is not a whole PGM, PNG or BMP picture. Save the map again.");
        }
    }

    private static void requireSize(Path file, int width, int height) {
        if (Math.min(width, height) < 1 || Math.max(width, height) > OccupancyMap.LONGEST_SIDE) {
            throw new BadInputException(file + " is " + width + " by " + height
                    + " pixels, and a side may have from 1 to " + OccupancyMap.LONGEST_SIDE + ". Crop it.");
        }
    }

    private static MapPicture pgm(Path file, InputStream in) throws IOException {
        in.skipNBytes(1);
        int kind = in.read();
        int width = number(in);
        int height = number(in);
        int white = number(in);
        if ((kind != '2' && kind != '5') || white < 1 || white > 0xFFFF) {
            throw new IOException("not a grey map");
        }
        requireSize(file, width, height);
        DataInputStream data = new DataInputStream(in);
        byte[] levels = new byte[width * height];
        for (int at = 0; at < levels.length; at++) {
            int sample = kind == '2' ? number(in) : white > 255 ? data.readUnsignedShort() : data.readUnsignedByte();
            levels[at] = (byte) Math.round(255.0 * Math.min(white, sample) / white);
        }
        return new MapPicture(width, height, (column, row) -> Byte.toUnsignedInt(levels[row * width + column]));
    }

    /** Skips the spaces and comments before it, and one character after. */
    private static int number(InputStream in) throws IOException {
        int next = in.read();
        for (boolean comment = false;
                next >= 0 && (comment || next == '#' || Character.isWhitespace(next));
                next = in.read()) {
            comment = next == '#' || (comment && next != '\n');
        }
        if (next < '0' || next > '9') {
            throw new IOException("no number");
        }
        int number = 0;
        for (; next >= '0' && next <= '9'; next = in.read()) {
            number = Math.addExact(Math.multiplyExact(number, 10), next - '0');
        }
        return number;
    }

    private static MapPicture decoded(Path file, InputStream in) throws IOException {
        var stream = new MemoryCacheImageInputStream(in);
        ImageReader reader = ImageIO.getImageReaders(stream).next();
        reader.setInput(stream, true, true);
        requireSize(file, reader.getWidth(0), reader.getHeight(0));
        BufferedImage image = reader.read(0);
        // Java brightens the greys of a picture that has no colours, so those are taken as they are stored.
        boolean grey = image.getColorModel().getNumColorComponents() == 1
                && !(image.getColorModel() instanceof IndexColorModel);
        int white = (1 << image.getSampleModel().getSampleSize(0)) - 1;
        return new MapPicture(image.getWidth(), image.getHeight(), (column, row) -> {
            int colour = grey && !image.getColorModel().hasAlpha() ? -1 : image.getRGB(column, row);
            if (colour >>> 24 < 128) {
                return TRANSPARENT;
            }
            return grey
                    ? (int) Math.round(255.0 * image.getRaster().getSample(column, row, 0) / white)
                    : ((colour >> 16 & 255) + (colour >> 8 & 255) + (colour & 255)) / 3;
        });
    }
}
