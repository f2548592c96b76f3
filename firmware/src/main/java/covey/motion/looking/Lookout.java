package covey.motion.looking;

import covey.estimation.OwnLinks;
import covey.estimation.tracks.Tracks;
import covey.fleet.RobotConfig;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.motion.base.Stopping;
import covey.motion.guard.Margins;
import covey.motion.guard.Neighbour;
import covey.motion.route.Steering;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides when a journey should wait for a look, and which way a standing robot turns. */
public final class Lookout {
    /** As fast as tags can still be read at the default shutter, and slow enough that a turn outlasts a phantom. */
    private static final double SCAN_RATE = 2.1;

    /** It turns faster and slower by this share, for this long each, since only a change of rate shows a camera's delay. */
    private static final double SCAN_SWING = 0.2;

    private static final double SWING_SECONDS = 0.3;

    /** A slow camera needs time for this many frames of each target. */
    private static final int FRAMES_PER_TARGET = 6;

    private static final double FACING_RADIANS = 0.12;

    /** A lost robot asks about this often, for as long as it needs help. */
    private static final double SEEK_SECONDS = 2;

    /** After a look at a neighbour it drives on for at least this long, in case that one cannot be seen. */
    private static final double BETWEEN_LOOKS_SECONDS = 3;

    /** Time for the integrity check to judge what has come into view. */
    private static final double CHECK_SECONDS = 1;

    /** The shares of {@code max_std_m} above which it stops to look, and below which that has helped. */
    private static final double UNCERTAIN_SHARE = 0.7;

    private static final double HELPED_SHARE = 0.6;

    /** Why it has stopped. */
    private sealed interface Look {}

    private record None() implements Look {}

    /** A robot that sees only this one cannot tell where it is until it is seen in return. */
    private record ForLostPeer(String peer, double untilSeconds) implements Look {}

    /** Robots that drive abreast never see each other, and would drift together. */
    private record AtNeighbour(Vector position, double untilSeconds) implements Look {}

    /** It looks about before uncertainty stops it for good. */
    private record ForAnything() implements Look {}

    /** Without a gyro, only a sighting shows that a slipping wheel has turned the robot. It looked in vain between these times. */
    private record ForHeading(double sinceSeconds, double blindSeconds) implements Look {}

    private final Sensing.Sight sight;
    private final Stopping base;
    private final double mostStdMetres;
    private final boolean anchored;
    private final boolean headingRestsOnWheels;
    private final Tracks tracks;
    private final Gaze gaze;
    private Look look = new None();
    private double nextNeighbourSeconds;

    /** Whether looking has done all that it can about this spell of uncertainty. */
    private boolean searched;

    /** Whether looking has failed to show anything since it last saw something. */
    private boolean nothingToSee;

    /** A robot that stands closes no gap, and so has no neighbour to check. */
    private boolean underWay;

    public Lookout(RobotConfig config, Stopping base, Tracks tracks, OwnLinks links) {
        this.base = base;
        this.tracks = tracks;
        sight = config.rules().sensing().sight();
        mostStdMetres = config.rules().safety().maxStdMetres();
        anchored = config.anchored();
        headingRestsOnWheels = !config.rules().sensing().hasHeadingSensor();
        gaze = new Gaze(config, tracks, links);
    }

    public void seek(String lostPeer, double nowSeconds) {
        look = new ForLostPeer(lostPeer, nowSeconds + SEEK_SECONDS);
    }

    /** The robot is under way, and will want a fresh look when it stands again. */
    public void noteDriving() {
        underWay = true;
        gaze.reset();
    }

    /** In rad/s, for a look all round. */
    public double scanRate(double nowSeconds) {
        gaze.reset();
        return gaze.seesAllRound()
                ? 0
                : meanScanRate() * ((long) (nowSeconds / SWING_SECONDS) % 2 == 0 ? 1 + SCAN_SWING : 1 - SCAN_SWING);
    }

    private double meanScanRate() {
        return Math.min(SCAN_RATE, sight.fieldOfViewRadians() * sight.rateHz() / FRAMES_PER_TARGET);
    }

    /** Whether a journey should wait. */
    public boolean mustStop(Estimate estimate, List<Neighbour> neighbours, double nowSeconds) {
        if (!goesOn(nowSeconds)) {
            look = gaze.seesAllRound() ? new None() : next(estimate, neighbours, nowSeconds);
        }
        return !(look instanceof None);
    }

