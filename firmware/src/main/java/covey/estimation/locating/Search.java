package covey.estimation.locating;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.estimation.LandmarkMap;
import covey.estimation.PeerSighting;
import covey.estimation.SensorError;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.ConstraintWindow;
import covey.estimation.integrity.PoseConstraint;
import covey.estimation.integrity.PoseFit;
import covey.estimation.tracks.TrackSet;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.measurement.Measurement;
import covey.message.Inputs;
import covey.message.Locating;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One attempt to locate, from one spot: the robot's own scan, what its peers have told it, and what that comes to. */
public final class Search {
    private static final int PASSES = 2;
    private static final double RESULT_SECONDS = 0.1;

    /** How long it waits for the scans of robots that it knows of, which may be switched off. */
    private static final double PATIENCE_SECONDS = 2;

    /** A robot would see another whose mark is within this share of its reach. */
    private static final double SURE_REACH_SHARE = 0.5;

    /** A located robot is taken to know its place this well, against those near it. */
    private static final PoseConstraint.Allowance PEER = new PoseConstraint.Allowance(1, SensorError.NONE, 0.04, 0);

    final Scanner scanner;

    private final RobotConfig config;
    private final Sensing.Sight sight;
    private final ScanTable table;
    /** Its sightings of robots that are located, and theirs of it. They may be moving. */
    private final ConstraintWindow constraints;

    private final Pose origin;

    /** Where they have seen it, in the fleet's frame. */
    private final TrackSet witnessed = new TrackSet();

    private final Set<String> locatedPeers = new HashSet<>();
    private Locating.@Nullable Mark mark;
    private boolean markOutvoted;
    private boolean tied;
    private long serial;
    private final double beganSeconds;
    private double resultSeconds;
    private int scannedPasses;
    private double scannedSeconds = Double.NaN;

    /** The serial must differ from any that this robot has used. */
    Search(
            RobotConfig config,
            Pose reckoned,
            Locating.@Nullable Mark mark,
            ScanTable table,
            long serial,
            double beganSeconds) {
        this.beganSeconds = beganSeconds;
        this.config = config;
        this.mark = mark;
        this.table = table;
        origin = reckoned;
        constraints = new ConstraintWindow(config.rules());
        this.serial = serial;
        sight = config.rules().sensing().sight();

        scanner = new Scanner(config.rules().sensing(), reckoned);
    }

    public Locating.@Nullable Mark mark() {
        return mark;
    }

    /** Takes a result that has a frame. A mark that was outvoted is not vouched for in the next search. */
    public Finding accept(SearchResult result) {
        markOutvoted |= !result.markAgrees();
        return new Finding(this, result.markAgrees(), requireNonNull(result.frame()));
    }

    /** Why it has come to nothing, as the rest of a sentence that begins with the robot's id. */
    public String failure(SearchResult result) {
        if (!result.split().isEmpty()) {
            return "cannot tell which marks and landmarks are right: check " + String.join(", ", result.split());
        }
        return scanner.sawNothing()
                ? "sees no robot or landmark: move it nearer to the others, but leave a robot's width between them"
                : "sees too few robots or landmarks with known positions: put the robots on their marks and run 'covey locate --marks', or add landmarks";
    }

    public SearchResult markOnTrust() {
        return SearchResult.onTrust(Marks.poseOf(requireNonNull(mark)));
    }

    /** With the time at which the robot stood on it. Null unless someone vouched for it. */
    public Inputs.@Nullable PoseAt vouchedMark(double nowSeconds) {
        return mark == null || !mark.vouched()
                ? null
                : new Inputs.PoseAt(
                        Double.isNaN(beganSeconds) ? nowSeconds : beganSeconds,
                        mark.position(),
                        mark.headingRadians(),
                        mark.stdMetres(),
                        mark.stdRadians());
    }

    public void see(StampedSighting stamped) {
        scanner.see(stamped);
    }

    /** Whether a sighting is of something that the scan found in that place. */
    public boolean bearsOut(StampedSighting stamped) {
        return scanner.bearsOut(stamped);
    }

    /** The camera's frames have turned out to be this much older than they seemed. */
    public void retime(double seconds) {
        if (seconds != 0) {
            scanner.retime(seconds);
        }
    }

    public boolean turnsClockwise() {
        return scanner.turnsClockwise();
    }

