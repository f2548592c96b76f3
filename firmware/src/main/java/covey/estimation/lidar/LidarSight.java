package covey.estimation.lidar;

import static java.util.Objects.requireNonNull;

import covey.estimation.RecentMap;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Estimate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Sights robots in a lidar's scans. A blob has no id, so it is taken for the robot that has announced its turret there, unless that is ambiguous. */
public final class LidarSight {
    /** A robot announces anew when its turret is this far from where listeners would predict it. */
    public static final double PREDICTED_METRES = 0.05;
    /** With a wider gate than this, a blob could be anything. */
    private static final double WIDEST_GATE_METRES = 0.3;
    /** A robot announces at least every six seconds. */
    private static final double HEARD_SECONDS = 7;
    /** How long a blob that no robot was near is remembered as furniture. */
    private static final double CLUTTER_SECONDS = 10;

    private static final int MOST_CLUTTER = 64;

    private record Heard(Announcement said, Announcement.Turret turret, double seconds) {}

    /** Where a robot's turret should be, in the dead-reckoned frame. */
    private record Expected(Heard heard, Vector place, double gateMetres) {
        boolean admits(Blob blob) {
            return blob.centre().distanceTo(place) < gateMetres;
        }
    }

    private record Clutter(Vector place, double seconds) {}

    private final Rules rules;
    private final Map<String, Heard> heard = new RecentMap<>(64);
    private final List<Clutter> clutter = new ArrayList<>();
    /** The fleet's frame, as seen from the dead-reckoned one. Null while the robot is not located. */
    private @Nullable Pose fleetFrame;

    private double ownStdMetres;
    private double ownStdRadians;

    public LidarSight(Rules rules) {
        this.rules = rules;
    }

    public void hear(Announcement said, double nowSeconds) {
        if (said.turret() != null) {
            heard.put(said.robot(), new Heard(said, said.turret(), nowSeconds));
        }
    }

    /** Navigation's estimate, or null if it has none, and the dead-reckoned pose at that moment. */
    public void noteOwnPose(@Nullable Estimate estimate, Pose reckoned) {
        fleetFrame = estimate == null ? null : reckoned.then(Pose.origin(2).relativeTo(estimate.pose()));
        if (estimate != null) {
            ownStdMetres = estimate.stdMetres();
            ownStdRadians = requireNonNull(estimate.headingStdRadians());
        }
    }

    public List<StampedSighting> see(StampedScan scan) {
        Pose frame = fleetFrame;
        double seconds = scan.takenSeconds();
        heard.values().removeIf(robot -> robot.seconds < seconds - HEARD_SECONDS);
        if (frame == null) {
            clutter.clear();
            return List.of();
        }
        double noiseMetres = requireNonNull(rules.sensing().scan()).noiseMetres();
        List<Expected> expected =
                heard.values().stream().map(robot -> expect(robot, frame, scan)).toList();
        Map<Double, List<Blob>> blobsByWidth = new HashMap<>();
        DoubleFunction<List<Blob>> blobs =
                metres -> blobsByWidth.computeIfAbsent(metres, width -> Blob.allIn(scan, width, noiseMetres));
        List<StampedSighting> sightings = new ArrayList<>();
        for (Expected robot : expected) {
            List<Blob> candidates = blobs.apply(robot.heard.turret.diameterMetres()).stream()
                    .filter(robot::admits)
                    .toList();
            if (candidates.size() == 1 && isSurely(robot, candidates.get(0), expected)) {
                Vector offset = scan.reckoned()
                        .toOwn(candidates.get(0).centre().minus(frame.heading().rotate(robot.heard.turret.offset())));
                sightings.add(new StampedSighting(
                        new Sighting(robot.heard.said.robot(), offset.unit(), offset.norm(), 0),
                        seconds,
                        scan.reckoned()));
            }
        }
        rememberClutter(blobs.apply(rules.chassis().scanDiameterMetres()), expected, seconds);
        return sightings;
    }

    private Expected expect(Heard robot, Pose frame, StampedScan scan) {
        Vector place =
                frame.toOuter(robot.turret.at().plusScaled(scan.takenSeconds() - robot.seconds, robot.said.velocity()));
        double metres = place.distanceTo(scan.reckoned().position());
        // The two robots' errors are mostly shared, so the larger of them stands for the one between them.
        double stdMetres = StrictMath.hypot(Math.max(ownStdMetres, robot.said.stdMetres()), metres * ownStdRadians);
        return new Expected(
                robot,
                place,
                Math.min(
                        WIDEST_GATE_METRES,
                        PREDICTED_METRES
                                + 3
                                        * StrictMath.hypot(
                                                stdMetres,
                                                rules.sensing().sight().rangeStdMetres(metres))));
    }

    private boolean isSurely(Expected robot, Blob blob, List<Expected> all) {
        return blob.beams() > 1
                && all.stream().filter(other -> other.admits(blob)).count() == 1
                && clutter.stream()
                        .noneMatch(
                                known -> known.place.distanceTo(blob.centre()) < robot.heard.turret.diameterMetres());
    }

    /** A chair leg that was seen while no robot was near it must not pass for a robot that comes by later. */
    private void rememberClutter(List<Blob> blobs, List<Expected> robots, double seconds) {
        clutter.removeIf(known -> known.seconds < seconds - CLUTTER_SECONDS);
        for (Blob blob : blobs) {
            if (robots.stream().noneMatch(robot -> robot.admits(blob))) {
                clutter.removeIf(known -> known.place.distanceTo(blob.centre()) < PREDICTED_METRES);
                if (clutter.size() < MOST_CLUTTER) {
                    clutter.add(new Clutter(blob.centre(), seconds));
                }
            }
        }
    }
}
