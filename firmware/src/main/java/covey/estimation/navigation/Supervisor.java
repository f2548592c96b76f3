package covey.estimation.navigation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.estimation.LandmarkMap;
import covey.estimation.Measurements;
import covey.estimation.Odometry;
import covey.estimation.PeerSighting;
import covey.estimation.SensorError;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.estimation.fusion.PairwiseKalmanFilter;
import covey.estimation.integrity.Evidence;
import covey.estimation.integrity.ExpectedView;
import covey.estimation.integrity.IntegrityMonitor;
import covey.estimation.integrity.Thresholds;
import covey.estimation.lidar.MapCheck;
import covey.estimation.locating.Finding;
import covey.estimation.locating.FrameAnchor;
import covey.estimation.locating.Marks;
import covey.estimation.locating.ScanExchange;
import covey.estimation.locating.Search;
import covey.estimation.locating.SearchResult;
import covey.estimation.locating.StartMark;
import covey.estimation.tracks.Tracks;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Inputs;
import covey.message.Locating;
import covey.message.Location;
import covey.message.Reply;
import covey.message.Request;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the pose can be trusted. While it can, the {@link IntegrityMonitor} tests the filter's prediction against every other
 * source. Locating is the case with no prediction, and a {@link Search} then asks the other sources alone. docs/locating.md has the outcomes.
 */
public final class Supervisor {
    private static final double GIVE_UP_SECONDS = 25;

    /** Time for a witness to confirm what it sees, and to be seen in return. */
    private static final double AFTER_WITNESS_SECONDS = 10;

    /** After a search, it goes on turning for this long, while the filter's sightings refine a pose that is not its mark. */
    private static final double SETTLING_SECONDS = 1.5;

    /** Two turns on the spot. */
    private static final double LOOK_SECONDS = 3 * Thresholds.LASTING_SECONDS;

    /** What the walls leave open of a pose that they gave, as along a corridor, is this unsure, unless a mark gives it. */
    private static final double FOUND_STD_METRES = 0.2;

    private static final double FOUND_STD_RADIANS = 0.1;

    /** What the robot is doing, as far as that bears on what it can see. */
    public enum Activity {
        STANDING,
        /** A self-test moves it off its mark. A push before the start is taken to put it on. */
        TESTED,
        /** It may move, and turn to look. */
        FREE,
        LOOKING_ROUND
    }

    private enum Stage {
        /** It will take its mark on trust as soon as it is started. */
        ON_MARK,
        SEARCHING,
        SETTLING,
        TRUSTED,
        /** The pose has been replaced, and is not yet sure enough to drive by. */
        MENDED,
        GIVEN_UP
    }

    private final RobotConfig config;
    private final Odometry odometry;
    private final Tracks tracks;
    private final StartMark start;
    private final FrameAnchor anchor;
    private final ScanExchange scans;
    /** Null unless the robot matches scans against the walls. */
    private final @Nullable MapCheck map;

    /** The located robots that have seen it since it last knew its pose. */
    private final Set<String> witnesses = new HashSet<>();

    private Stage stage;
    private Search search;
    private Evidence evidence;
    private ExpectedView view;
    private Activity activity = Activity.STANDING;
    private List<String> standing = List.of();
    private @Nullable String note;
    private @Nullable String refusal;
    private boolean markIsWrong;
    private double lastSeconds;

    /** How long it has been free to move in this stage, and how long it has looked round in this doubt. */
    private double stageSeconds;

    private double lookedSeconds;
    private long breaks;
    private long relocations;

    public Supervisor(RobotConfig config, Odometry odometry, Tracks tracks, StartMark start, RandomGenerator random) {
        this.config = config;
        this.odometry = odometry;
        this.tracks = tracks;
        this.start = start;
        scans = new ScanExchange(config, random);
        anchor = new FrameAnchor(config);
        search = scans.newSearch(odometry.latest(), start.evidence(), Double.NaN);
        map = config.rules().matchesScans() ? new MapCheck(config.rules(), odometry) : null;
        if (canTurn()) {
            stage = start.isTakenOnTrust() ? Stage.ON_MARK : Stage.SEARCHING;
        } else {
            stage = map == null || config.prior().isMark() ? Stage.TRUSTED : Stage.SEARCHING;
        }
        evidence = newEvidence();
        view = new ExpectedView(config.rules(), odometry, tracks);
    }

