package covey.estimation.locating;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.LandmarkMap;
import covey.estimation.Odometry;
import covey.estimation.PoseEstimator;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.Thresholds;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Inputs;
import covey.message.Locating;
import covey.message.Location;
import covey.message.Reply;
import covey.message.Request;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Locates a robot that has no pose to go by: after a boot, after being handled, when its integrity check cannot decide, and at an
 * operator's order. All lead to the same search, whose result the caller gives to the estimator.
 */
public final class Localizer {
    private static final double GIVE_UP_SECONDS = 25;
    /** Time for a witness to confirm what it sees, and to be seen in return. */
    private static final double AFTER_WITNESS_SECONDS = 10;

    private static final double RESULT_SECONDS = 0.1;

    /** After a search, it goes on turning for this long, while the estimator's sightings refine a pose that is not its mark. */
    private static final double SETTLING_SECONDS = 1.5;

    /** A robot that is this near to its mark may have been pushed onto it without feeling that. */
    private static final double ON_MARK_METRES = 0.25;

    private static final double ON_MARK_RADIANS = 0.25;

    private enum Stage {
        SEARCHING,
        SETTLING,
        LOCATED,
        GIVEN_UP
    }

    /** The pose that the estimator is to begin again from, and where landmarks stand that are not at their {@code at}. */
    public record Found(Prior prior, Map<String, Vector> wrongLandmarks) {}

    private final RobotConfig config;
    private final Odometry odometry;
    private final RandomGenerator random;
    private final StartMark start;
    private final FrameAnchor anchor;
    private final ScanTable table;
    private final ScanExchange exchange;
    /** The located robots that have seen it since it last knew its pose. */
    private final Set<String> witnesses = new HashSet<>();

    private Stage stage;
    private Search search;
    private @Nullable String note;
    private @Nullable String refusal;
    private boolean markIsWrong;
    private double lastSeconds;
    private double stageSeconds;
    private double resultSeconds;
    private double searchSeconds = Double.NaN;
    private long breaks;
    private long relocations;

    /** Whether the search's mark is news, and not the robot's own last estimate. */
    private boolean marksAnew = true;

    /** Driven says that an earlier boot drove, and so may have left the mark. Scanning says that the last one ended in mid-scan. */
    public Localizer(RobotConfig config, Odometry odometry, boolean driven, boolean scanning, RandomGenerator random) {
        this.config = config;
        this.odometry = odometry;
        this.random = random;
        table = new ScanTable(config.id());
        exchange = new ScanExchange(config, table, random);
        start = new StartMark(config, driven, scanning && locates());
        anchor = new FrameAnchor(config);
        search = newSearch(start.evidence());
        stage = locates() ? Stage.SEARCHING : Stage.LOCATED;
    }

    /** False for a robot that cannot turn to look, and goes by its prior. */
    public boolean locates() {
        return config.peers() != null;
    }

    private Search newSearch(Locating.@Nullable Mark mark) {
        return new Search(config, odometry.latest(), mark, table, random.nextInt(1 << 30));
    }

    /** Where it believes itself to be is evidence too, which keeps the frame when a whole fleet locates afresh. */
    private void searchFrom(Estimate estimate, boolean vouched, double nowSeconds) {
        start.noteLeft();
        Prior last = new Prior(estimate.pose(), Math.min(0.1, Math.max(0.03, estimate.stdMetres())), 0.05);
        searchAfresh(Marks.of(last, vouched), !vouched, nowSeconds);
    }

    private void searchAgain(double nowSeconds) {
        searchAfresh(search.carriedMark(odometry.latest()), true, nowSeconds);
    }

    private void searchAfresh(Locating.@Nullable Mark mark, boolean mayHaveBeenMoved, double nowSeconds) {
        if (!locates()) {
            return;
        }
        marksAnew = mayHaveBeenMoved;
        relocations += stage == Stage.LOCATED ? 1 : 0;
        breaks += marksAnew ? 1 : 0;
        table.clear(nowSeconds);
        search = newSearch(mark);
        searchSeconds = nowSeconds;
        note = null;
        refusal = null;
        markIsWrong = false;
        enter(Stage.SEARCHING);
    }

    private void enter(Stage next) {
        if (next == Stage.LOCATED) {
            witnesses.clear();
        }
        stage = next;
        stageSeconds = 0;
    }

