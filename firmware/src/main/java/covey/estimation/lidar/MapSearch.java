package covey.estimation.lidar;

import covey.fleet.Prior;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.room.Walls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds every pose from which the walls explain a scan. A few straight stretches of the scan are each laid onto every patch of wall,
 * and the best of those poses are refined. It works in slices, so that a large map does not hold up the control loop.
 */
final class MapSearch {
    private static final int STRETCHES = 8;
    /** A stretch reaches this many points each way, and bulges by no more than this share of its length. */
    private static final int STRETCH_POINTS = 3;

    private static final double BULGE_SHARE = 0.12;
    /** How far a pose from one stretch may be out. */
    private static final double ROUGH_METRES = 0.1;

    private static final double ROUGH_RADIANS = 0.1;
    /** A rough pose is judged by this many points. */
    private static final int PROBES = 32;

    private static final int REFINED_IN_MAP = 48;
    private static final int REFINED_NEARBY = 8;
    /** The work of one slice: about a millisecond on a laptop. */
    private static final int PATCHES_A_SLICE = 2000;

    private static final int REFINED_A_SLICE = 3;

    /** A stretch's middle and the way that it faces, as a pose in the robot's frame, with how near to a wall each probe must then come. */
    private record Stretch(Pose pose, List<Vector> probes, List<Double> toleranceMetres) {}

    private record Candidate(Pose pose, double misses) {}

    private final Walls walls;
    private final ScanMatcher matcher;
    private final ScanShape scan;
    private final @Nullable Prior window;
    private final List<Stretch> stretches;
    private final int mostCandidates;
    /** The best comes first. */
    private final List<Candidate> candidates = new ArrayList<>();

    private final List<ScanMatch> matches = new ArrayList<>();
    private int nextPatch;

    /** With a window, only the poses within its metres and radians are tried. */
    MapSearch(Walls walls, ScanMatcher matcher, ScanShape scan, @Nullable Prior window) {
        this.walls = walls;
        this.matcher = matcher;
        this.scan = scan;
        this.window = window;
        mostCandidates = window == null ? REFINED_IN_MAP : REFINED_NEARBY;
        List<Vector> probes = ScanShape.evenly(scan.points(), PROBES);
        stretches = ScanShape.evenly(straightPlaces(scan), STRETCHES).stream()
                .map(pose -> new Stretch(
                        pose,
                        probes.stream().map(pose::toOwn).toList(),
                        probes.stream()
                                .map(probe -> ROUGH_METRES
                                        + walls.cellMetres()
                                        + ROUGH_RADIANS * probe.distanceTo(pose.position()))
                                .toList()))
                .toList();
    }

    private static List<Pose> straightPlaces(ScanShape scan) {
        List<Vector> points = scan.points();
        List<Pose> places = new ArrayList<>();
        for (int middle = STRETCH_POINTS; middle < points.size() - STRETCH_POINTS; middle++) {
            List<Vector> around = points.subList(middle - STRETCH_POINTS, middle + STRETCH_POINTS + 1);
            Vector chord = around.get(around.size() - 1).minus(around.get(0));
            Vector normal = chord.unit().left();
            boolean straight = IntStream.range(1, around.size())
                    .allMatch(index ->
                            Math.abs(around.get(index).minus(around.get(0)).dot(normal)) < BULGE_SHARE * chord.norm()
                                    && around.get(index).distanceTo(around.get(index - 1)) < chord.norm() / 3);
            if (straight) {
                places.add(new Pose(
                        points.get(middle),
                        Rotation.toward(
                                normal.times(Math.signum(normal.dot(scan.lidar().minus(points.get(middle))))))));
            }
        }
        return places;
    }

    /** Does one slice. It gives the distinct matches, the best first, once it has finished. */
    @Nullable
    List<ScanMatch> advance() {
        if (nextPatch < walls.patches()) {
            for (int end = Math.min(walls.patches(), nextPatch + PATCHES_A_SLICE); nextPatch < end; nextPatch++) {
                tryPatch(nextPatch);
            }
        } else {
            for (int refined = 0; refined < REFINED_A_SLICE && !candidates.isEmpty(); refined++) {
                matches.add(matcher.match(scan, new Prior(candidates.remove(0).pose, ROUGH_METRES, ROUGH_RADIANS)));
            }
        }
        if (nextPatch < walls.patches() || !candidates.isEmpty()) {
            return null;
        }
        List<ScanMatch> distinct = new ArrayList<>();
        matches.sort(Comparator.comparingDouble(match -> match.fit().cost()));
        for (ScanMatch match : matches) {
            if (distinct.stream().noneMatch(better -> ScanMatch.areAlike(better.pose(), match.pose()))) {
                distinct.add(match);
            }
        }
        return distinct;
    }

    List<ScanMatch> finish() {
        List<ScanMatch> found = advance();
        while (found == null) {
            found = advance();
        }
        return found;
    }

    private void tryPatch(int patch) {
        Vector place = walls.place(patch);
        Vector normal = walls.normal(patch);
        for (Stretch stretch : stretches) {
            if (window != null
                    && Math.abs(place.distanceTo(window.pose().position())
                                    - stretch.pose.position().norm())
                            > window.stdMetres()) {
                continue;
            }
            double mostMisses = candidates.size() < mostCandidates
                    ? 0.6 * stretch.probes.size()
                    : candidates.get(mostCandidates - 1).misses;
            double misses = 0;
            for (int probe = 0; probe < stretch.probes.size() && misses < mostMisses; probe++) {
                Vector own = stretch.probes.get(probe);
                double share = walls.metresTo(
                                place.x() + normal.x() * own.x() - normal.y() * own.y(),
                                place.y() + normal.y() * own.x() + normal.x() * own.y())
                        / stretch.toleranceMetres.get(probe);
                misses += Math.min(1, share);
            }
            if (misses < mostMisses) {
                offer(new Candidate(
                        new Pose(place, Rotation.toward(normal))
                                .then(Pose.origin(2).relativeTo(stretch.pose)),
                        misses));
            }
        }
    }

    private void offer(Candidate offered) {
        if (window != null
                && (offered.pose.position().distanceTo(window.pose().position()) > window.stdMetres()
                        || Math.abs(offered.pose
                                        .heading()
                                        .minus(window.pose().heading())
                                        .radians())
                                > window.stdRadians())) {
            return;
        }
        for (Candidate kept : candidates) {
            if (kept.misses <= offered.misses && ScanMatch.areAlike(kept.pose, offered.pose)) {
                return;
            }
        }
        candidates.removeIf(kept -> ScanMatch.areAlike(kept.pose, offered.pose));
        candidates.add(offered);
        candidates.sort(Comparator.comparingDouble(Candidate::misses));
        candidates
                .subList(Math.min(mostCandidates, candidates.size()), candidates.size())
                .clear();
    }
}
