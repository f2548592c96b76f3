package covey.camera;

import boofcv.abst.fiducial.FiducialDetector;
import boofcv.alg.distort.brown.LensDistortionBrown;
import boofcv.concurrency.BoofConcurrency;
import boofcv.factory.fiducial.ConfigFiducialHammingDetector;
import boofcv.factory.fiducial.ConfigHammingMarker;
import boofcv.factory.fiducial.FactoryFiducial;
import boofcv.struct.calib.CameraPinholeBrown;
import boofcv.struct.image.GrayU8;
import covey.fleet.Kit;
import covey.fleet.Rules;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import georegression.struct.se.Se3_F64;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Turns a frame into the range and bearing of each robot's centre, and of each landmark. */
public final class TagReader {
    /** One upright tag, in the robot's frame. Its weight grows with the area that it shows. */
    private record Face(Vector centre, double weight) {}

    static {
        // The other cores are the control loop's and the camera's.
        BoofConcurrency.USE_CONCURRENT = false;
    }

    private final FiducialDetector<GrayU8> detector;
    private final Kit.Camera camera;
    private final Rules rules;
    private final Map<Integer, String> tags;

    public TagReader(Kit.Camera camera, Rules rules, Map<Integer, String> tags) {
        this.camera = camera;
        this.rules = rules;
        this.tags = tags;

        ConfigHammingMarker family = TagFamily.config();
        family.targetWidth = camera.tagMetres();
        detector = FactoryFiducial.squareHamming(family, new ConfigFiducialHammingDetector(), GrayU8.class);
        Kit.Lens lens = camera.lens();
        detector.setLensDistortion(
                new LensDistortionBrown(new CameraPinholeBrown(
                                lens.fx(), lens.fy(), 0, lens.cx(), lens.cy(), lens.width(), lens.height())
                        .fsetRadial(lens.k1(), lens.k2())),
                lens.width(),
                lens.height());
    }

    public List<Sighting> read(GrayU8 frame) {
        detector.detect(frame);
        Map<String, List<Face>> faces = new TreeMap<>();
        Se3_F64 pose = new Se3_F64();
        for (int index = 0; index < detector.totalFound(); index++) {
            String target = tags.get((int) detector.getId(index));
            if (target != null && detector.getFiducialToCamera(index, pose)) {
                faces.computeIfAbsent(target, unused -> new ArrayList<>())
                        .add(face(pose, rules.landmarks().containsKey(target) ? 0 : camera.tagInsetMetres()));
            }
        }
        return faces.entrySet().stream()
                .map(entry -> sighting(entry.getKey(), entry.getValue()))
                .filter(sighting -> sighting.direction().isFinite())
                .toList();
    }

    /** The camera's axes are x right, y down and z forwards. */
    private Face face(Se3_F64 pose, double insetMetres) {
        Vector place = Vector.of(pose.T.z, -pose.T.x);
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