    /** False for a point, and for a robot that something else drives. Those begin from their priors. */
    private boolean canTurn() {
        return config.peers() != null;
    }

    private boolean canLocate() {
        return canTurn() || map != null;
    }

    private Evidence newEvidence() {
        return new Evidence(config.rules().sensing(), odometry, new IntegrityMonitor(config.rules(), canTurn()));
    }

    /** The standing robots are those that the station knows cannot drive. */
    public void noteActivity(Activity now, List<String> standingRobots) {
        activity = now;
        standing = standingRobots;
    }

    void take(Measurements measured, double nowSeconds) {
        if (measured.handled()) {
            start.noteHandled();
            searchAfresh(start.evidence(), true, nowSeconds);
        }
        search.retime(measured.retimedSeconds());
        if (isLocated()) {
            evidence.takeInstruments(measured, nowSeconds);
        } else {
            search.advance(odometry.latest(), freeSeconds(nowSeconds));
        }
    }

    private double freeSeconds(double nowSeconds) {
        return activity == Activity.FREE || activity == Activity.LOOKING_ROUND
                ? Math.min(0.1, nowSeconds - lastSeconds)
                : 0;
    }

    /** Takes a sighting; true if the filter may have it too. While the covariance is wide, it would not stop a phantom. */
    boolean admits(StampedSighting stamped) {
        if (stage == Stage.SEARCHING) {
            search.see(stamped);
            scans.see(stamped);
        }
        return isLocated() || (stage == Stage.SETTLING && search.bearsOut(stamped));
    }

    /** Is called once the filter has taken each step's measurements. */
    List<Ruling> review(
            PairwiseKalmanFilter filter,
            Measurements measured,
            Map<String, LandmarkMap.Place> landmarks,
            double nowSeconds) {
        List<Ruling> byWalls =
                map == null || stage == Stage.ON_MARK ? List.of() : consult(map, measured.scan(), filter, nowSeconds);
        // The other sources are heard once the filter has the new pose.
        return byWalls.stream().anyMatch(Ruling.Reset.class::isInstance)
                ? byWalls
                : Stream.concat(
                                byWalls.stream(),
                                reviewSightings(filter, measured.frame(), landmarks, nowSeconds).stream())
                        .toList();
    }

    private List<Ruling> consult(
            MapCheck walls, @Nullable StampedScan scan, PairwiseKalmanFilter filter, double nowSeconds) {
        MapCheck.Finding finding = isAligned()
                ? walls.track(scan, predictionOf(filter), nowSeconds)
                : walls.locate(scan, search.vouchedPrior(odometry.latest()));
        if (finding instanceof MapCheck.Fits fits) {
            if (fits.match().isComplete()) {
                anchor.noteWalls();
                evidence.seeWalls(fits.match(), nowSeconds);
            }
            return List.of(new Ruling.Refine(fits.match()));
        }
        if (finding instanceof MapCheck.Found found) {
            Prior mark = isAligned() ? null : search.vouchedPrior(odometry.latest());
            Pose pose = found.match().pose();
            boolean onMark = mark != null && mark.pose().position().distanceTo(pose.position()) < FOUND_STD_METRES;
            noteFound(pose);
            return List.of(
                    new Ruling.Reset(
                            pose,
                            new Prior(
                                            pose,
                                            onMark ? requireNonNull(mark).stdMetres() : FOUND_STD_METRES,
                                            FOUND_STD_RADIANS)
                                    .covariance(),
                            List.of()),
                    new Ruling.Refine(found.match()));
        }
        if (finding instanceof MapCheck.Ambiguous) {
            start.noteHandled();
            searchAfresh(start.evidence(), true, nowSeconds);
        }
        return List.of();
    }

    private void noteFound(Pose pose) {
        String offset = !isAligned() && start.isStoodOn() ? start.offsetFrom(pose) : null;
        markIsWrong = offset != null;
        note = offset == null ? refusal : "was " + offset + ", and uses the pose that the map gives instead";
        breaks += isAligned() ? 1 : 0;
        relocations += isAligned() ? 1 : 0;
        anchor.noteWalls();
        enter(Stage.TRUSTED);
    }

    /** Is called once navigation has obeyed the step's rulings. */
    void noteOutcome(Measurements measured, Pose pose) {
        if (map != null && measured.scan() != null && isLocated()) {
            map.measureFit(measured.scan(), pose);
        }
    }

