package covey.provision;

import static covey.input.Numbers.brief;
import static covey.provision.PdfDrawing.points;

import covey.camera.Calibration;
import covey.camera.TagFamily;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.input.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tags and the calibration chessboard as a PDF, which prints at true size. */
public final class TagSheets {
    private static final double PAGE_WIDTH_METRES = 0.21;
    private static final double PAGE_HEIGHT_METRES = 0.297;

    /** What Letter paper has room for too, above the caption. */
    private static final double USABLE_METRES = 0.2;

    private static final double BOTTOM_METRES = 0.06;

    private static final double CHESS_SQUARE_METRES = 0.024;
    private static final int SIDES = 4;

    private final List<String> pages = new ArrayList<>();

    /** Four for each robot and one for each landmark, then the chessboard, and for Romis the mast's template. */
    public TagSheets(Fleet fleet) {
        RobotSpec first = fleet.robots().stream()
                .filter(robot -> robot.hardware().sight() instanceof HardwareConfig.Camera)
                .findFirst()
                .orElseThrow(() -> new BadInputException("No robot of this fleet has a camera, so it needs no tags."));
        HardwareConfig.Camera camera = (HardwareConfig.Camera) first.hardware().sight();
        fleet.tags()
                .forEach((tag, id) -> addTags(
                        id,
                        tag,
                        camera.tags().of(id).sideMetres(),
                        fleet.rules().isLandmark(id) ? 1 : SIDES));
        StringBuilder page = new StringBuilder();
        cells(
                page,
                (PAGE_WIDTH_METRES - Calibration.COLUMNS * CHESS_SQUARE_METRES) / 2,
                0.045,
                CHESS_SQUARE_METRES,
                Calibration.ROWS,
                Calibration.COLUMNS,
                cell -> cell % 2 == 0);
        pages.add(page + caption("The chessboard for 'covey calibrate'. Glue it to something flat."));
        if (first.hardware().base() instanceof HardwareConfig.Romi) {
            pages.add(MastTemplate.page(camera));
        }
    }

    private void addTags(String id, int tag, double size, int copies) {
        double cell = size / TagFamily.CELLS;
        // A tag needs a white cell all round.
        double card = size + 2 * cell;
        int across = (int) (USABLE_METRES / card + 1e-9);
        if (tag >= TagFamily.COUNT || across == 0) {
            throw new BadInputException(
                    across == 0
                            ? "A tag of " + brief(size) + " m does not fit a page. Give a tag_size_m of at most 0.16."
                            : id + " has tag " + tag + ", and the family ends at " + (TagFamily.COUNT - 1)
                                    + ". Give it a lower 'tag'.");
        }
        BitSet black = TagFamily.pattern(tag);
        for (int first = 0; first < copies; first += across * across) {
            StringBuilder page = new StringBuilder();
            for (int copy = 0; copy < Math.min(across * across, copies - first); copy++) {
                double left = (PAGE_WIDTH_METRES - across * card) / 2 + copy % across * card;
                double bottom = BOTTOM_METRES + Math.floorDiv(copy, across) * card;
                page.append("0.8 G 0.2 w " + points(left, bottom, card, card) + " re S\n");
                cells(page, left + cell, bottom + cell, cell, TagFamily.CELLS, TagFamily.CELLS, black::get);
            }
            pages.add(page
                    + caption(id + ": tag " + tag + " of 36h11. Print at 100%, so that the black square is "
                            + brief(1000 * size) + " mm. Cut along the grey lines."));
        }
    }

    /** Filled as one path, so that no hairline shows between cells. */
    private static void cells(
            StringBuilder page, double left, double bottom, double side, int rows, int columns, IntPredicate black) {
        IntStream.range(0, rows * columns)
                .filter(black)
                .forEach(cell -> page.append(points(
                                left + cell % columns * side,
                                bottom + (rows - 1 - Math.floorDiv(cell, columns)) * side,
                                side,
                                side)
                        + " re\n"));
        page.append("f\n");
    }

    private static String caption(String text) {
        return PdfDrawing.text(0.015, 0.025, text);
    }

    public int pageCount() {
        return pages.size();
    }

    public String pdf() {
        List<String> objects = new ArrayList<>(List.of(
                "<< /Type /Catalog /Pages 2 0 R /ViewerPreferences << /PrintScaling /None >> >>",
                "<< /Type /Pages /Count " + pages.size() + " /MediaBox [0 0 "
                        + points(PAGE_WIDTH_METRES, PAGE_HEIGHT_METRES) + "] /Kids ["
                        + IntStream.range(0, pages.size())
                                .mapToObj(page -> (4 + 2 * page) + " 0 R")
                                .collect(Collectors.joining(" "))
                        + "] >>",
                "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"));
        for (String page : pages) {
            objects.add("<< /Type /Page /Parent 2 0 R /Resources << /Font << /F 3 0 R >> >> /Contents "
                    + (objects.size() + 2) + " 0 R >>");
            objects.add("<< /Length " + page.length() + " >>\nstream\n" + page + "\nendstream");
        }
        StringBuilder file = new StringBuilder("%PDF-1.6\n");
        StringBuilder index = new StringBuilder("xref\n0 " + (objects.size() + 1) + "\n0000000000 65535 f \n");
        for (int number = 1; number <= objects.size(); number++) {
            index.append(String.format(Locale.ROOT, "%010d 00000 n \n", file.length()));
            file.append(number + " 0 obj\n" + objects.get(number - 1) + "\nendobj\n");
        }
        return "" + file + index + "trailer\n<< /Size " + (objects.size() + 1) + " /Root 1 0 R >>\nstartxref\n"
                + file.length() + "\n%%EOF\n";
    }
}