    public boolean isDue(double nowSeconds) {
        return nowSeconds >= resultSeconds + RESULT_SECONDS;
    }

    /** A mark gives the pose at which a search began, so the next search takes it with the turns made since. */
    public Locating.@Nullable Mark carriedMark(Pose reckoned) {
        return mark == null
                ? null
                : Marks.of(
                        new Prior(
                                Marks.poseOf(mark).then(scanner.place(reckoned)),
                                mark.stdMetres(),
                                withTurns(mark.stdRadians())),
                        mark.vouched() && !markOutvoted);
    }

    /** Its mark, carried on to this dead-reckoned pose. Null unless someone vouches for it. */
    public @Nullable Prior vouchedPrior(Pose reckoned) {
        Locating.Mark carried = carriedMark(reckoned);
        return carried == null || !carried.vouched()
                ? null
                : new Prior(Marks.poseOf(carried), carried.stdMetres(), carried.stdRadians());
    }

    /** A heading's uncertainty after the turns of this scan. */
    double withTurns(double stdRadians) {
        return Math.min(Math.PI, StrictMath.hypot(stdRadians, scanner.headingStdRadians()));
    }

    /** Whether it has turned so far, with nothing to measure its turns by, that its mark no longer says which way it faces. */
    private boolean hasLostItsHeading() {
        return scanner.headingStdRadians() > PoseFit.VAGUE_RADIANS;
    }

    void noteLocated(String peer) {
        locatedPeers.add(peer);
    }

    public void advance(Pose reckoned, double seconds) {
        scanner.advance(reckoned, seconds);
        constraints.move(reckoned.relativeTo(origin).relativeTo(constraints.pose()));
    }

    /** It saw a located robot, which was at that place. */
    void seeLocated(StampedSighting stamped, Vector place) {
        Measurement measured = Measurement.of(stamped.sighting(), sight);
        constraint(
                stamped.target(),
                ConstraintWindow.Kind.NEIGHBOUR,
                new PoseConstraint(measured, stamped.reckoned().relativeTo(origin), place, true, PEER),
                stamped.takenSeconds());
    }

    /** A located robot has seen this one. A range or a bearing alone names no place, and is taken as it is. */
    public void beSeen(String peer, PeerSighting seen, double nowSeconds) {
        Vector offset = seen.sighting().offset();
        if (offset != null
                && !witnessed
                        .add(
                                config.id(),
                                peer,
                                seen.origin().plus(offset),
                                Scanner.sameMetres(sight, offset.norm()),
                                nowSeconds)
                        .isLasting()) {
            return;
        }
        Measurement measured = Measurement.of(seen.sighting(), sight);
        constraint(
                peer,
                ConstraintWindow.Kind.WITNESS,
                new PoseConstraint(
                        measured, Pose.at(seen.origin()), constraints.pose().position(), false, PEER),
                nowSeconds);
    }

    private void constraint(String peer, ConstraintWindow.Kind kind, PoseConstraint constraint, double seconds) {
        constraints.add(peer, kind, constraint, Double.NaN, seconds);
        tied = true;
    }

    private void publish(double nowSeconds) {
        List<Locating.Seen> seen = scanner.summarize();
        // The mark turns the whole map by these bearings, so it is no surer of that turn than they are.
        Locating.Mark offered = mark == null
                ? null
                : new Locating.Mark(
                        mark.position(),
                        mark.headingRadians(),
                        mark.stdMetres(),
                        hasLostItsHeading()
                                ? Math.PI
                                : Math.max(mark.stdRadians(), Scalars.rounded(scanner.bearingStdRadians(), 4)),
                        mark.vouched());
        table.put(new Locating.Scan(config.id(), ++serial, 0, 0, seen, offered), nowSeconds);
    }