    private List<Ruling> reviewSightings(
            PairwiseKalmanFilter filter,
            @Nullable List<StampedSighting> frame,
            Map<String, LandmarkMap.Place> landmarks,
            double nowSeconds) {
        double seconds = freeSeconds(nowSeconds);
        lastSeconds = nowSeconds;
        stageSeconds += seconds;
        if (seconds > 0) {
            start.noteLooking();
        }
        if (isLocated()) {
            if (frame != null && canTurn() && !sightsByLidar() && (seconds > 0 || !frame.isEmpty())) {
                view.see(frame, predictionOf(filter), landmarks, standing, nowSeconds);
            }
            List<Ruling> rulings = monitor().isDue(nowSeconds) ? check(filter, nowSeconds) : List.of();
            look(activity == Activity.LOOKING_ROUND ? seconds : 0, filter, nowSeconds);
            return rulings;
        }
        if (stage == Stage.SETTLING && stageSeconds > SETTLING_SECONDS) {
            enter(Stage.TRUSTED);
        } else if (!isAligned() && stageSeconds == 0 && stage != Stage.GIVEN_UP) {
            // Whatever it sees before the start may be moved.
            search = scans.newSearch(
                    odometry.latest(),
                    activity == Activity.TESTED ? search.carriedMark(odometry.latest()) : search.mark(),
                    nowSeconds);
        } else if (stage == Stage.ON_MARK) {
            return conclude(search.markOnTrust());
        } else if (stage == Stage.SEARCHING && seconds > 0 && search.isDue(nowSeconds)) {
            return conclude(sightsByLidar() ? withoutSightings() : search.result(landmarks, nowSeconds));
        }
        return List.of();
    }

    /** A lidar sights only the robots that it expects, so its sightings can neither find a pose nor refute one. */
    private boolean sightsByLidar() {
        return config.rules().sensing().sightsByLidar();
    }

    private SearchResult withoutSightings() {
        return (map == null || map.fitsNowhere()) && search.vouchedPrior(odometry.latest()) != null
                ? search.markOnTrust()
                : SearchResult.NONE;
    }

    private static Prior predictionOf(PairwiseKalmanFilter filter) {
        Estimate estimate = filter.estimate();
        return new Prior(
                estimate.pose(),
                Math.sqrt(requireNonNull(estimate.covariance()).largestVariance()),
                requireNonNull(estimate.headingStdRadians()));
    }

    private List<Ruling> check(PairwiseKalmanFilter filter, double nowSeconds) {
        if (stage == Stage.MENDED
                && filter.estimate().stdMetres() <= config.rules().safety().maxStdMetres() / 2) {
            stage = Stage.TRUSTED;
        }
        IntegrityMonitor.Finding finding =
                monitor().check(predictionOf(filter), () -> SensorError.of(filter::stdOf), nowSeconds);
        // Robots that skipped the opening turn each began from a mark of its own, so a neighbour checks the frame too.
        if ((monitor().hasMetLandmark() && !config.rules().landmarks().isEmpty())
                || (canTurn() && !config.opensWithTurn() && monitor().isBorneOut(nowSeconds))) {
            anchor.noteAgreement();
        }
        List<Ruling> rulings = new ArrayList<>();
        if (finding instanceof IntegrityMonitor.Lost lost) {
            rulings.add(new Ruling.Reset(lost.fit().pose(), lost.fit().covariance(), lost.agreeing()));
            stage = lost.fit().stdMetres() > config.rules().safety().maxStdMetres() / 2 ? Stage.MENDED : stage;
            breaks++;
            relocations++;
        } else if (finding instanceof IntegrityMonitor.Upheld upheld) {
            upheld.displaced().forEach((id, at) -> rulings.add(new Ruling.SetAside(id, at)));
            upheld.confirmed().forEach((id, at) -> rulings.add(new Ruling.Keep(id, at)));
        }
        return rulings;
    }

    /** A look round that has settled nothing leads to a search. */
    private void look(double seconds, PairwiseKalmanFilter filter, double nowSeconds) {
        lookedSeconds = isInDoubt() ? lookedSeconds + seconds : 0;
        if (seconds > 0 && lookedSeconds >= LOOK_SECONDS) {
            IntegrityMonitor.Doubt doubt = monitor().doubt();
            if ((doubt != null && doubt.isLasting()) || (view.isInDoubt() && view.missesTheKnown())) {
                searchFrom(filter.estimate(), false, nowSeconds);
            }
            view.settle();
        }
    }

