package covey.estimation.lidar;

import static java.util.Objects.requireNonNull;

import covey.estimation.Odometry;
import covey.estimation.StampedScan;
import covey.estimation.integrity.Thresholds;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.room.Walls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The supervisor's part for the room's walls: what each scan says of the pose, and whether the map still fits. */
public final class MapCheck {
    /** The map's name among the sources. No id has a space. */
    public static final String NAME = "the map";

    /** After a slip or a jump of its odometry, a robot is first looked for this near to its prediction. */
    private static final double WINDOW_METRES = 1.5;

    private static final double WINDOW_RADIANS = 1;
    /** With this share of its points on walls, nothing nearby can fit decisively better. */
    private static final double GOOD_SHARE = 0.9;
    /** While scans speak against the pose, the window is searched this often. */
    private static final double WINDOW_SECONDS = 1;
    /** If that lasts, the whole map is searched this often. */
    private static final double RETRY_SECONDS = 10;
    /** The χ² of a pose that no ordinary error of the prediction explains. */
    private static final double JUMP = 25;

    /** No prediction and match agree better than this. */
    private static final double LEAST_STD_METRES = 0.03;

    private static final double LEAST_STD_RADIANS = 0.02;
    /** The share of {@link #scanFit} that each scan gives. */
    private static final double FIT_SMOOTHING = 0.3;

    /** What the map says of the pose. */
    public sealed interface Finding {}

    /** Nothing, for now. */
    public record Silent() implements Finding {}

    /** The robot is about where it was predicted, and the match refines that. */
    public record Fits(ScanMatch match) implements Finding {}

    /** The robot is here, and no prediction led to that. */
    public record Found(ScanMatch match) implements Finding {}

    /** The robot is not where it was predicted, and could be in several other places. */
    public record Ambiguous() implements Finding {}

    private final Walls walls;
    private final ScanMatcher matcher;
    private final MapLocator locator;
    private final Odometry odometry;
    private double windowSeconds = Double.NEGATIVE_INFINITY;
    private double searchedSeconds = Double.NEGATIVE_INFINITY;
    /** How many scans in a row have spoken against the pose, and since when. */
    private int misfits;

    private double misfitSeconds;
    /** How the latest scan fitted. */
    private @Nullable ScanFit latest;
    /** What the latest search of the whole map left, until the robot is found. */
    private @Nullable List<ScanMatch> rivals;

    private boolean setAside;
    private @Nullable Double shareOnWalls;

    public MapCheck(Rules rules, Odometry odometry) {
        this.odometry = odometry;
        walls = requireNonNull(requireNonNull(rules.arena()).walls());
        matcher = new ScanMatcher(walls, requireNonNull(rules.sensing().scan()).noiseMetres());
        locator = new MapLocator(walls, matcher, odometry, rules.chassis());
    }

    /** For a robot with no pose. The mark is one that the operator vouches for, carried on to the present. */
    public Finding locate(@Nullable StampedScan scan, @Nullable Prior mark) {
        if (scan != null) {
            locator.see(scan);
        }
        List<ScanMatch> found = locator.advance(mark);
        rivals = found == null ? rivals : found;
        return found != null && found.size() == 1 ? found(found.get(0)) : new Silent();
    }

    private Finding found(ScanMatch match) {
        noteFit();
        return new Found(match);
    }

    private void noteFit() {
        misfits = 0;
        setAside = false;
        rivals = null;
        locator.forget();
    }

    /** For a robot with a prediction. It is called at every step, with or without a scan. */
    public Finding track(@Nullable StampedScan scan, Prior predicted, double nowSeconds) {
        Finding finding = scan == null || scan.echoes().isEmpty()
                ? new Silent()
                : match(ScanShape.of(scan, odometry.latest()), predicted, nowSeconds);
        if (misfits < Thresholds.LEAST_SIGHTINGS || nowSeconds < misfitSeconds + Thresholds.LASTING_SECONDS) {
            return finding;
        }
        if (scan != null && nowSeconds > searchedSeconds + RETRY_SECONDS) {
            locator.see(scan);
        }
        List<ScanMatch> found = locator.advance(null);
        if (found == null) {
            return finding;
        }
        rivals = found;
        searchedSeconds = nowSeconds;
        ScanFit held = requireNonNull(latest);
        if (!found.isEmpty()
                && found.stream()
                        .allMatch(match ->
                                (match.fit().overrules(held) || locator.peersFavour(match.pose(), predicted.pose()))
                                        && !ScanMatch.areAlike(match.pose(), predicted.pose()))) {
            return found.size() == 1 ? found(found.get(0)) : new Ambiguous();
        }
        setAside |= !held.isUsable();
        return finding;
    }

