package covey.motion.guard;

import static java.util.Objects.requireNonNull;

import covey.estimation.LandmarkMap;
import covey.estimation.RecentMap;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.estimation.tracks.Track;
import covey.estimation.tracks.Tracks;
import covey.fleet.Chassis;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Telemetry;
import covey.message.UnlistedObstacles;
import covey.motion.floor.FloorMemory;
import covey.room.Room;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Puts together what the robot is told, hears and sees of the floor around it. */
public final class Surroundings {
    /** A robot that is seen this near, and has not been heard, is asked for its claim. */
    private static final double ASKED_METRES = 0.9;

    /** However sure a robot is of its pose, an echo may be this far from what it came from. */
    private static final double LEAST_ECHO_ERROR_METRES = 0.12;

    private final String self;
    private final Rules rules;
    private final Chassis largest;
    private final double radiusMetres;
    private final FloorMemory memory;
    private final Neighbours neighbours;
    private final Tracks tracks;
    private final ScannedObjects scanned;
    private final Map<String, Integer> missedFrames = new RecentMap<>(64);

    /** The robot's pose by its estimate and by dead reckoning, and the robots that the station knows cannot drive. */
    public record Viewpoint(Pose pose, Pose reckoned, List<String> standing, double nowSeconds) {
        /** Takes a point in the frame of dead reckoning. */
        Vector toFleet(Vector point) {
            return pose.toOuter(reckoned.toOwn(point));
        }
    }

    public Surroundings(RobotConfig config, Tracks tracks) {
        this.tracks = tracks;
        self = config.id();
        rules = config.rules();
        largest = config.largest();
        radiusMetres = rules.chassis().diameterMetres() / 2;
        memory = new FloorMemory(rules);
        neighbours = new Neighbours(config);

        scanned = new ScannedObjects(rules.sensing().scan(), rules.chassis(), largest);
    }

    /** False if it is older than what is known. */
    public boolean hear(Announcement said, PositionError own, double nowSeconds) {
        if (said.unlisted() != null) {
            learn(said.unlisted());
        }
        return neighbours.hear(said, own, nowSeconds);
    }

    public void learn(UnlistedObstacles more) {
        memory.learn(more);
    }

    public UnlistedObstacles unlisted() {
        return memory.bumped();
    }

    /** What its lidar has shown that is not in the fleet file, thinned for a report. */
    public List<Vector> remembered(Vector position) {
        return memory.cellsNear(position, Scalars.LARGEST)
                .map(cell -> cell.rounded(1))
                .distinct()
                .limit(Telemetry.MOST_REMEMBERED)
                .toList();
    }

    /**
     * The robot ran into something at this pose. Any part of its front may have touched, so the spot is as wide as itself.
     * False if that was a neighbour, which needs no spot.
     */
    public boolean noteTouch(Pose pose, List<Neighbour> near) {
        Vector ahead = pose.toOuter(Vector.of(2 * radiusMetres, 0));
        if (near.stream().anyMatch(other -> other.position.distanceTo(ahead) < 2 * radiusMetres)) {
            return false;
        }
        memory.learn(
                unlisted().with(new UnlistedObstacles.Spot(ahead.rounded(2), Scalars.rounded(radiusMetres, 3), self)));
        return true;
    }

    public boolean hasHeard(String robot) {
        return heard(robot) != null;
    }

    Neighbours.@Nullable Heard heard(String robot) {
        return neighbours.get(robot);
    }

    /** The claim of a robot that cannot drive lapses once it has been seen at rest, or its place has been seen to be empty. */
    public void see(List<StampedSighting> frame, Viewpoint from) {

        for (String id : from.standing) {
            Neighbours.Heard other = neighbours.get(id);
            if (other != null && (hasVanished(other, frame, from.pose) || isSeenAtRest(other, from))) {
                neighbours.forget(id);
                missedFrames.remove(id);
            }
        }
    }

    public void see(StampedScan scan, Viewpoint from) {
        scanned.see(scan, neighbours.near(from.pose.position(), from.standing, from.nowSeconds), from);
    }

    /** For a robot that is located, and has just seen this scan. Robots and posts have places of their own. */
    public void remember(StampedScan scan, Viewpoint from, PositionError error, Collection<LandmarkMap.Place> posts) {
        List<Neighbour> robots = neighbours.near(from.pose.position(), from.standing, from.nowSeconds);
        double errorMetres = Math.max(LEAST_ECHO_ERROR_METRES, Margins.STDS * error.stdMetres());
        Predicate<Vector> isRobot = point -> robots.stream()
                .anyMatch(other -> other.region.metresTo(point) < other.claim.radiusMetres() + LEAST_ECHO_ERROR_METRES);
        memory.clear(
                from.pose.position(),
                requireNonNull(rules.sensing().scan()).rangeMetres(),
                cell -> scan.metresPast(from.reckoned.toOuter(from.pose.toOwn(cell))),
                isRobot);
        scanned.standingAt(scan.takenSeconds())
                .map(from::toFleet)
                .filter(isRobot.negate())
                .filter(echo -> posts.stream()
                        .allMatch(post -> post.position().distanceTo(echo) > errorMetres + LEAST_ECHO_ERROR_METRES))
                .forEach(echo -> memory.mark(echo, errorMetres));
    }

