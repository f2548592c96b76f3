package covey.reference;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.Sensing;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Statistics;
import covey.geometry.Vector;
import covey.measurement.Heading;
import covey.measurement.Position;
import covey.message.Inputs;
import covey.trial.Entry;
import covey.trial.PriorKnowledge;
import covey.trial.TrialReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fit that a trial log poses. Navigation's estimates are its first guess, and truth is never read. */
final class FactorGraph {
    /** A gyro and encoders are good over a second. Wheels alone are not. */
    private static final double GYRO_KNOT_SECONDS = 1;

    private static final double WHEELS_KNOT_SECONDS = 0.4;

    /** Holds a track or a landmark that nothing else ties down, too loosely to matter to any other. */
    private static final double GUESS_STD = 3;

    /** For a belief that states none, as in the logs of format 2 with gossip. */
    private static final double UNSTATED_STD = 0.03;

    final PriorKnowledge told;
    final Unknowns unknowns;
    final List<Factor> factors = new ArrayList<>();
    final List<BearingRangeFactor> sightings = new ArrayList<>();

    private final TrialReader trial;

    /** What the robots sensed after the last run must not change its figures. */
    private final double endSeconds;

    /** The track of each piece, in the log's order. */
    private final List<ReckonedTrack> trackOfPiece = new ArrayList<>();

    FactorGraph(TrialReader trial, PriorKnowledge told) {
        this.trial = trial;
        this.told = told;
        endSeconds = trial.scoredSeconds();
        Map<String, RobotUnknowns> robots = readTracks();
        Map<ReckonedTrack, @Nullable Pose[]> guesses = readGuesses(robots);
        robots.values().forEach(robot -> robot.tracks.removeIf(track -> !guesses.containsKey(track)));
        robots.values().removeIf(robot -> robot.tracks.isEmpty());
        unknowns = new Unknowns(robots, told.rules().room().posts().keySet());
        robots.values().forEach(robot -> addOdometry(robot, guesses));
        eachPiece(this::addPriors);
        addSightings();
        addLandmarks();
    }

    private Map<String, RobotUnknowns> readTracks() {
        Map<String, RobotUnknowns> robots = new LinkedHashMap<>();
        told.robots().forEach(id -> robots.put(id, new RobotUnknowns(id, told.rulesOf(id))));
        double gapSeconds = told.rules().sensing().heading().source() == Sensing.HeadingSource.GYRO
                ? GYRO_KNOT_SECONDS
                : WHEELS_KNOT_SECONDS;
        double lastSeconds = trial.seconds() + 60;
        Map<String, Inputs> latest = new HashMap<>();
        trial.eachInput(sensed -> {
            Inputs piece = sensed.inputs();
            RobotUnknowns robot = robots.get(piece.robot());
            double untilSeconds = sensed.seconds() + piece.endSeconds() - piece.startSeconds();
            if (robot == null
                    || sensed.seconds() < -600
                    || sensed.seconds() > endSeconds
                    || untilSeconds > lastSeconds) {
                trackOfPiece.add(new ReckonedTrack(gapSeconds));
                return;
            }
            Inputs last = latest.put(piece.robot(), piece);
            if (last == null || !piece.joined() || !last.boot().equals(piece.boot()) || last.seq() + 1 != piece.seq()) {
                robot.tracks.add(new ReckonedTrack(gapSeconds));
            }
            ReckonedTrack track = robot.tracks.get(robot.tracks.size() - 1);
            track.append(sensed);
            trackOfPiece.add(track);
        });
        return robots;
    }

    /** For each knot that has a report near it, the frame in which dead reckoning gives that report. */
    private Map<ReckonedTrack, @Nullable Pose[]> readGuesses(Map<String, RobotUnknowns> robots) {
        Map<ReckonedTrack, @Nullable Pose[]> guesses = new HashMap<>();
        trial.eachEstimate(sample -> {
            RobotUnknowns robot = robots.get(sample.snapshot().robot());
            ReckonedTrack track = robot == null ? null : robot.trackAt(sample.seconds());
            // The last reports before a break belong to the track that it ended.
            if (track != null && sample.seconds() > track.startSeconds()) {
                @Nullable Pose[] frames = guesses.computeIfAbsent(track, unused -> new Pose[track.knots()]);
                int knot = track.nearestKnot(sample.seconds());
                if (frames[knot] == null) {
                    frames[knot] = sample.snapshot()
                            .estimate()
                            .navigated()
                            .pose()
                            .then(Pose.origin(2).relativeTo(track.at(sample.seconds())));
                }
            }
        });
        return guesses;
    }