    public SearchResult result(Map<String, LandmarkMap.Place> landmarks, double nowSeconds) {
        resultSeconds = nowSeconds;
        if (scanner.passes() > scannedPasses && scanner.passes() >= PASSES) {
            scannedPasses = scanner.passes();
            scannedSeconds = Double.isNaN(scannedSeconds) ? nowSeconds : scannedSeconds;
            publish(nowSeconds);
        }
        Map<String, Locating.Scan> scans = table.all(nowSeconds);
        Locating.Scan own = scans.get(config.id());
        boolean patient = nowSeconds < scannedSeconds + PATIENCE_SECONDS;
        if (own == null || (patient && awaitsScans(scans))) {
            return SearchResult.NONE;
        }
        if (own.seen().isEmpty()
                && scans.values().stream()
                        .flatMap(scan -> scan.seen().stream())
                        .noneMatch(seen -> seen.target().equals(config.id()))
                && !tied) {
            return alone(scans, patient);
        }
        Rules rules = config.rules();
        Pose now = scanner.place(origin.then(constraints.pose()));
        var sources = new FrameSources(
                config,
                own,
                constraints.sources(
                        now, SensorError.of(bias -> bias.std(rules)), FrameSources.KNOWN_PLACE_TRUST, nowSeconds));
        if (!sight.ranges() || !sight.bearings()) {
            sources.addOwnScan(scans, landmarks, locatedPeers);
            return sources.result();
        }
        Constellation map = new Constellation(config.id(), scans, sight);
        if (!patient && foundsTheFrame(map, scans)) {
            Vector centre = Vector.mean(
                    map.poses().values().stream().map(Pose::position).toList());
            mark = new Locating.Mark(centre.times(-1), 0, 0.01, 0.02, true);
            publish(nowSeconds);
            scans = table.all(nowSeconds);
        }
        sources.addConstellation(map, scans, landmarks, locatedPeers);
        return sources.result();
    }

    /** Whether a robot that some scan shows has yet to send its own. */
    private boolean awaitsScans(Map<String, Locating.Scan> scans) {
        return scans.size() < ScanTable.MOST_SCANS
                && scans.values().stream()
                        .flatMap(scan -> scan.seen().stream())
                        .map(Locating.Seen::target)
                        .anyMatch(id -> !scans.containsKey(id)
                                && !locatedPeers.contains(id)
                                && !config.rules().isLandmark(id));
    }

    /** It sees nothing and is not seen. It takes the operator's word, unless by that word it should be seeing something, or its turns have lost it the heading. */
    private SearchResult alone(Map<String, Locating.Scan> scans, boolean patient) {
        Locating.Mark said = mark;
        if (said == null
                && requireNonNull(config.peers()).isEmpty()
                && FrameAnchor.sourcesOf(config).isEmpty()) {
            return SearchResult.onTrust(Pose.origin(2));
        }
        if (said == null
                || !said.vouched()
                || hasLostItsHeading()
                || (patient && !requireNonNull(config.peers()).isEmpty())) {
            return SearchResult.NONE;
        }
        Map<String, Vector> expected = new TreeMap<>(config.rules().landmarks());
        requireNonNull(config.peers()).forEach((id, prior) -> {
            if (prior.isMark() && scans.containsKey(id)) {
                expected.put(id, prior.pose().position());
            }
        });
        expected.values()
                .removeIf(place -> place.distanceTo(said.position()) > SURE_REACH_SHARE * sight.reachMetres()
                        || place.distanceTo(said.position())
                                < Sensing.Sight.SURE_NEAR_FACTOR * requireNonNullElse(sight.minRangeMetres(), 0.0));
        return expected.isEmpty()
                ? SearchResult.onTrust(Marks.poseOf(said))
                : SearchResult.split(Stream.concat(Stream.of(config.id()), expected.keySet().stream())
                        .toList());
    }

    /** A fleet with no frame gets one from the lowest id in a constellation that holds most of it, which then acts as its one mark. */
    private boolean foundsTheFrame(Constellation map, Map<String, Locating.Scan> scans) {
        Map<String, Prior> peers = requireNonNull(config.peers());
        return locatedPeers.isEmpty()
                && FrameAnchor.sourcesOf(config).isEmpty()
                && scans.values().stream()
                        .noneMatch(scan -> scan.mark() != null && scan.mark().vouched())
                && 2 * map.poses().size() > scans.size()
                && config.id()
                        .equals(Collections.min(
                                scans.size() < ScanTable.MOST_SCANS
                                        ? map.poses().keySet()
                                        : Stream.concat(Stream.of(config.id()), peers.keySet().stream())
                                                .toList()));
    }

    /** Whether it has neither seen anything nor been seen by a located robot. */
    boolean isAlone() {
        return scanner.sawNothing() && !tied;
    }
}
