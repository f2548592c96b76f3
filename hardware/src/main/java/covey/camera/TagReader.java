package covey.camera;

import boofcv.alg.distort.brown.LensDistortionBrown;
import boofcv.alg.fiducial.square.QuadPoseEstimator;
import boofcv.struct.calib.CameraPinholeBrown;
import boofcv.struct.image.GrayU8;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.fleet.TagSizes;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import georegression.struct.se.Se3_F64;
import georegression.struct.shapes.Quadrilateral_F64;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Turns a frame into the range and bearing of each robot's centre, and of each landmark. */
public final class TagReader {
    /** Two faces of one mast put its centre within this, plus the share of the range that small tags are out by. */
    private static final double AGREEMENT_METRES = 0.1;

    private static final double AGREEMENT_SHARE = 0.15;

    /** Where one tag puts its robot's centre, in this robot's frame. Its weight grows with the area that it shows. */
    private record Face(Vector centre, double weight) {}

    private final TagDetector detector = new TagDetector();
    private final QuadPoseEstimator poses = new QuadPoseEstimator(1e-6, 200);
    private final HardwareConfig.Camera camera;
    private final Rules rules;
    private final Map<Integer, String> tags;

    public TagReader(HardwareConfig.Camera camera, Rules rules, Map<Integer, String> tags) {
        this.camera = camera;
        this.rules = rules;
        this.tags = tags;
        HardwareConfig.Lens lens = camera.lens();
        poses.setLensDistoriton(new LensDistortionBrown(
                new CameraPinholeBrown(lens.fx(), lens.fy(), 0, lens.cx(), lens.cy(), lens.width(), lens.height())
                        .fsetRadial(lens.k1(), lens.k2())));
        // Poses are found for the usual size, and scale with a tag's own.
        double half = camera.tags().usual().sideMetres() / 2;
        poses.setFiducial(-half, half, half, half, half, -half, -half, -half);
    }

    /** A tag in an image, with its corners in pixels. */
    public record Outline(int id, List<Vector> corners) {}

    /** Every 36h11 tag in an image, whatever took it. */
    public static List<Outline> outlinesIn(GrayU8 image) {
        return new TagDetector()
                .detect(image).stream()
                        .map(tag -> new Outline(
                                tag.id(),
                                IntStream.range(0, 4)
                                        .mapToObj(corner -> Vector.of(tag.quad().xs[corner], tag.quad().ys[corner])
                                                .rounded(1))
                                        .toList()))
                        .toList();
    }

    /** A target that shows in two places, as in a mirror, is left out. */
    public List<Sighting> read(GrayU8 frame) {
        Map<String, List<Face>> faces = new TreeMap<>();
        for (TagDetector.Tag tag : detector.detect(frame)) {
            String target = tags.get(tag.id());
            double[] xs = tag.quad().xs;
            double[] ys = tag.quad().ys;
            if (target != null
                    && poses.process(
                            new Quadrilateral_F64(xs[0], ys[0], xs[1], ys[1], xs[2], ys[2], xs[3], ys[3]), true)) {
                faces.computeIfAbsent(target, unused -> new ArrayList<>()).add(face(poses.getWorldToCamera(), target));
            }
        }
        return faces.entrySet().stream()
                .filter(entry -> agree(entry.getKey(), entry.getValue()))
                .map(entry -> sighting(entry.getKey(), entry.getValue()))
                .filter(sighting -> sighting.direction().isFinite())
                .toList();
    }

    /** Along the line of sight faces may differ by their range error, and across it only by the size of the mast. */
    private boolean agree(String target, List<Face> faces) {
        Vector first = faces.get(0).centre;
        double mastMetres = AGREEMENT_METRES + camera.tags().of(target).insetMetres();
        return faces.stream()
                .map(face -> face.centre.minus(first))
                .allMatch(gap -> Math.abs(gap.dot(first.unit())) <= mastMetres + AGREEMENT_SHARE * first.norm()
                        && Math.abs(gap.dot(first.unit().left())) <= mastMetres);
    }

    /** The camera's axes are x right, y down and z forwards. */
    private Face face(Se3_F64 pose, String target) {
        TagSizes.Tag tag = camera.tags().of(target);
        double insetMetres = rules.isLandmark(target) ? 0 : tag.insetMetres();
        Vector place = Vector.of(pose.T.z, -pose.T.x)
                .times(tag.sideMetres() / camera.tags().usual().sideMetres());
        Vector normal = Vector.of(pose.R.get(2, 2), -pose.R.get(0, 2)).unit();
        double facing = normal.dot(place.unit());
        return new Face(
                place.plusScaled(Math.copySign(insetMetres, facing), normal).plus(Vector.of(camera.aheadMetres(), 0)),
                facing * facing + 1e-6);
    }

    private Sighting sighting(String target, List<Face> faces) {
        Vector centre = faces.stream()
                .map(face -> face.centre.times(face.weight))
                .reduce(Vector::plus)
                .orElseThrow()
                .times(1 / faces.stream().mapToDouble(Face::weight).sum());
        return new Sighting(
                target, centre.unit(), rules.sensing().sight().ranges() ? centre.norm() : null, camera.delaySeconds());
    }
}