    private void addOdometry(RobotUnknowns robot, Map<ReckonedTrack, @Nullable Pose[]> guesses) {
        for (ReckonedTrack track : robot.tracks) {
            @Nullable Pose[] frames = Objects.requireNonNull(guesses.get(track));
            Pose frame =
                    Stream.of(frames).flatMap(Stream::ofNullable).findFirst().orElseThrow();
            for (int knot = 0; knot < track.knots(); knot++) {
                frame = Objects.requireNonNullElse(frames[knot], frame);
                unknowns.setKnot(track.columnOf(knot), frame.then(track.at(track.knotSeconds(knot))));
                if (knot > 0) {
                    factors.add(new OdometryFactor(robot, track, knot - 1));
                }
            }
            IntStream.range(track.column, track.column + 3).forEach(this::holdLoosely);
        }
        robot.biases.forEach(bias -> factors.add(PriorFactor.ofValue(robot.columnOf(bias), 0, robot.priorStd(bias))));
    }

    private void holdLoosely(int column) {
        factors.add(PriorFactor.ofValue(column, unknowns.values[column], GUESS_STD));
    }

    private void eachPiece(BiConsumer<Entry.Sensed, ReckonedTrack> action) {
        Iterator<ReckonedTrack> tracks = trackOfPiece.iterator();
        trial.eachInput(sensed -> {
            ReckonedTrack track = tracks.next();
            if (track.column >= 0) {
                action.accept(sensed, track);
            }
        });
    }

    private void addPriors(Entry.Sensed sensed, ReckonedTrack track) {
        Inputs piece = sensed.inputs();
        double shiftSeconds = sensed.seconds() - piece.startSeconds();
        DoubleFunction<LeverArm> lever =
                seconds -> track.leverTo(track.at(seconds + shiftSeconds), seconds + shiftSeconds);
        Inputs.PoseAt mark = piece.mark();
        if (mark != null && track.covers(mark.timeSeconds() + shiftSeconds)) {
            addPose(lever.apply(mark.timeSeconds()), mark, mark.stdMetres(), mark.stdRadians());
        }
        Inputs.PoseAt belief = piece.belief();
        if (belief != null && sensed.seconds() == track.startSeconds() && sensed.seconds() <= 0 && piece.joined()) {
            // The robot's start is in an earlier log. The robots share most of the error of their beliefs, which
            // therefore count as one.
            double shared = Math.sqrt(unknowns.robots.size());
            addPose(
                    lever.apply(belief.timeSeconds()),
                    belief,
                    shared * (belief.stdMetres() > 0 ? belief.stdMetres() : UNSTATED_STD),
                    shared * (belief.stdRadians() > 0 ? belief.stdRadians() : UNSTATED_STD));
        }
        Sensing sensing = told.rulesOf(piece.robot()).sensing();
        rowsOf(piece.headings())
                .forEach(row -> factors.add(PriorFactor.ofPose(
                        lever.apply(row.x()),
                        new Heading(
                                Rotation.ofRadians(row.y()), sensing.heading().noiseRadians()))));
        rowsOf(piece.fixes())
                .forEach(row -> factors.add(PriorFactor.ofPose(
                        lever.apply(row.x()), new Position(row.slice(1, 2), sensing.fixNoiseMetres()))));
        requireNonNullElse(piece.matches(), List.<Inputs.PoseAt>of())
                .forEach(match ->
                        addPose(lever.apply(match.timeSeconds()), match, match.stdMetres(), match.stdRadians()));
    }

    private void addPose(LeverArm lever, Inputs.PoseAt pose, double stdMetres, double stdRadians) {
        factors.add(PriorFactor.ofPose(lever, new Position(pose.position(), stdMetres)));
        factors.add(PriorFactor.ofPose(lever, new Heading(Rotation.ofRadians(pose.headingRadians()), stdRadians)));
    }

