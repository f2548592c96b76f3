package covey.estimation.locating;

import static java.util.Objects.requireNonNull;

import covey.estimation.LandmarkMap;
import covey.estimation.SensorError;
import covey.estimation.integrity.Consensus;
import covey.estimation.integrity.Explanation;
import covey.estimation.integrity.PoseConstraint;
import covey.estimation.integrity.PoseFit;
import covey.estimation.integrity.Source;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.measurement.Measurement;
import covey.measurement.Position;
import covey.message.Locating;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The integrity check at a boot, where there is no prediction: the marks, landmarks and located robots that say where a scan lies in the fleet's frame. */
final class FrameSources {
    /** A mark that the operator vouches for needs no second source. One that nobody vouches for needs more than a landmark would. */
    private static final double VOUCHED_TRUST = 1;

    private static final double UNVOUCHED_TRUST = -0.5;

    /** Just enough that three bearings, which check nothing, are believed. */
    static final double KNOWN_PLACE_TRUST = 0.2;

    /** A constellation's own errors: near its middle, of its scale, and of a robot's heading in it. */
    private static final double MAP_METRES = 0.02;

    private static final double MAP_SHARE = 0.02;
    private static final double MAP_RADIANS = 0.04;

    /** Without a mark, sources must fix the heading better than this. */
    private static final double MOST_STD_RADIANS = 0.3;

    private static final int POSE_ROWS = 3;

    private final RobotConfig config;
    private final Locating.Scan own;
    private final List<Source> sources = new ArrayList<>();
    private final Map<Source, Vector> landmarks = new LinkedHashMap<>();
    private final List<Vector> places = new ArrayList<>();

    /** The located robots' ties are in the scan's frame. */
    FrameSources(RobotConfig config, Locating.Scan own, List<Source> located) {
        this.config = config;
        this.own = own;
        sources.addAll(located);
    }

    /** A robot that is seen, and has sent no scan, stands for its mark in the fleet file: when the radio fails, that is all the check there is. */
    void addConstellation(
            Constellation map,
            Map<String, Locating.Scan> scans,
            Map<String, LandmarkMap.Place> known,
            Set<String> located) {
        Vector middle =
                Vector.mean(map.poses().values().stream().map(Pose::position).toList());
        ToDoubleFunction<Vector> mapMetres = point -> MAP_METRES + MAP_SHARE * point.distanceTo(middle);
        map.poses()
                .forEach((robot, pose) -> addMark(
                        robot,
                        requireNonNull(scans.get(robot)).mark(),
                        pose,
                        mapMetres.applyAsDouble(pose.position())));
        map.points().forEach((id, point) -> {
            LandmarkMap.Place place = known.get(id);
            Prior mark = requireNonNull(config.peers()).get(id);
            double stdMetres = StrictMath.hypot(point.stdMetres(), mapMetres.applyAsDouble(point.at()) - MAP_METRES);
            if (place != null) {
                Position at = new Position(place.position(), StrictMath.hypot(stdMetres, place.stdMetres()));
                landmarks.put(
                        add(id, PoseConstraint.of(at, Pose.at(point.at())), false, KNOWN_PLACE_TRUST), point.at());
            } else if (mark != null
                    && mark.isMark()
                    && scans.size() < ScanTable.MOST_SCANS
                    && isVouched(own.mark())
                    && !scans.containsKey(id)
                    && !located.contains(id)) {
                Position at = new Position(mark.pose().position(), StrictMath.hypot(stdMetres, mark.stdMetres()));
                add(id, PoseConstraint.of(at, Pose.at(point.at())), true, 0);
            }
        });
    }