    private boolean hasVanished(Neighbours.Heard other, List<StampedSighting> frame, Pose pose) {
        String id = other.said().robot();
        if (frame.stream().anyMatch(stamped -> stamped.target().equals(id))) {
            missedFrames.remove(id);
            return false;
        }
        boolean missed = tracks.isInPlainView(pose.toOwn(other.region().origin()), frame)
                && tracks.isInPlainView(pose.toOwn(other.region().tip()), frame);
        return tracks.isMissing(missedFrames.merge(id, missed ? 1 : 0, Integer::sum));
    }

    private boolean isSeenAtRest(Neighbours.Heard other, Viewpoint from) {
        return tracks.nearby().stream()
                .anyMatch(track -> track.target().equals(other.said().robot())
                        && track.isConfirmed()
                        && track.lastSeconds() > other.seconds() + largest.rollSeconds()
                        && other.region().metresTo(from.toFleet(track.place()))
                                < other.hullsMetres() + Margins.between(other.stdMetres()));
    }

    /** What it sees. A robot that announces itself counts only while it is in view, as a check on what it says. */
    private List<Disc> seenDiscs(Viewpoint from) {
        tracks.expire(id -> isFixed(id, from) || neighbours.get(id) == null, from.nowSeconds);
        List<Disc> discs = new ArrayList<>();
        for (Track track : tracks.nearby()) {
            Room.Post post = rules.room().posts().get(track.target());
            Neighbours.Heard other = neighbours.get(track.target());
            double otherMetres = post != null
                    ? post.diameterMetres() / 2
                    : other != null ? other.claim().radiusMetres() : largest.diameterMetres() / 2;
            boolean fixed = isFixed(track.target(), from);
            // For a robot that announces nothing, the range is all there is, so the lens's offset is allowed for.
            double lensMetres = other == null && post == null
                    ? Margins.STDS * rules.sensing().sight().distortion()
                    : 0;
            discs.add(new Disc(
                    track.target(),
                    from.toFleet(track.place()),
                    radiusMetres + otherMetres,
                    (fixed ? Margins.between(0) : Margins.LEAST_BETWEEN_METRES) + lensMetres,
                    fixed));
        }
        return discs;
    }

    private boolean isFixed(String id, Viewpoint from) {
        return rules.isLandmark(id) || from.standing.contains(id);
    }

    /** It has been carried, so dead reckoning no longer joins what it saw to where it is. */
    public void forgetSightings() {
        tracks.forgetPlaces();
        scanned.clear();
        memory.forgetSeen();
    }

    /** Those of the robots that the station says are near whose claims it lacks. Any floor could be theirs. */
    public List<String> strangers(List<String> near, Viewpoint from) {
        List<String> ids = new ArrayList<>();
        for (String id : near) {
            if (!neighbours.accountsFor(id, from.pose.position(), from.nowSeconds)) {
                ids.add(id);
            }
        }
        return ids;
    }

    /** The strangers, and robots close by that it has seen and never heard. */
    public List<String> unheard(List<String> strangers, Viewpoint from) {
        List<String> ids = new ArrayList<>(strangers);
        for (Track track : tracks.nearby()) {
            String id = track.target();
            if (track.isConfirmed()
                    && !hasHeard(id)
                    && !isFixed(id, from)
                    && !ids.contains(id)
                    && track.place().distanceTo(from.reckoned.position()) < ASKED_METRES) {
                ids.add(id);
            }
        }
        return ids;
    }

    public FreeSpace freeSpace(Viewpoint from, PositionError error, Map<String, LandmarkMap.Place> landmarks) {
        Vector position = from.pose.position();
        List<Disc> discs = seenDiscs(from);
        landmarks.forEach((id, place) -> {
            if (place.position().distanceTo(position) < 3 * largest.squareMetres()) {
                double stdMetres = error.stdMetres() + place.stdMetres();
                discs.add(new Disc(
                        id,
                        place.position(),
                        radiusMetres
                                + requireNonNull(rules.room().posts().get(id)).diameterMetres() / 2,
                        Margins.toRoom(stdMetres, true),
                        true));
            }
        });
        for (UnlistedObstacles.Spot spot : unlisted().spots()) {
            discs.add(new Disc(
                    "the obstacle that " + spot.by() + " ran into near " + spot.at(),
                    spot.at(),
                    radiusMetres + spot.radius(),
                    Margins.between(0),
                    true));
        }
        return new FreeSpace(
                rules.arena(),
                memory,
                WallMargin.of(radiusMetres, error),
                neighbours.near(position, from.standing, from.nowSeconds),
                discs,
                scanned.echoes(from, radiusMetres));
    }

    /**
     * For a self-test, in which all robots rock on their spots at once and claim nothing: each may use half of the gap to another. The room
     * counts only if the robot has a pose or a mark in it.
     */
    public FreeSpace spot(Viewpoint from, boolean inRoom) {
        Vector position = from.pose.position();
        List<Disc> others = seenDiscs(from);
        for (Neighbour other :
                inRoom ? neighbours.near(position, from.standing, from.nowSeconds) : List.<Neighbour>of()) {
            others.add(new Disc(other.id, other.position, radiusMetres + other.claim.radiusMetres(), 0, false));
        }
        others.replaceAll(disc -> new Disc(
                disc.id(),
                disc.centre(),
                disc.hullsMetres(),
                disc.fixed() ? Margins.TRACKING_METRES : (disc.centre().distanceTo(position) - disc.hullsMetres()) / 2,
                disc.fixed()));
        double keepMetres = inRoom ? radiusMetres + Margins.TRACKING_METRES : -Scalars.LARGEST;
        return new FreeSpace(
                rules.arena(),
                memory,
                WallMargin.allRound(keepMetres),
                List.of(),
                others,
                scanned.echoes(from, radiusMetres));
    }
}