    /**
     * The operator's order. With marks, the operator says that the robot has been put back on its own.
     *
     * @param unmoved whether the robot would have noticed being moved, and has not. That outranks the operator's word
     */
    public void locate(boolean marks, Estimate estimate, boolean unmoved, double nowSeconds) {
        Pose mark = config.prior().pose();
        boolean contradicted = isLocated()
                && unmoved
                && config.prior().isMark()
                && (Marks.offMetres(mark, estimate.pose()) > ON_MARK_METRES
                        || Marks.offRadians(mark, estimate.pose()) > ON_MARK_RADIANS);
        if (marks && !contradicted) {
            start.notePutBack();
            searchAfresh(start.evidence(), true, nowSeconds);
        } else if (isLocated()) {
            searchFrom(estimate, true, nowSeconds);
            refusal = !marks
                    ? null
                    : "has not been moved, and is " + Marks.describeOffset(mark, estimate.pose())
                            + ", so it keeps its pose";
        } else {
            searchAgain(nowSeconds);
        }
    }

    /** Its pose is in doubt, and a look round has not settled that. */
    public void giveUp(Estimate estimate, double nowSeconds) {
        searchFrom(estimate, false, nowSeconds);
    }

    public void noteHandled(double nowSeconds) {
        start.noteHandled();
        searchAfresh(start.evidence(), true, nowSeconds);
    }

    /** A start has come. One that was already under way at the boot means that a robot which has driven is not on its mark. */
    public void noteStart(boolean joinedLate, double nowSeconds) {
        if (start.takeDrivenBeforeBoot() && joinedLate && stage == Stage.SEARCHING) {
            start.noteLeft();
            searchAfresh(null, true, nowSeconds);
        } else if (stage == Stage.GIVEN_UP) {
            searchAgain(nowSeconds);
        }
    }

    /** The camera's frames have turned out to be this much older than they seemed. */
    public void retime(double seconds) {
        search.scanner.retime(seconds);
    }

    /**
     * Is called at each step. Null unless it has just found a pose.
     *
     * @param looking whether the robot may turn to look
     * @param tested whether a self-test is moving it, which takes it off its mark. A push before the start is taken to put it on
     */
    public @Nullable Found update(
            boolean looking, boolean tested, Map<String, LandmarkMap.Place> landmarks, double nowSeconds) {
        double seconds = looking ? Math.min(0.1, nowSeconds - lastSeconds) : 0;
        lastSeconds = nowSeconds;
        stageSeconds += seconds;
        if (looking) {
            start.noteLooking();
        }
        if (stage == Stage.LOCATED) {
            return null;
        }
        search.advance(odometry.latest(), seconds);
        if (stage == Stage.SETTLING && stageSeconds > SETTLING_SECONDS) {
            enter(Stage.LOCATED);
        } else if (stage == Stage.SEARCHING && !looking && search.scanner.lookedSeconds() == 0) {
            // Whatever it sees before the start may be moved.
            search = newSearch(tested ? search.carriedMark(odometry.latest()) : search.mark());
            searchSeconds = nowSeconds;
        } else if (stage == Stage.SEARCHING && looking && nowSeconds >= resultSeconds + RESULT_SECONDS) {
            resultSeconds = nowSeconds;
            return conclude(search.result(landmarks, nowSeconds));
        }
        return null;
    }

    private @Nullable Found conclude(SearchResult result) {
        Prior frame = result.frame();
        if (frame == null) {
            if (stageSeconds > GIVE_UP_SECONDS) {
                note = !result.split().isEmpty()
                        ? "cannot tell which marks and landmarks are right: check " + String.join(", ", result.split())
                        : search.scanner.sawNothing()
                                ? "sees no robot or landmark: move it nearer to the others, but leave a robot's width between them"
                                : "sees too little whose place is known: put the robots on their marks and run 'covey locate --marks', or add landmarks";
                enter(Stage.GIVEN_UP);
            }
            return null;
        }
        Finding finding = new Finding(search, result.markAgrees(), frame);
        if (!result.markAgrees()) {
            search.noteMarkOutvoted();
        }
        if (result.checked()) {
            anchor.noteAgreement();
        }
        markIsWrong = start.isStoodOn() && search.mark() != null && !result.markAgrees();
        note = refusal != null ? refusal : finding.note(start.isStoodOn());
        enter(finding.keepsMark() ? Stage.LOCATED : Stage.SETTLING);
        return new Found(
                finding.prior(odometry.latest(), FrameAnchor.sourcesOf(config).isEmpty()), result.wrongLandmarks());
    }