    /** Bearings or ranges alone give no map, so each of the robot's own sightings is a source, with its target's place or mark. */
    void addOwnScan(Map<String, Locating.Scan> scans, Map<String, LandmarkMap.Place> known, Set<String> located) {
        Rules rules = config.rules();
        addMark(own.robot(), own.mark(), Pose.origin(2), 0);
        for (Locating.Seen seen : own.seen()) {
            LandmarkMap.Place place = known.get(seen.target());
            Locating.Scan scan = scans.get(seen.target());
            Locating.Mark mark = scan == null || located.contains(seen.target()) ? null : scan.mark();
            Vector at = place != null ? place.position() : mark == null ? null : mark.position();
            if (at != null) {
                Vector direction = rules.sensing().sight().bearings()
                        ? Rotation.ofRadians(seen.bearingRadians()).direction()
                        : Vector.zero(2);
                var allowance = new PoseConstraint.Allowance(
                        1,
                        SensorError.of(bias -> bias.std(rules)),
                        place != null ? place.stdMetres() : requireNonNull(mark).stdMetres(),
                        0);
                Measurement measured = Measurement.of(
                        new Sighting(seen.target(), direction, seen.rangeMetres(), 0),
                        rules.sensing().sight());
                add(
                        seen.target(),
                        new PoseConstraint(measured, Pose.origin(2), at, true, allowance),
                        place == null,
                        KNOWN_PLACE_TRUST);
                places.add(at);
            }
        }
    }

    private static boolean isVouched(Locating.@Nullable Mark mark) {
        return mark != null && mark.vouched();
    }

    private void addMark(String robot, Locating.@Nullable Mark mark, Pose inMap, double mapMetres) {
        if (mark != null) {
            Prior said = new Prior(
                    Marks.poseOf(mark),
                    StrictMath.hypot(mark.stdMetres(), mapMetres),
                    StrictMath.hypot(mark.stdRadians(), MAP_RADIANS));
            sources.add(new Source(
                    robot, Source.constraintsOf(said, inMap), true, mark.vouched() ? VOUCHED_TRUST : UNVOUCHED_TRUST));
        }
    }

    private Source add(String id, PoseConstraint constraint, boolean shared, double trust) {
        sources.add(new Source(id, List.of(constraint), shared, trust));
        return sources.get(sources.size() - 1);
    }

    SearchResult result() {
        Locating.Mark mark = own.mark();
        Pose guess =
                mark != null ? Marks.poseOf(mark) : Pose.at(places.isEmpty() ? Vector.zero(2) : Vector.mean(places));
        Consensus consensus = Consensus.of(sources, guess, true, FrameSources::fixesThePose);
        if (consensus == null || consensus.rival() != null || !hasMajority(consensus.best())) {
            List<String> names = sources.stream()
                    .filter(source -> source.trust() >= 0
                            && (source.shared() || config.rules().isLandmark(source.id())))
                    .map(Source::id)
                    .toList();
            return names.size() < 2 ? SearchResult.NONE : SearchResult.split(names);
        }
        Explanation best = consensus.best();
        Map<String, Vector> wrong = new TreeMap<>();
        landmarks.forEach((source, point) -> wrong.compute(
                source.id(),
                (id, none) -> best.agreeing().contains(source)
                        ? null
                        : best.fit().pose().toOuter(point)));
        return new SearchResult(
                new Prior(best.fit().pose(), best.fit().stdMetres(), best.fit().stdRadians()),
                best.agreeing().stream().anyMatch(source -> source.id().equals(own.robot())),
                best.agreeing().size() > 1,
                List.of(),
                wrong);
    }

    /** A mark that nobody vouches for must pass two checks, since one range fits the mark of a robot that was carried off by chance. */
    private static boolean fixesThePose(Explanation explanation) {
        int checks = explanation.shared().rows() + explanation.apart().rows() - POSE_ROWS;
        return explanation.cost() < 0
                && (explanation.shared().trust() >= 0 || checks > 1)
                && explanation.fit().stdRadians()
                        < (explanation.shared().trust() >= VOUCHED_TRUST
                                ? 2 * PoseFit.VAGUE_RADIANS
                                : MOST_STD_RADIANS);
    }

    /** Among many wrong marks, two agree by chance too often. So marks need half of their number, unless the other sources check each other. */
    private boolean hasMajority(Explanation best) {
        Predicate<Source> isMark = source -> source.shared() && source.trust() >= 0;
        long against = sources.stream()
                .filter(source -> !source.shared() && !best.agreeing().contains(source))
                .count();
        return best.agreeing().size() > against
                && (best.apart().rows() >= 3
                        || 2 * best.agreeing().stream().filter(isMark).count()
                                >= sources.stream().filter(isMark).count());
    }
}
