package covey.motion.guard;

import static java.util.Objects.requireNonNull;

import covey.estimation.LandmarkMap;
import covey.estimation.RecentMap;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.fleet.Chassis;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.UnlistedObstacles;
import covey.room.FloorPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts together what the robot is told, hears and sees of the floor around it. */
public final class Surroundings {
    private final String self;
    private final Rules rules;
    private final Chassis largest;
    private final double radiusMetres;
    private final FloorPlan plan;
    private final Neighbours neighbours;
    private final SeenObjects seen;
    private final ScannedObjects scanned;
    private final Map<String, Integer> missedFrames = new RecentMap<>(64);

    private UnlistedObstacles unlisted = UnlistedObstacles.NONE;

    /** The robot's pose by its estimate and by dead reckoning, and the robots that the station knows cannot drive. */
    public record Viewpoint(Pose pose, Pose reckoned, List<String> standing, double nowSeconds) {}

    public Surroundings(RobotConfig config) {
        self = config.id();
        rules = config.rules();
        largest = config.largest();
        radiusMetres = rules.chassis().diameterMetres() / 2;
        plan = rules.floorPlan();
        neighbours = new Neighbours(config);
        seen = new SeenObjects(config);
        scanned = new ScannedObjects(rules.sensing().scan());
    }

    /** False if it is older than what is known. */
    public boolean hear(Announcement said, PositionError own, double nowSeconds) {
        if (said.unlisted() != null) {
            learn(said.unlisted());
        }
        return neighbours.hear(said, own, nowSeconds);
    }

    public void learn(UnlistedObstacles more) {
        unlisted = unlisted.merged(more);
    }

    public UnlistedObstacles unlisted() {
        return unlisted;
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
        unlisted = unlisted.with(new UnlistedObstacles.Spot(ahead.rounded(2), Scalars.rounded(radiusMetres, 3), self));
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
        seen.see(frame, from.reckoned);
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

    private boolean hasVanished(Neighbours.Heard other, List<StampedSighting> frame, Pose pose) {
        String id = other.said().robot();
        if (frame.stream().anyMatch(stamped -> stamped.target().equals(id))) {
            missedFrames.remove(id);
            return false;
        }
        boolean missed = seen.isInPlainView(pose.toOwn(other.region().origin()), frame)
                && seen.isInPlainView(pose.toOwn(other.region().tip()), frame);
        return missedFrames.merge(id, missed ? 1 : 0, Integer::sum) > seen.framesToVanish();
    }

    private boolean isSeenAtRest(Neighbours.Heard other, Viewpoint from) {
        return seen.placesOf(other.said().robot(), other.seconds() + largest.rollSeconds())
                .anyMatch(place -> other.region().metresTo(from.pose.toOuter(from.reckoned.toOwn(place)))
                        < other.hullsMetres() + Margins.between(other.stdMetres()));
    }

    /** It has been carried, so dead reckoning no longer joins what it saw to where it is. */
    public void forgetSightings() {
        seen.clear();
        scanned.clear();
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
        List<String> ids = seen.unheard(neighbours, from);
        ids.removeAll(strangers);
        ids.addAll(strangers);
        return ids;
    }

    public FreeSpace freeSpace(Viewpoint from, PositionError error, Map<String, LandmarkMap.Place> landmarks) {
        Vector position = from.pose.position();
        List<Disc> discs = seen.discs(neighbours, from);
        landmarks.forEach((id, place) -> {
            if (place.position().distanceTo(position) < 3 * largest.squareMetres()) {
                double stdMetres = PositionError.largestStdMetres(error.toRoom()) + place.stdMetres();
                discs.add(new Disc(
                        id,
                        place.position(),
                        radiusMetres
                                + requireNonNull(rules.room().posts().get(id)).diameterMetres() / 2,
                        Margins.toRoom(stdMetres, true),
                        true));
            }
        });
        for (UnlistedObstacles.Spot spot : unlisted.spots()) {
            discs.add(new Disc(
                    "the obstacle that " + spot.by() + " ran into near " + spot.at(),
                    spot.at(),
                    radiusMetres + spot.radius(),
                    Margins.between(0),
                    true));
        }
        return new FreeSpace(
                rules.arena(),
                plan,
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
        List<Disc> others = seen.discs(neighbours, from);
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
                plan,
                new WallMargin(keepMetres, keepMetres, keepMetres, 0),
                List.of(),
                others,
                scanned.echoes(from, radiusMetres));
    }
}
