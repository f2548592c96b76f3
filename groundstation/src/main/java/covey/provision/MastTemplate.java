package covey.provision;

import static covey.provision.PdfDrawing.box;
import static covey.provision.PdfDrawing.circle;
import static covey.provision.PdfDrawing.line;
import static covey.provision.PdfDrawing.text;

import covey.camera.TagFamily;
import covey.fleet.HardwareConfig;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A page at true size for cutting the reference robot's deck and drilling its camera's bracket. */
final class MastTemplate {
    private static final double CENTRE_X = 0.105;
    private static final double CENTRE_Y = 0.19;
    private static final double ROMI_DIAMETER_METRES = 0.163;

    /** A Raspberry Pi camera's lens lies between the two holes that are nearer to its ribbon. */
    private static final double HOLES_ACROSS_METRES = 0.021;

    private static final double HOLES_UP_METRES = 0.0125;
    private static final double HOLE_METRES = 0.0022;

    private MastTemplate() {}

    static String page(HardwareConfig.Camera camera) {
        return "0 G 0.5 w\n" + deck(camera) + bracket(0.04, 0.075) + notes(camera);
    }

    private static String deck(HardwareConfig.Camera camera) {
        double inset = camera.tagInsetMetres();
        double lens = CENTRE_Y + camera.aheadMetres();
        return circle(CENTRE_X, CENTRE_Y, ROMI_DIAMETER_METRES)
                + box(CENTRE_X - inset, CENTRE_Y - inset, 2 * inset, 2 * inset)
                + line(0.018, CENTRE_Y, 0.192, CENTRE_Y)
                + text(0.026, CENTRE_Y + 0.002, "wheel axle")
                + line(CENTRE_X, CENTRE_Y - 0.005, CENTRE_X, CENTRE_Y + 0.005)
                + text(CENTRE_X - 0.026, CENTRE_Y - 0.02, "deck and mast, " + millimetres(2 * inset) + " square")
                + line(CENTRE_X - 0.015, lens, CENTRE_X + 0.015, lens)
                + text(CENTRE_X - 0.02, lens + 0.002, "front of the lens, " + millimetres(camera.aheadMetres()));
    }

    private static String bracket(double lensX, double lensY) {
        StringBuilder page = new StringBuilder(box(lensX - 0.0125, lensY - 0.0095, 0.025, 0.024)
                + line(lensX - 0.003, lensY, lensX + 0.003, lensY)
                + line(lensX, lensY - 0.003, lensX, lensY + 0.003));
        for (double side : new double[] {-0.5, 0.5}) {
            page.append(circle(lensX + side * HOLES_ACROSS_METRES, lensY, HOLE_METRES))
                    .append(circle(lensX + side * HOLES_ACROSS_METRES, lensY + HOLES_UP_METRES, HOLE_METRES));
        }
        return page + text(lensX - 0.018, lensY + 0.018, "camera, ribbon down");
    }

    private static String notes(HardwareConfig.Camera camera) {
        double card = camera.tagMetres() * (TagFamily.CELLS + 2) / TagFamily.CELLS;
        List<String> lines = List.of(
                "Heights above the floor:",
                "the centre of the lens, at the cross: 80 mm",
                "the top of the deck, where the tags' cards begin: 90 mm",
                "the centres of the tags: " + millimetres(0.09 + card / 2),
                "Drill the camera's four holes at 2.2 mm, for M2 screws.",
                "They are 21 mm apart across, and 12.5 mm up.");
        return IntStream.range(0, lines.size())
                        .mapToObj(row -> text(0.075, 0.088 - 0.006 * row, lines.get(row)))
                        .collect(Collectors.joining())
                + text(
                        0.015,
                        0.025,
                        "The reference robot from above, facing the top of the page. Print at 100%, so that the circle is 163 mm.");
    }

    private static String millimetres(double metres) {
        return Math.round(1000 * metres) + " mm";
    }
}