    private boolean isInDoubt() {
        return monitor().doubt() != null || view.isInDoubt() || stage == Stage.MENDED;
    }

    /** Whether a look round might settle a doubt about its pose. */
    public boolean wantsLook() {
        return canTurn() && isInDoubt() && lookedSeconds < LOOK_SECONDS;
    }

    private List<Ruling> conclude(SearchResult result) {
        if (result.frame() == null) {
            if (stageSeconds > GIVE_UP_SECONDS) {
                note = map != null
                        ? map.failure()
                        : sightsByLidar()
                                ? "has no map to find itself in: put it on its mark and run 'covey locate --marks'"
                                : search.failure(result);
                enter(Stage.GIVEN_UP);
            }
            return List.of();
        }
        Finding finding = search.accept(result);
        if (result.checked()) {
            anchor.noteAgreement();
        }
        markIsWrong = start.isStoodOn() && search.mark() != null && !result.markAgrees();
        note = refusal != null || stage == Stage.ON_MARK ? refusal : finding.note(start.isStoodOn());
        enter(finding.keepsMark() ? Stage.TRUSTED : Stage.SETTLING);
        Prior found = finding.prior(odometry.latest(), anchor.isOwnFrame());
        List<Ruling> rulings = new ArrayList<>(List.of(new Ruling.Reset(found.pose(), found.covariance(), List.of())));
        result.wrongLandmarks().forEach((id, at) -> rulings.add(new Ruling.SetAside(id, at)));
        return rulings;
    }

    /** Where it believes itself to be is evidence too, which keeps the frame when a whole fleet locates afresh. */
    private void searchFrom(Estimate estimate, boolean vouched, double nowSeconds) {
        start.noteLeft();
        searchAfresh(
                Marks.of(
                        new Prior(estimate.pose(), Math.min(0.1, Math.max(0.03, estimate.stdMetres())), 0.05), vouched),
                !vouched,
                nowSeconds);
    }

    private void searchAgain(double nowSeconds) {
        searchAfresh(search.carriedMark(odometry.latest()), true, nowSeconds);
    }

    private void searchAfresh(Locating.@Nullable Mark mark, boolean mayHaveBeenMoved, double nowSeconds) {
        if (canLocate()) {
            if (map != null) {
                map.forget();
            }
            relocations += isLocated() ? 1 : 0;
            breaks += mayHaveBeenMoved ? 1 : 0;
            start.noteSearch(mayHaveBeenMoved);
            scans.forget(nowSeconds);
            search = scans.newSearch(odometry.latest(), mark, nowSeconds);
            note = null;
            refusal = null;
            markIsWrong = false;
            enter(start.isTakenOnTrust() ? Stage.ON_MARK : Stage.SEARCHING);
        }
    }

    /** What was found against one pose says nothing of the next. */
    private void enter(Stage next) {
        stage = next;
        stageSeconds = 0;
        evidence = newEvidence();
        view = new ExpectedView(config.rules(), odometry, tracks);
        if (next == Stage.TRUSTED) {
            witnesses.clear();
        }
    }

    /** The operator's order. With marks, the operator says that the robot has been put back on its own. */
    public void locate(boolean marks, Estimate estimate, boolean fleetWasRunning, double nowSeconds) {
        // Nobody moves a robot while its fleet runs. Otherwise a heading sensor would have felt that, or a sighting
        // shown it.
        boolean unmoved = isLocated()
                && (fleetWasRunning
                        || config.rules().sensing().hasHeadingSensor()
                        || monitor().isBorneOut(nowSeconds));
        String offset = unmoved ? start.offsetFrom(estimate.pose()) : null;
        if (marks && offset == null) {
            start.notePutBack();
            searchAfresh(start.evidence(), true, nowSeconds);
        } else if (isLocated()) {
            searchFrom(estimate, true, nowSeconds);
            refusal = marks ? "has not been moved, and is " + offset + ", so it keeps its pose" : null;
        } else {
            searchAgain(nowSeconds);
        }
    }

    /** A start has come. If the run was already under way at the boot, a robot that has driven is not on its mark. */
    public void noteStart(boolean joinedLate, double nowSeconds) {
        if (start.takeDrivenBeforeBoot() && joinedLate && !isAligned() && stage != Stage.GIVEN_UP) {
            start.noteLeft();
            searchAfresh(null, true, nowSeconds);
        } else if (stage == Stage.GIVEN_UP) {
            searchAgain(nowSeconds);
        }
    }

