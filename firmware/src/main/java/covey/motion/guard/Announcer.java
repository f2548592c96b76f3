package covey.motion.guard;

import static java.util.Objects.requireNonNull;

import covey.estimation.lidar.LidarSight;
import covey.fleet.RobotConfig;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Message;
import covey.message.PackedMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Speaks only when it matters. A claim goes to those whose acknowledgement it needs, and an acknowledgement to the one
 * who asked. All nearby hear of it only when the robot enters another square, or does what they could not have predicted.
 */
public final class Announcer {
    /** The level of a topic that every robot hears, wherever it is. */
    private static final String EVERYWHERE = "all";

    private static final double PARKED_SECONDS = 6;
    private static final double REPEAT_SECONDS = 0.14;
    /** A robot that stands repeats its request this often, to those on its way. */
    private static final double REQUEST_SECONDS = 0.5;
    /** As much as the noise of a range. */
    private static final double TURRET_OFFSET_METRES = 0.01;

    /** Past this many listeners, one broadcast takes less air than a message to each. */
    private static final int MOST_ADDRESSED = 5;

    /** The robot as its neighbours are to know it. */
    public record Own(
            Vector position,
            Vector velocity,
            PositionError error,
            Intent intent,
            Announcement.@Nullable Turret turret) {}

    /** Whom it is about to tell: all nearby, or only the listeners. News is told twice, since nobody acknowledges it. */
    public record Audience(boolean all, boolean news, Set<String> listeners, List<String> asks) {}

    private record Broadcast(
            Triangle region,
            Vector velocity,
            double seconds,
            boolean news,
            Announcement.@Nullable Turret turret,
            @Nullable String rank) {}

    private final String id;
    private final double radiusMetres;
    private final double sideMetres;
    private final Set<String> owed = new TreeSet<>();
    private Set<String> filters;
    private @Nullable FloorSquare square;
    private @Nullable Broadcast broadcast;
    private double askedSeconds;
    private long spokenSeq;
    private int alertsOwed;

    public Announcer(RobotConfig config) {
        id = config.id();
        radiusMetres = config.rules().chassis().diameterMetres() / 2;
        sideMetres = config.earshotMetres();
        filters = new TreeSet<>(Set.of("robot/+/near/to_" + id, "robot/+/near/" + EVERYWHERE));
    }

    /** It has found an obstacle, of which the whole fleet is to be told. That is news, and so is told twice. */
    public void alert() {
        alertsOwed = 2;
        broadcast = null;
    }

    /** A newcomer is answered too, so that it learns of this robot at once. */
    public void hear(Announcement said, boolean newcomer) {
        List<String> asks = said.claim() == null ? null : said.claim().asks();
        if (newcomer || (asks != null && asks.contains(id))) {
            owed.add(said.robot());
        }
    }

    /** Null if there is nothing to say. The unheard are robots that are near, and whose claims it lacks. */
    public @Nullable Audience audience(
            Own own,
            Claims claims,
            List<Neighbour> near,
            List<String> unheard,
            double roundTripSeconds,
            double nowSeconds) {
        boolean renewed = claims.seq() != spokenSeq;
        spokenSeq = claims.seq();
        List<String> asks = new ArrayList<>();
        if (renewed
                || nowSeconds > askedSeconds + Math.max(REPEAT_SECONDS, Claims.ROUND_TRIPS_APART * roundTripSeconds)) {
            asks.addAll(unheard);
            for (Neighbour other : near) {
                if (claims.awaits(other)
                        || ((renewed || nowSeconds > askedSeconds + REQUEST_SECONDS)
                                && mustYield(other, own.intent.request()))) {
                    asks.add(other.id);
                }
            }
        }
        owed.addAll(asks);
        Broadcast last = broadcast;
        boolean news = enter(claims.latest().middle())
                || last == null
                || !Objects.equals(rankOf(own), last.rank)
                || (renewed && isUnpredictable(claims.latest(), last, nowSeconds));
        boolean all = news || last == null || owed.size() > MOST_ADDRESSED || isDue(last, own, nowSeconds);
        return all || !owed.isEmpty() ? new Audience(all, news, new TreeSet<>(owed), asks) : null;
    }

