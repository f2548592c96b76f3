package covey.motion.guard;

import covey.estimation.RecentMap;
import covey.fleet.Chassis;
import covey.fleet.RobotConfig;
import covey.geometry.Vector;
import covey.message.Announcement;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The robots that this one has heard, by their latest announcements. */
final class Neighbours {
    /** A moving robot broadcasts at least this often. */
    static final double PREDICTED_SECONDS = 3.5;

    /** Slower than this, in m/s, a robot is only settling. */
    static final double MOVING_SPEED = 0.03;

    /** No message is overtaken by so much, so an earlier time after this means a reboot. */
    private static final double REBOOT_SECONDS = 2;

    /** A robot's own word that is as new as this outranks what the station has of it. */
    private static final double FRESH_SECONDS = 0.5;

    /**
     * One robot's latest word.
     *
     * @param stdMetres of the error between the two, where that is largest
     */
    record Heard(
            Announcement said,
            Announcement.Claim claim,
            Triangle region,
            double seconds,
            long acknowledged,
            double hullsMetres,
            double stdMetres) {}

    private final String id;
    private final double radiusMetres;
    private final Chassis largest;
    private final double earshotMetres;
    private final Map<String, Heard> known = new RecentMap<>(256);

    Neighbours(RobotConfig config) {
        id = config.id();
        radiusMetres = config.rules().chassis().diameterMetres() / 2;
        largest = config.largest();
        earshotMetres = config.earshotMetres();
    }

    /** False if it is older than what is known. */
    boolean hear(Announcement said, PositionError own, double nowSeconds) {
        Heard last = known.get(said.robot());
        boolean earlier = last != null && said.timeSeconds() < last.said.timeSeconds();
        if (said.claim() == null || (last != null && earlier && nowSeconds < last.seconds + REBOOT_SECONDS)) {
            return false;
        }
        Announcement.Claim claim = said.claim();
        long before = last == null || earlier ? Long.MIN_VALUE : last.acknowledged;
        known.put(
                said.robot(),
                new Heard(
                        said,
                        claim,
                        new Triangle(said.position(), claim.tip(), claim.otherTip()),
                        nowSeconds,
                        claim.acks() == null ? before : claim.acks().getOrDefault(id, before),
                        radiusMetres + claim.radiusMetres(),
                        own.stdBetween(said.stdMetres(), claim.samples())));
        return true;
    }

    @Nullable
    Heard get(String robot) {
        return known.get(robot);
    }

    /** Whether what it last heard of a robot that is said to be near can still be true. */
    boolean accountsFor(String robot, Vector position, double nowSeconds) {
        Heard heard = known.get(robot);
        return heard != null
                && (nowSeconds < heard.seconds + FRESH_SECONDS
                        || new Neighbour(heard, false, nowSeconds).predicted.metresTo(position)
                                < largest.nearMetres() + Margins.ACKNOWLEDGED_METRES);
    }

    void forget(String robot) {
        known.remove(robot);
    }

    /** Those in the squares round a position. Those that are far behind are forgotten. */
    List<Neighbour> near(Vector position, List<String> standing, double nowSeconds) {
        double sideMetres = largest.squareMetres();
        List<Neighbour> near = new ArrayList<>();
        for (Iterator<Heard> all = known.values().iterator(); all.hasNext(); ) {
            Heard heard = all.next();
            double metres = heard.said.position().distanceTo(position);
            double travelMetres =
                    heard.said.velocity().norm() * Math.min(PREDICTED_SECONDS, nowSeconds - heard.seconds);
            if (metres > 3.5 * earshotMetres) {
                all.remove();
            } else if (metres - travelMetres < 2 * sideMetres) {
                Neighbour other = new Neighbour(heard, standing.contains(heard.said.robot()), nowSeconds);
                if (Math.min(metres, other.position.distanceTo(position)) < 2 * sideMetres) {
                    near.add(other);
                }
            }
        }
        return near;
    }
}