    private boolean goesOn(double nowSeconds) {
        return (look instanceof ForLostPeer seeking && nowSeconds < seeking.untilSeconds)
                || (look instanceof AtNeighbour watching && nowSeconds < watching.untilSeconds);
    }

    /** With nothing fixed to see, one look does all that looking can. */
    private Look next(Estimate estimate, List<Neighbour> neighbours, double nowSeconds) {
        double share = estimate.stdMetres() / mostStdMetres;
        boolean starved = gaze.isStarved(nowSeconds);
        searched = share > HELPED_SHARE
                && (searched || gaze.isExhausted() || (look instanceof ForAnything && !starved && !anchored));
        Neighbour unseen = !underWay || nowSeconds < nextNeighbourSeconds
                ? null
                : leastSure(estimate.position(), neighbours, nowSeconds);
        if (unseen != null) {
            nextNeighbourSeconds = nowSeconds + Gaze.DWELL_SECONDS + BETWEEN_LOOKS_SECONDS;
            return new AtNeighbour(unseen.position, nowSeconds + Gaze.DWELL_SECONDS);
        }
        Look checking = headingRestsOnWheels && anchored ? forHeading(starved, nowSeconds) : null;
        if (checking != null) {
            return checking;
        }
        return share > UNCERTAIN_SHARE && !searched && starved ? new ForAnything() : new None();
    }

    /** It faces where something should be, then turns once all round, and drives on if neither shows anything. */
    private @Nullable Look forHeading(boolean starved, double nowSeconds) {
        ForHeading last = headingCheck(nowSeconds);
        double sinceSeconds = last == null ? nowSeconds : last.sinceSeconds;
        nothingToSee = starved
                && (nothingToSee || nowSeconds > sinceSeconds + Gaze.DWELL_SECONDS + 2 * Math.PI / meanScanRate());
        if (starved) {
            return nothingToSee ? null : new ForHeading(sinceSeconds, nowSeconds);
        }
        return last;
    }

    /** Null unless one is under way. */
    private @Nullable ForHeading headingCheck(double nowSeconds) {
        return look instanceof ForHeading checking && nowSeconds < checking.blindSeconds + CHECK_SECONDS
                ? checking
                : null;
    }

    /** Of those that it has not just seen, the one whose margin holds it up most. */
    private @Nullable Neighbour leastSure(Vector position, List<Neighbour> neighbours, double nowSeconds) {
        // Without landmarks, each turn to look costs some heading that nothing gives back.
        double unseenSeconds = anchored ? Gaze.STARVED_SECONDS : Gaze.LINK_SECONDS;
        Neighbour least = null;
        double leastMetres = 0;
        for (Neighbour other : neighbours) {
            double spareMetres = other.position.distanceTo(position)
                    - other.keepMetres
                    - (other.unsure ? 2 * Margins.TRACKING_METRES : 0);
            if (spareMetres < leastMetres
                    && !other.standing
                    && tracks.secondsSinceSeen(other.id, nowSeconds) > unseenSeconds) {
                leastMetres = spareMetres;
                least = other;
            }
        }
        return least;
    }

    /** In rad/s, for a robot that stands. With a place that it waits to see cleared, it watches that. */
    public double turnRate(
            Estimate estimate, @Nullable Vector awaited, Supplier<Map<String, Vector>> targets, double nowSeconds) {
        if (look instanceof ForLostPeer seeking && goesOn(nowSeconds)) {
            double rate = scanRate(nowSeconds) / 2;
            return tracks.secondsSinceSeen(seeking.peer, nowSeconds) > Gaze.STARVED_SECONDS / 2 ? rate : 0;
        }
        underWay = false;
        ForHeading checking = headingCheck(nowSeconds);
        if (checking != null && checking.blindSeconds > checking.sinceSeconds + Gaze.DWELL_SECONDS) {
            return gaze.isStarved(nowSeconds) ? scanRate(nowSeconds) : 0;
        }
        Vector watched = look instanceof AtNeighbour watching && goesOn(nowSeconds) ? watching.position : awaited;
        Rotation wanted = watched != null
                ? Rotation.toward(watched.minus(estimate.position()))
                : gaze.heading(estimate, targets, nowSeconds);
        double offRadians = wanted.minus(estimate.pose().heading()).radians();
        return Math.abs(offRadians) < FACING_RADIANS ? 0 : Steering.turnRate(offRadians, base);
    }
}