    private Finding match(ScanShape scan, Prior predicted, double nowSeconds) {
        ScanMatch best = matcher.match(scan, predicted);
        if (best.fit().isEmpty()) {
            return new Silent();
        }
        ScanFit held = surprise(best, predicted) < JUMP ? best.fit() : ScanFit.of(scan, predicted.pose(), walls);
        Predicate<ScanMatch> allowed =
                match -> surprise(match, predicted) < JUMP || match.fit().overrules(held);
        List<ScanMatch> matches = new ArrayList<>(List.of(best));
        if (held.onWalls() < GOOD_SHARE && held.contradictsPose() && nowSeconds > windowSeconds + WINDOW_SECONDS) {
            windowSeconds = nowSeconds;
            matches.addAll(
                    new MapSearch(walls, matcher, scan, new Prior(predicted.pose(), WINDOW_METRES, WINDOW_RADIANS))
                            .finish());
        }
        ScanMatch chosen = matches.stream()
                .filter(allowed)
                .min(Comparator.comparingDouble(
                        match -> match.fit().cost() + Math.min(JUMP, surprise(match, predicted)) / 2))
                .orElse(null);
        latest = chosen == null ? held : chosen.fit();
        setAside &= !latest.isConvincing();
        if (!latest.contradictsPose()) {
            misfits = 0;
            locator.forget();
        } else if (misfits++ == 0) {
            misfitSeconds = nowSeconds;
        }
        if (chosen == null || !latest.isUsable() || setAside) {
            return new Silent();
        }
        if (latest.isConvincing()) {
            matcher.learnDepth(chosen);
        }
        return surprise(chosen, predicted) < JUMP ? new Fits(chosen) : new Found(chosen);
    }

    /** The χ² of a match's distance from the prediction. */
    private double surprise(ScanMatch match, Prior predicted) {
        Vector offset = match.offsetFrom(predicted.pose());
        return offset.slice(0, 2).dot(offset.slice(0, 2))
                        / (Scalars.square(predicted.stdMetres()) + Scalars.square(LEAST_STD_METRES))
                + Scalars.square(offset.get(2))
                        / (Scalars.square(predicted.stdRadians()) + Scalars.square(LEAST_STD_RADIANS));
    }

    /** The robot has been moved, so what was found before says nothing. */
    public void forget() {
        noteFit();
        shareOnWalls = null;
    }

    /** A located robot says that it is there. */
    public void hear(String peer, Vector position, double nowSeconds) {
        locator.hear(peer, position, nowSeconds);
    }

    /** Takes a scan with navigation's pose after it. */
    public void measureFit(StampedScan scan, Pose pose) {
        if (!scan.echoes().isEmpty()) {
            double share = ScanFit.shareOnWalls(scan, pose.then(Pose.origin(2).relativeTo(odometry.latest())), walls);
            shareOnWalls = shareOnWalls == null ? share : shareOnWalls + FIT_SMOOTHING * (share - shareOnWalls);
        }
    }

    /** The share of the latest few scans' echoes that lay within 0.1 m of a wall. */
    public @Nullable Double scanFit() {
        return shareOnWalls;
    }

    public boolean isSetAside() {
        return setAside;
    }

    /** Whether a search of the whole map has found no pose at all. */
    public boolean fitsNowhere() {
        return rivals != null && rivals.isEmpty();
    }

    /** Why it has no pose, as the rest of a sentence that begins with the robot's id. */
    public String failure() {
        if (fitsNowhere()) {
            return "sees walls that fit nowhere in the map: check the map and the lidar's place and turn, or put it on a mark";
        }
        return "cannot tell where it is in the map"
                + (rivals == null || rivals.size() < 2
                        ? ""
                        : ", which looks the same from "
                                + rivals.get(0).pose().position().rounded(1) + " and from "
                                + rivals.get(1).pose().position().rounded(1))
                + ": move it to where it sees more corners, put it near a located robot, or give it a mark";
    }
}