    private static List<Vector> rowsOf(@Nullable Matrix rows) {
        return rows == null
                ? List.of()
                : IntStream.range(0, rows.rows()).mapToObj(rows::row).toList();
    }

    /** One sighting in the log. Its pair names the observer and the target. */
    record Sighted(String pair, double seconds, BearingRangeFactor factor) {}

    /** Every sighting of something that has a place in the fit, in order of time for each observer. */
    void eachSighting(Consumer<Sighted> action) {
        Map<String, Double> inflations = new HashMap<>();
        eachPiece((sensed, track) -> {
            Inputs piece = sensed.inputs();
            RobotUnknowns robot = Objects.requireNonNull(unknowns.robots.get(piece.robot()));
            double inflation = inflations.computeIfAbsent(
                    robot.id,
                    id -> 1
                            / Math.tanh(track.knotGapSeconds
                                    / robot.rules.sensing().sight().correlationSeconds()
                                    / 2));
            for (Vector row : rowsOf(piece.sightings())) {
                double seconds = row.x() + sensed.seconds() - piece.startSeconds();
                String target = row.get(4) >= 0 && row.get(4) < piece.targets().size()
                        ? piece.targets().get((int) row.get(4))
                        : robot.id;
                Integer landmark = unknowns.landmarkColumns.get(target);
                LeverArm to = landmark != null || target.equals(robot.id) ? null : unknowns.leverTo(target, seconds);
                if (to != null || landmark != null) {
                    LeverArm from = track.leverTo(new Pose(row.slice(1, 2), Rotation.ofRadians(row.get(3))), seconds);
                    action.accept(new Sighted(
                            robot.id + " " + target,
                            seconds,
                            new BearingRangeFactor(
                                    robot,
                                    from,
                                    to,
                                    Objects.requireNonNullElse(landmark, -1),
                                    row.get(5) == Inputs.NO_BEARING ? Float.NaN : (float) row.get(5),
                                    robot.rules.sensing().sight().ranges() ? (float) row.get(6) : -1,
                                    (float) inflation)));
                }
            }
        });
    }

    /** Of one target's sightings at one knot, which have much the same error, only the nearest to the knot is kept. */
    private void addSightings() {
        Map<String, Integer> latest = new HashMap<>();
        eachSighting(sighted -> {
            Integer index = latest.get(sighted.pair);
            LeverArm from = sighted.factor.from();
            if (index == null || sightings.get(index).from().column() != from.column()) {
                latest.put(sighted.pair, sightings.size());
                sightings.add(sighted.factor);
            } else if (from.seconds() < sightings.get(index).from().seconds()) {
                sightings.set(index, sighted.factor);
            }
        });
    }

    /** A landmark begins where most sightings put it, since its {@code at} may be wrong or missing. */
    private void addLandmarks() {
        Map<Integer, List<BearingRangeFactor>> ranged = sightings.stream()
                .filter(seen -> seen.to() == null && seen.rangeMetres() >= 0 && seen.hasBearing())
                .collect(Collectors.groupingBy(BearingRangeFactor::landmarkColumn));
        unknowns.landmarkColumns.forEach((id, column) -> {
            Vector at = told.rules().landmarks().get(id);
            List<Vector> seen = ranged.getOrDefault(column, List.of()).stream()
                    .map(one -> one.from()
                            .pose(unknowns.values)
                            .toOuter(Rotation.ofRadians(one.bearingRadians())
                                    .direction()
                                    .times(one.rangeMetres())))
                    .toList();
            Vector sighted = seen.isEmpty()
                    ? null
                    : Vector.of(
                            Statistics.median(seen.stream().mapToDouble(Vector::x)),
                            Statistics.median(seen.stream().mapToDouble(Vector::y)));
            Vector guess = at != null && (sighted == null || sighted.distanceTo(at) < 0.5) ? at : sighted;
            if (guess == null) {
                sightings.removeIf(one -> one.landmarkColumn() == column);
            } else {
                System.arraycopy(guess.toArray(), 0, unknowns.values, column, 2);
            }
            IntStream.range(column, column + 2).forEach(this::holdLoosely);
            if (at != null) {
                factors.add(PriorFactor.ofLandmark(
                        column,
                        new Position(
                                at,
                                Objects.requireNonNull(
                                                told.rules().room().posts().get(id))
                                        .stdMetres())));
            }
        });
    }
}