    /** To fall behind its own prediction is safe, but would mislead those who steer round it. */
    private static boolean isDue(Broadcast last, Own own, double nowSeconds) {
        double seconds = nowSeconds - last.seconds;
        boolean moves = last.velocity.norm() > 0 || own.velocity.norm() > Neighbours.MOVING_SPEED;
        return seconds > (last.news ? REPEAT_SECONDS : moves ? Neighbours.PREDICTED_SECONDS : PARKED_SECONDS)
                || (seconds > REPEAT_SECONDS && hasTurretStrayed(last, own.turret, seconds))
                || (seconds > REPEAT_SECONDS
                        && last.region
                                        .origin()
                                        .plusScaled(seconds, last.velocity)
                                        .distanceTo(own.position)
                                > Margins.ACKNOWLEDGED_METRES);
    }

    /** Those who sight it by lidar find its turret by the announced place, and its centre by the announced offset. */
    private static boolean hasTurretStrayed(Broadcast last, Announcement.@Nullable Turret turret, double seconds) {
        return turret != null
                && last.turret != null
                && (last.turret.at().plusScaled(seconds, last.velocity).distanceTo(turret.at())
                                > LidarSight.PREDICTED_METRES / 2
                        || last.turret.offset().distanceTo(turret.offset()) > TURRET_OFFSET_METRES);
    }

    public void speak(
            Audience to, Own own, Claims claims, Surroundings surroundings, double nowSeconds, List<Message> outbox) {
        Triangle region = claims.latest();
        Map<String, Long> acks = new TreeMap<>();
        List<String> levels =
                new ArrayList<>(to.all ? List.of(requireNonNull(square).level()) : List.of());
        if (to.all && alertsOwed > 0) {
            alertsOwed--;
            levels.add(EVERYWHERE);
        }
        for (String listener : to.listeners) {
            Neighbours.Heard other = surroundings.heard(listener);
            if (other != null) {
                acks.put(listener, other.claim().seq());
            }
            if (!to.all || other == null || !isInEarshot(other, region, nowSeconds)) {
                levels.add("to_" + listener);
            }
        }

        Intent.WayRequest request = own.intent.request();
        var claim = new Announcement.Claim(
                claims.seq(),
                region.tip(),
                region.otherTip(),
                radiusMetres,
                own.intent.bound(),
                PackedMatrix.coarse(own.error.samples().get()),
                acks.isEmpty() ? null : acks,
                to.asks.isEmpty() ? null : to.asks,
                request == null ? null : request.way(),
                request == null ? null : request.rank());
        Vector velocity = own.velocity.rounded(2);
        for (String level : levels) {
            outbox.add(new Announcement(
                    id,
                    level,
                    Scalars.rounded(nowSeconds, 3),
                    region.origin(),
                    velocity,
                    Scalars.rounded(own.error.stdMetres(), 3),
                    request == null ? null : request.way().get(request.way().size() - 1),
                    claim,
                    to.all ? surroundings.unlisted().unlessEmpty() : null,
                    own.turret));
        }
        owed.clear();
        askedSeconds = to.asks.isEmpty() ? askedSeconds : nowSeconds;
        broadcast = to.all ? new Broadcast(region, velocity, nowSeconds, to.news, own.turret, rankOf(own)) : broadcast;
    }

    private static @Nullable String rankOf(Own own) {
        return own.intent.request() == null ? null : own.intent.request().rank();
    }

    private static boolean mustYield(Neighbour other, Intent.@Nullable WayRequest request) {
        return request != null
                && !other.standing
                && Triangle.metresToPath(request.way(), other.position.x(), other.position.y())
                        < other.keepMetres + Margins.UNANNOUNCED_METRES;
    }

    private static boolean isUnpredictable(Triangle region, Broadcast last, double nowSeconds) {
        Triangle predicted = last.region.extended(
                last.velocity.times(Math.min(Neighbours.PREDICTED_SECONDS, nowSeconds - last.seconds)));
        return predicted.metresToTips(region) > Margins.UNANNOUNCED_METRES;
    }

    /** True if that is another square. */
    private boolean enter(Vector point) {
        if (square != null && square.stillHolds(point, sideMetres)) {
            return false;
        }
        square = FloorSquare.of(point, sideMetres);
        filters = Stream.concat(Stream.of("to_" + id, EVERYWHERE), square.levelsAround())
                .map(level -> "robot/+/near/" + level)
                .collect(Collectors.toCollection(TreeSet::new));
        return true;
    }

    /** Both may be a little outside their squares. */
    private boolean isInEarshot(Neighbours.Heard other, Triangle own, double nowSeconds) {
        return new Neighbour(other, false, nowSeconds).predicted.middle().distanceTo(own.middle()) < 0.9 * sideMetres;
    }

    /** It no longer knows where it is, and must tell everyone when it does. */
    public void reset() {
        square = null;
        broadcast = null;
    }

    public Set<String> filters() {
        return filters;
    }
}
