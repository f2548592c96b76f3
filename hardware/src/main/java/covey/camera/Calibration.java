package covey.camera;

import boofcv.abst.fiducial.calib.ConfigGridDimen;
import boofcv.abst.geo.bundle.SceneStructureMetric;
import boofcv.abst.geo.calibration.CalibrateMonoPlanar;
import boofcv.abst.geo.calibration.DetectSingleFiducialCalibration;
import boofcv.abst.geo.calibration.ImageResults;
import boofcv.alg.geo.calibration.CalibrationObservation;
import boofcv.core.image.ConvertImage;
import boofcv.factory.fiducial.FactoryFiducialCalibration;
import boofcv.struct.calib.CameraPinholeBrown;
import boofcv.struct.image.GrayF32;
import boofcv.struct.image.GrayU8;
import covey.fleet.HardwareConfig;
import covey.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds a lens from views of a chessboard, by Zhang's method. */
public final class Calibration {
    /** Squares, not corners. */
    public static final int ROWS = 9;

    public static final int COLUMNS = 7;
    public static final int LEAST_VIEWS = 8;

    /** Square on, a near board through a short lens looks like a far one through a long lens. Only tilts tell them apart, and the fit's uncertainty says whether they have. */
    private static final double MOST_STD_SHARE = 0.01;

    /** The error is the mean distance from the corners found to where the lens puts them. */
    public record Result(HardwareConfig.Lens lens, double errorPixels, int views) {}

    private final DetectSingleFiducialCalibration detector =
            FactoryFiducialCalibration.chessboardX(null, new ConfigGridDimen(ROWS, COLUMNS, 1));
    private final List<CalibrationObservation> views = new ArrayList<>();
    private int width;
    private int height;

    /** False if the whole board is not in the frame, or is where it already has been. */
    public boolean add(GrayU8 frame) {
        if (!views.isEmpty() && (frame.width != width || frame.height != height)) {
            throw new BadInputException("The pictures differ in size. Take them all at the fleet's camera_size.");
        }
        width = frame.width;
        height = frame.height;
        if (!detector.process(ConvertImage.convert(frame, (GrayF32) null))) {
            return false;
        }
        CalibrationObservation view = detector.getDetectedPoints().copy();
        boolean fresh = view.size() == detector.getLayout().size()
                && views.stream()
                        .noneMatch(earlier -> IntStream.range(0, view.size())
                                .allMatch(corner -> earlier.get(corner).p.distance(view.get(corner).p) < width / 30.0));
        return fresh && views.add(view);
    }

    public int views() {
        return views.size();
    }

    public Result solve() {
        if (views.size() < LEAST_VIEWS) {
            throw new BadInputException("The whole chessboard is in only " + views.size()
                    + " different views. Take at least " + LEAST_VIEWS + ", tilted and towards the corners.");
        }
        CalibrateMonoPlanar solver = new CalibrateMonoPlanar();
        solver.initialize(width, height, List.of(detector.getLayout()));
        solver.configurePinhole(true, 2, false);
        views.forEach(solver::addImage);
        CameraPinholeBrown found;
        try {
            found = solver.process();
        } catch (RuntimeException e) {
            // With every view square on, the linear step has no solution.
            throw tooLittleTilt(List.of("left", "right", "top", "bottom"));
        }
        Result result = new Result(
                new HardwareConfig.Lens(
                        width, height, found.fx, found.fy, found.cx, found.cy, found.radial[0], found.radial[1]),
                solver.getErrors().stream()
                        .mapToDouble(ImageResults::getMeanError)
                        .average()
                        .orElseThrow(),
                views.size());
        if (!(LensUncertainty.share(
                        result.lens, solver.getStructure(), views.size(), detector.getLayout(), result.errorPixels)
                <= MOST_STD_SHARE)) {
            throw tooLittleTilt(leastTilted(solver.getStructure()));
        }
        return result;
    }

    /** The edges of the picture towards which the board was hardly turned away; all four, if there is none. */
    private List<String> leastTilted(SceneStructureMetric structure) {
        List<String> all = List.of("left", "right", "top", "bottom");
        List<String> edges = IntStream.range(0, 4)
                .filter(edge -> IntStream.range(0, views.size())
                        .mapToObj(view -> structure.getParentToView(view).R)
                        .noneMatch(rotation -> (edge % 2 == 0 ? 1 : -1) * rotation.get(edge / 2, 2) / rotation.get(2, 2)
                                > Math.tan(Math.toRadians(15))))
                .mapToObj(all::get)
                .toList();
        return edges.isEmpty() ? all : edges;
    }

    private static BadInputException tooLittleTilt(List<String> edges) {
        return new BadInputException(
                "The chessboard is tilted too little for its views to fix the focal length. Add a view for each of these edges of the picture, with that edge of the board turned about 30° away from the camera: "
                        + String.join(", ", edges) + ".");
    }
}