    /** Takes a sighting; true if the estimator may have it too. */
    public boolean see(StampedSighting stamped) {
        if (stage == Stage.SEARCHING) {
            search.scanner.see(stamped);
            exchange.see(stamped);
        }
        // While the covariance is wide, it would not stop a phantom.
        return stage == Stage.LOCATED || (stage == Stage.SETTLING && search.scanner.bearsOut(stamped));
    }

    /** The request to make in place of the estimator's, while that has no pose. Null if there is no one to ask. */
    public @Nullable Request ask(String boot, long seq, double nowSeconds) {
        return exchange.ask(boot, seq, nowSeconds);
    }

    /** Answers a locating request, or any request while the estimator has no pose. An estimator's request may say how its sender sees this robot. */
    public Reply answer(
            Request request, PoseEstimator.@Nullable PeerSighting seen, Pose pose, String boot, double nowSeconds) {
        // A new witness is new evidence, however long the search has been in vain.
        if (seen != null && !isAligned() && witnesses.add(request.from())) {
            if (stage == Stage.GIVEN_UP) {
                searchAgain(nowSeconds);
            }
            stageSeconds = Math.min(stageSeconds, GIVE_UP_SECONDS - AFTER_WITNESS_SECONDS);
        }
        if (stage == Stage.SEARCHING && seen != null) {
            search.constraint(request.from(), seen, nowSeconds);
        }
        Double ago = request.locating() == null ? null : request.locating().seenSecondsAgo();
        Vector position = odometry.rewind(pose, odometry.at(nowSeconds - requireNonNullElse(ago, 0.0)))
                .position();
        return exchange.answer(request, boot, isLocated() ? position.rounded(3) : null, nowSeconds);
    }

    /** Whether the request is from a lost robot that sees this one, and would be helped by being seen in return. */
    public boolean asksToBeSeen(Request request) {
        return isLocated()
                && stageSeconds > Thresholds.LASTING_SECONDS
                && request.locating() != null
                && request.locating().seenSecondsAgo() != null;
    }

    public void hear(Reply reply, double nowSeconds) {
        if (stage == Stage.SEARCHING) {
            exchange.hear(reply, search, nowSeconds);
        }
    }

    /** Whether the estimator has a pose in the fleet's frame, settled or not. */
    public boolean isAligned() {
        return stage == Stage.LOCATED || stage == Stage.SETTLING;
    }

    /** The way to turn while it looks. */
    public boolean scansClockwise() {
        return search.scanner.turnsClockwise();
    }

    public boolean isLocated() {
        return stage == Stage.LOCATED;
    }

    /** How often it may have been moved in a way that its odometry did not measure. */
    public long breaks() {
        return breaks;
    }

    public long relocations() {
        return relocations;
    }

    /** A landmark has borne its pose out. */
    public void noteFrameChecked() {
        anchor.noteAgreement();
    }

    /** Null unless it has located. */
    public @Nullable Boolean isFrameChecked() {
        return (config.rules().hasWheels() && isLocated() && !config.believesPrior()) ? anchor.isChecked() : null;
    }

    /** How far the frame may be out at this position, while it rests on one source; otherwise 0. */
    public double frameStdMetres(Vector position) {
        return locates() ? anchor.stdMetres(position) : 0;
    }

    /** Whether the mark that it was said to stand on has been set aside. */
    public boolean isMarkWrong() {
        return markIsWrong;
    }

    /** The mark that it began from, once, when it has been located. Null if it had none that anyone vouched for. */
    public Inputs.@Nullable PoseAt takeMark(double nowSeconds) {
        if (!marksAnew || stage != Stage.LOCATED) {
            return null;
        }
        marksAnew = false;
        Locating.Mark mark = search.mark();
        return mark == null || !mark.vouched()
                ? null
                : new Inputs.PoseAt(
                        Double.isNaN(searchSeconds) ? nowSeconds : searchSeconds,
                        mark.position(),
                        mark.headingRadians(),
                        mark.stdMetres(),
                        mark.stdRadians());
    }

    /** Null for a point, and for a robot that something else drives. */
    public @Nullable Location location() {
        return !locates() && !config.believesPrior()
                ? null
                : stage == Stage.LOCATED
                        ? Location.LOCATED
                        : stage == Stage.GIVEN_UP ? Location.UNLOCATED : Location.LOCATING;
    }

    /** What the operator should know, as the rest of a sentence that begins with the robot's id. */
    public @Nullable String note() {
        return note;
    }
}
