package covey.emulation;

import boofcv.struct.image.GrayU8;
import covey.fleet.HardwareConfig;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** What a camera would see of flat black and white patterns, by casting rays through a lens. The camera's axes are x forwards, y left and z up. */
public final class Renderer {
    private static final int RAYS = 3;

    /** A rectangle from its top left corner, along two edges; white where the pattern does not say black. */
    public record Sheet(
            Vector corner, Vector across, Vector down, int columns, int rows, BiPredicate<Integer, Integer> black) {}

    private final HardwareConfig.Lens lens;
    private final Random noise = new Random(0);

    public Renderer(HardwareConfig.Lens lens) {
        this.lens = lens;
    }

    /** An upright tag with its white margin, facing along the pose's heading. */
    public static Sheet tag(BitSet black, Pose pose, double sizeMetres) {
        double card = sizeMetres * 10 / 8;
        Vector across = pose.heading().direction().left().resized(3).times(card);
        return new Sheet(
                pose.position().resized(3).plusScaled(-0.5, across).plus(Vector.of(0, 0, card / 2)),
                across,
                Vector.of(0, 0, -card),
                10,
                10,
                (column, row) ->
                        column > 0 && column < 9 && row > 0 && row < 9 && black.get(8 * (row - 1) + column - 1));
    }

    /** Those of a robot's four tags that face the camera. */
    public static List<Sheet> mast(BitSet black, Pose robot, HardwareConfig.Camera camera) {
        return IntStream.range(0, 4)
                .mapToObj(side -> robot.turned(side * Math.PI / 2).then(Pose.at(Vector.of(camera.tagInsetMetres(), 0))))
                .filter(face -> face.heading().direction().dot(face.position()) < 0)
                .map(face -> tag(black, face, camera.tagMetres()))
                .toList();
    }

    public GrayU8 render(List<Sheet> sheets) {
        GrayU8 frame = new GrayU8(lens.width(), lens.height());
        Arrays.fill(frame.data, (byte) 130);
        return render(sheets, frame);
    }

    /** Draws over a background. */
    public GrayU8 render(List<Sheet> sheets, GrayU8 frame) {
        sheets.stream()
                .sorted(Comparator.comparingDouble(
                        sheet -> -sheet.corner.plusScaled(0.5, sheet.across).norm()))
                .forEach(sheet -> draw(sheet, frame));
        return frame;
    }

    private void draw(Sheet sheet, GrayU8 frame) {
        List<Vector> outline = IntStream.range(0, 9)
                .mapToObj(at -> sheet.corner
                        .plusScaled(at % 3 / 2.0, sheet.across)
                        .plusScaled(Math.floorDiv(at, 3) / 2.0, sheet.down))
                .toList();
        if (outline.stream().anyMatch(point -> point.x() < 0.45 * Math.abs(point.y()) + 0.02)) {
            return;
        }
        var xs = outline.stream()
                .mapToDouble(point -> lens.cx()
                        - lens.fx() * point.y() / point.x() * bend(point.y() / point.x(), point.get(2) / point.x()))
                .summaryStatistics();
        var ys = outline.stream()
                .mapToDouble(point -> lens.cy()
                        - lens.fy() * point.get(2) / point.x() * bend(point.y() / point.x(), point.get(2) / point.x()))
                .summaryStatistics();
        // A ray meets the sheet where corner + u across + v down is a multiple of it.
        double[] solve = Matrix.ofRows(sheet.across, sheet.down, sheet.corner)
                .transpose()
                .inverse()
                .toEjml()
                .data;
        for (int y = Math.max(0, (int) ys.getMin() - 3); y < Math.min(frame.height, ys.getMax() + 3); y++) {
            for (int x = Math.max(0, (int) xs.getMin() - 3); x < Math.min(frame.width, xs.getMax() + 3); x++) {
                double sum = 0;
                for (int ray = 0; ray < RAYS * RAYS; ray++) {
                    sum += shade(
                            sheet,
                            solve,
                            x + (ray % RAYS - 1.0) / RAYS,
                            y + (Math.floorDiv(ray, RAYS) - 1.0) / RAYS,
                            frame.get(x, y));
                }
                frame.set(x, y, (int) (sum / (RAYS * RAYS) + 3 * noise.nextGaussian()));
            }
        }
    }

    private double bend(double left, double up) {
        double squared = left * left + up * up;
        return 1 + lens.k1() * squared + lens.k2() * squared * squared;
    }

    private int shade(Sheet sheet, double[] solve, double x, double y, int behind) {
        double bent = 1;
        for (int round = 0; round < (lens.k1() == 0 ? 0 : 8); round++) {
            bent = bend((x - lens.cx()) / lens.fx() / bent, (y - lens.cy()) / lens.fy() / bent);
        }
        double left = (lens.cx() - x) / lens.fx() / bent;
        double up = (lens.cy() - y) / lens.fy() / bent;
        double scale = solve[6] + solve[7] * left + solve[8] * up;
        double u = (solve[0] + solve[1] * left + solve[2] * up) / scale;
        double v = (solve[3] + solve[4] * left + solve[5] * up) / scale;
        return u < 0 || u >= 1 || v < 0 || v >= 1
                ? behind
                : sheet.black.test((int) (u * sheet.columns), (int) (v * sheet.rows)) ? 30 : 220;
    }
}
