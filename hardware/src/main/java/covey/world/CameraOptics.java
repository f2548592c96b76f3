package covey.world;

import boofcv.struct.image.GrayU8;
import covey.fleet.HardwareConfig;
import covey.fleet.Sensing;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Makes a camera's frame of an ideal pinhole's picture: distortion, the blur of a turn, and noise. */
final class CameraOptics {
    private static final double WIDEST_VIEW_RADIANS = Math.toRadians(160);
    private static final double NOISE_LEVELS = 2;
    private static final int NOISE_SAMPLES = 1 << 16;
    private static final int TABLE_SIZE = 1024;
    /** A barrel lens shows more than a pinhole does. More than this much is not rendered. */
    private static final double MOST_STRETCH = 1.5;

    private final HardwareConfig.Lens told;
    private final double shutterSeconds;
    private final RandomGenerator random;
    private final double fx;
    private final double fy;
    private final double mountRadians;
    private final double cornerSquared;
    /** By a pixel's squared distance from the axis: how much farther out the pinhole has the same ray. */
    private final double[] stretches = new double[TABLE_SIZE + 1];

    private final byte[] noise = new byte[NOISE_SAMPLES];
    private final GrayU8 frame;
    private final float[] row;

    /** The lasting errors of the world's sight become errors of the focal length, of the mount and of the distortion. */
    CameraOptics(HardwareConfig.Camera camera, Sensing.Sight truth, RandomGenerator random) {
        this.random = random;
        told = camera.lens();
        shutterSeconds = camera.shutterSeconds();
        double zoom = 1 / (1 + truth.rangeBiasShare() * Math.max(-3, Math.min(3, random.nextGaussian())));
        fx = told.fx() * Math.abs(zoom);
        fy = told.fy() * Math.abs(zoom);
        mountRadians = truth.bearingBiasRadians() * random.nextGaussian();
        // At 45° an error in k1 moves a range by twice its size.
        double k1 = told.k1() + truth.distortion() / 2 * random.nextGaussian();
        cornerSquared = Math.pow(Math.max(told.cx(), told.width() - told.cx()) / fx, 2)
                + Math.pow(Math.max(told.cy(), told.height() - told.cy()) / fy, 2);
        for (int index = 0; index <= TABLE_SIZE; index++) {
            stretches[index] = stretch(cornerSquared * index / TABLE_SIZE, k1, told.k2());
        }
        for (int index = 0; index < NOISE_SAMPLES; index++) {
            noise[index] = (byte) Math.round(NOISE_LEVELS * random.nextGaussian());
        }
        frame = new GrayU8(told.width(), told.height());
        row = new float[told.width()];
    }

    static boolean canRender(HardwareConfig.Lens lens) {
        return 2 * Math.atan(lens.width() / 2.0 / lens.fx()) < WIDEST_VIEW_RADIANS;
    }

    /** Inverts Brown's radial model, by fixed-point iteration. */
    private static double stretch(double distortedSquared, double k1, double k2) {
        double stretch = 1;
        for (int round = 0; round < 20; round++) {
            double squared = distortedSquared * stretch * stretch;
            stretch = 1 / Math.max(1 / MOST_STRETCH, 1 + k1 * squared + k2 * squared * squared);
        }
        return stretch;
    }

    /** How far the camera is turned to the left of straight ahead. */
    double mountRadians() {
        return mountRadians;
    }

    /** The pinhole that sees all that this lens does: fx, fy, and its half width and half height in pixels. */
    double[] pinhole() {
        double most = Arrays.stream(stretches).max().orElseThrow();
        return new double[] {
            fx,
            fy,
            Math.ceil(most * Math.max(told.cx(), told.width() - told.cx())),
            Math.ceil(most * Math.max(told.cy(), told.height() - told.cy()))
        };
    }

    /**
     * Takes the part of the pinhole's picture that has tags in it, and where its top left corner is from the axis. The rest
     * of the frame is plain. The frame is good until the next call.
     */
    GrayU8 expose(GrayU8 part, int left, int top, double turnRate) {
        Arrays.fill(frame.data, part.data[0]);
        double least = Arrays.stream(stretches).min().orElseThrow();
        double most = Arrays.stream(stretches).max().orElseThrow();
        int fromX = Math.max(0, (int) (told.cx() + Math.min(left / least, left / most)));
        int toX = Math.min(
                frame.width, (int) (told.cx() + Math.max((left + part.width) / least, (left + part.width) / most)));
        int fromY = Math.max(0, (int) (told.cy() + Math.min(top / least, top / most)));
        int toY = Math.min(
                frame.height, (int) (told.cy() + Math.max((top + part.height) / least, (top + part.height) / most)));
        for (int y = fromY; y < toY; y++) {
            double down = y - told.cy();
            double downSquared = down * down / (fy * fy);
            for (int x = fromX; x < toX; x++) {
                double right = x - told.cx();
                double at = Math.min(
                        TABLE_SIZE - 1e-6, (right * right / (fx * fx) + downSquared) * (TABLE_SIZE / cornerSquared));
                double stretch =
                        stretches[(int) at] + (at - (int) at) * (stretches[(int) at + 1] - stretches[(int) at]);
                row[x] = sample(part, stretch * right - left - 0.5, stretch * down - top - 0.5);
            }
            write(y, fromX, toX, Math.abs(turnRate) * shutterSeconds * fx);
        }
        return frame;
    }

    /** Smears the row over this many pixels, or more towards the edges, where a turn moves the picture faster. */
    private void write(int y, int fromX, int toX, double blurPixels) {
        int offset = random.nextInt(NOISE_SAMPLES);
        for (int x = fromX; x < toX; x++) {
            double tangent = (x - told.cx()) / fx;
            double half = Math.max(0.5, blurPixels * (1 + tangent * tangent) / 2);
            double sum = row[x];
            for (int away = 1; away - 0.5 < half; away++) {
                sum += Math.min(1, half - away + 0.5)
                        * (row[Math.max(fromX, x - away)] + row[Math.min(toX - 1, x + away)]);
            }
            int level = (int) (sum / (2 * half) + 0.5) + noise[(offset + x) % NOISE_SAMPLES];
            frame.data[y * frame.stride + x] = (byte) Math.max(0, Math.min(255, level));
        }
    }

    /** Bilinear. Beyond the picture, its edge goes on. */
    private static float sample(GrayU8 picture, double x, double y) {
        float inX = (float) Math.max(0, Math.min(x, picture.width - 1.001));
        float inY = (float) Math.max(0, Math.min(y, picture.height - 1.001));
        int at = ((int) inY) * picture.stride + (int) inX;
        float right = inX - (int) inX;
        float above = (picture.data[at] & 0xFF) * (1 - right) + (picture.data[at + 1] & 0xFF) * right;
        float below = (picture.data[at + picture.stride] & 0xFF) * (1 - right)
                + (picture.data[at + picture.stride + 1] & 0xFF) * right;
        return above + (inY - (int) inY) * (below - above);
    }
}