    /** Answers a locating request, or any request while the filter has no pose. A request may say how its sender sees this robot. */
    Locating.Answer answer(Request request, @Nullable PeerSighting seen, Pose pose, double nowSeconds) {
        // A new witness is new evidence, however long the search has been in vain.
        if (seen != null && !isAligned() && witnesses.add(request.from())) {
            if (stage == Stage.GIVEN_UP) {
                searchAgain(nowSeconds);
            }
            stageSeconds = Math.min(stageSeconds, GIVE_UP_SECONDS - AFTER_WITNESS_SECONDS);
        }
        if (stage == Stage.SEARCHING && seen != null) {
            search.beSeen(request.from(), seen, nowSeconds);
        }
        Double ago = request.locating() == null ? null : request.locating().seenSecondsAgo();
        Vector position = odometry.rewind(pose, odometry.at(nowSeconds - requireNonNullElse(ago, 0.0)))
                .position();
        return scans.answer(request.locating(), isLocated() ? position.rounded(3) : null, nowSeconds);
    }

    void hear(Reply reply, double nowSeconds) {
        Vector position = requireNonNull(reply.locating()).position();
        if (map != null && position != null && position.dimension() == 2) {
            map.hear(reply.from(), position, nowSeconds);
        }

        if (stage == Stage.SEARCHING) {
            scans.hear(reply, search, nowSeconds);
        }
    }

    public void hear(Announcement announcement, double nowSeconds) {
        view.hear(announcement, nowSeconds);
        if (map != null) {
            map.hear(announcement.robot(), announcement.position(), nowSeconds);
        }
    }

    /** Whether the request is from a lost robot that sees this one, and would be helped by being seen in return. */
    public boolean asksToBeSeen(Request request) {
        return isLocated()
                && stageSeconds > Thresholds.LASTING_SECONDS
                && request.locating() != null
                && request.locating().seenSecondsAgo() != null;
    }

    ScanExchange scans() {
        return scans;
    }

    Evidence evidence() {
        return evidence;
    }

    IntegrityMonitor monitor() {
        return evidence.monitor();
    }

    public boolean isLocated() {
        return stage == Stage.TRUSTED || stage == Stage.MENDED;
    }

    /** Whether the filter has a pose in the fleet's frame, settled or not. */
    boolean isAligned() {
        return isLocated() || stage == Stage.SETTLING;
    }

    /** Null for a robot that has no way to locate. */
    public @Nullable Location location() {
        return !canLocate()
                ? null
                : switch (stage) {
                    case ON_MARK, TRUSTED, MENDED -> Location.LOCATED;
                    case SEARCHING, SETTLING -> Location.LOCATING;
                    case GIVEN_UP -> Location.UNLOCATED;
                };
    }

    /** The way to turn while it looks. */
    public boolean scansClockwise() {
        return search.turnsClockwise();
    }

    /** How often it may have been moved in a way that its odometry did not measure. */
    public long breaks() {
        return breaks;
    }

    long relocations() {
        return relocations;
    }

    /** What it has long been seeing where it should not be, and its own id if its mark was wrong. */
    List<String> suspects() {
        return Stream.of(
                        monitor().suspects(lastSeconds).stream(),
                        Stream.ofNullable(markIsWrong ? config.id() : null),
                        Stream.ofNullable(map != null && map.isSetAside() ? MapCheck.NAME : null))
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    @Nullable
    Double scanFit() {
        return map == null ? null : map.scanFit();
    }

    @Nullable
    Boolean isFrameChecked() {
        return (config.rules().hasWheels() && isLocated()) ? anchor.isChecked() : null;
    }

    /** False while the frame rests on one source, so that the room may not be where the robot thinks. */
    public boolean trustsTheRoom() {
        return anchor.isChecked() || !canTurn();
    }

    /** The mark that it began from, once, when it has been located. Null if it had none that anyone vouched for. */
    public Inputs.@Nullable PoseAt takeMark(double nowSeconds) {
        return isLocated() && start.takeNews() ? search.vouchedMark(nowSeconds) : null;
    }

    /** What the operator should know, as the rest of a sentence that begins with the robot's id. */
    public @Nullable String note() {
        return note;
    }
}
