package covey.motion;

import static java.util.Objects.requireNonNull;

import covey.device.DriveCommand;
import covey.device.Motion;
import covey.device.Readings;
import covey.estimation.OwnLinks;
import covey.estimation.StampedScan;
import covey.estimation.StampedSighting;
import covey.estimation.tracks.Tracks;
import covey.fleet.Chassis;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Message;
import covey.message.Stamp;
import covey.message.UnlistedObstacles;
import covey.motion.base.Base;
import covey.motion.base.Stopping;
import covey.motion.base.Twist;
import covey.motion.guard.Announcer;
import covey.motion.guard.Claims;
import covey.motion.guard.Floor;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Guard;
import covey.motion.guard.PositionError;
import covey.motion.guard.Surroundings;
import covey.motion.guard.Triangle;
import covey.motion.looking.Lookout;
import covey.motion.route.ClaimPlanner;
import covey.motion.route.Navigator;
import covey.motion.route.Steering;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A planar robot's one way to its motors. Whatever wants to move gives a twist, the guard gives the nearest safe one, and the base takes that. */
public final class WheelPilot {
    public static final double PERIOD_SECONDS = 0.05;

    /** News waits for one period, unless steps keep failing. */
    private static final int MOST_WAITING = 4096;

    /** One degree. A finer aim would only make the wheels fidget. */
    private static final double IN_POSE_RADIANS = 0.0175;

    /** In rad/s. Slower than this, friction may hold the wheels. */
    private static final double LEAST_TURN_RATE = 0.15;

    private final Rules rules;
    private final boolean hasMark;
    private final Base base;
    private final Surroundings surroundings;
    private final Claims claims = new Claims();
    private final Announcer announcer;
    private final ClaimPlanner planner;
    private final Navigator navigator;
    private final Lookout lookout;
    private final Bump bump = new Bump();
    private final List<Announcement> unread = new ArrayList<>();
    private final List<List<StampedSighting>> frames = new ArrayList<>();
    private @Nullable StampedScan unreadScan;
    private Vector lidarMount = Vector.zero(2);
    private @Nullable String obstruction;

    private boolean inPose;
    private double steeredSeconds;
    private double claimedSeconds;

    public WheelPilot(RobotConfig config, Tracks tracks, OwnLinks links) {
        rules = config.rules();
        hasMark = config.prior().isMark();
        base = Base.of(config, PERIOD_SECONDS);
        surroundings = new Surroundings(config, tracks);
        announcer = new Announcer(config);
        planner = new ClaimPlanner(base.stopping());
        navigator = new Navigator(config);
        lookout = new Lookout(config, base.stopping(), tracks, links);
    }

    /** False if the announcement does not fit this fleet. It is read in the next period. */
    public boolean hear(Announcement announcement) {
        return announcement.isPlanar() && unread.size() < MOST_WAITING && unread.add(announcement);
    }

    public void see(List<StampedSighting> frame) {
        if (frames.size() < MOST_WAITING) {
            frames.add(frame);
        }
    }

    public void see(StampedScan scan) {
        unreadScan = scan;
        lidarMount = scan.mount();
    }

    /** A turret is the lidar's own housing. A robot that is seen whole is seen about its centre. */
    private Announcement.@Nullable Turret turretAt(Pose pose) {
        if (!rules.sensing().sightsByLidar()) {
            return null;
        }
        Chassis chassis = rules.chassis();
        Vector offset = chassis.showsOnlyTurret() ? pose.heading().rotate(lidarMount) : Vector.zero(2);
        return new Announcement.Turret(
                pose.position().plus(offset).rounded(3), offset.rounded(3), chassis.scanDiameterMetres());
    }

    /** Another robot is lost, and would be helped by being seen. */
    public void seek(String lostPeer, double nowSeconds) {
        lookout.seek(lostPeer, nowSeconds);
    }

    public DriveCommand steer(Manoeuvre manoeuvre, NavigationState where, List<Message> outbox) {
        double nowSeconds = where.nowSeconds();
        double seconds = Math.min(2 * PERIOD_SECONDS, nowSeconds - steeredSeconds);
        steeredSeconds = nowSeconds;
        inPose = false;
        // Silent encoders are not wheels that stand, which the speed loop would answer with full duty.
        Twist moving = base.measure(where.reckoned(), where.reckonedSeconds());

        var from = new Surroundings.Viewpoint(
                where.estimate().pose(), where.reckoned(), where.nearbyRobots().standing(), nowSeconds);
        PositionError error = new PositionError(
                requireNonNull(where.estimate().covariance()), where.roomTrusted(), where.errorSamples());
        takeNews(from, error, where);
        Pose touchedAt = bump.update(base, moving.speed(), from.pose(), seconds);
        if (touchedAt != null
                && where.located()
                && surroundings.noteTouch(
                        touchedAt, surroundings.freeSpace(from, error, where.landmarks()).neighbours)) {
            announcer.alert();
        }
        Guard guard = new Guard(base.stopping(), PERIOD_SECONDS, from.pose(), moving);
        if (manoeuvre instanceof Manoeuvre.Test test) {
            return test(test.twist(), guard, from, where.located() || hasMark);
        }
        if (!where.located()) {
            obstruction = null;
            Twist wanted =
                    manoeuvre instanceof Manoeuvre.Scan scan ? base.reachable(scan(scan, nowSeconds)) : Twist.STILL;
            return base.follow(guard.limit(wanted, Floor.NONE));
        }

        FreeSpace space = surroundings.freeSpace(from, error, where.landmarks());
        Double backing = manoeuvre instanceof Manoeuvre.Halt ? null : bump.speed();
        Vector velocity = backing == null
                ? route(manoeuvre, where, space, seconds)
                : from.pose().heading().direction().times(backing);
        // A claim is laid out along the way that the robot moves.
        Pose facing = backing != null && backing < 0 ? from.pose().turned(Math.PI) : from.pose();
        double speed = Math.max(0, backing != null && backing < 0 ? -moving.speed() : moving.speed());
        Triangle next = claims.isEmpty()
                ? Triangle.at(from.pose().position().rounded(3))
                : planner.next(
                        claims.latest(),
                        nowSeconds - claimedSeconds,
                        where.roundTripSeconds(),
                        facing,
                        speed,
                        velocity,
                        space);
        claimedSeconds = next != null && claims.claim(next, guard, nowSeconds) ? nowSeconds : claimedSeconds;
        List<String> strangers = surroundings.strangers(where.nearbyRobots().near(), from);
        Twist twist = guard.limit(
                backing == null
                        ? wanted(manoeuvre, velocity, where, space)
                        : backing == 0 ? Twist.STILL : base.reachable(new Twist(backing, 0)),
                (strangers.isEmpty() ? claims.granted(space.neighbours) : Floor.NONE)
                        .and(space.from(from.pose().position())));

        var own = new Announcer.Own(
                from.pose().position(),
                velocity.norm() == 0 ? velocity : facing.heading().direction().times(speed),
                error,
                navigator.intent(),
                turretAt(from.pose()));
        Announcer.Audience audience = announcer.audience(
                own,
                claims,
                space.neighbours,
                surroundings.unheard(strangers, from),
                where.roundTripSeconds(),
                nowSeconds);
        if (audience != null) {
            claims.advanceTo(own.position().rounded(3), guard, twist);
            announcer.speak(audience, own, claims, surroundings, nowSeconds, outbox);
        }
        obstruction = navigator.obstruction();
        return base.follow(twist);
    }

    private void takeNews(Surroundings.Viewpoint from, PositionError error, NavigationState where) {
        if (!where.located() && !claims.isEmpty()) {
            surroundings.forgetSightings();
            claims.clear();
            announcer.reset();
            navigator.rest();
        }
        for (Announcement said : unread) {
            boolean newcomer = !surroundings.hasHeard(said.robot());
            if (surroundings.hear(said, error, from.nowSeconds())) {
                announcer.hear(said, newcomer);
            }
        }
        for (List<StampedSighting> frame : frames) {
            surroundings.see(frame, from);
        }
        if (unreadScan != null) {
            surroundings.see(unreadScan, from);
            if (where.located()) {
                surroundings.remember(unreadScan, from, error, where.landmarks().values());
            }
            unreadScan = null;
        }
        unread.clear();
        frames.clear();
    }

    /** A slower twist would make the test mistake friction for a dead motor, so it asks for all or nothing. */
    private DriveCommand test(Twist twist, Guard guard, Surroundings.Viewpoint from, boolean inRoom) {
        Vector position = from.pose().position();
        FreeSpace spot = surroundings.spot(from, inRoom);
        boolean safe = twist.isStill() || guard.isSafe(twist, spot.from(position));
        obstruction = safe ? null : spot.nameOfNearest(position);
        return base.followOpenLoop(safe ? twist : Twist.STILL);
    }

    private Vector route(Manoeuvre manoeuvre, NavigationState where, FreeSpace space, double seconds) {
        if (manoeuvre instanceof Manoeuvre.Wait) {
            navigator.rest();
        }
        return manoeuvre instanceof Manoeuvre.Travel travel
                        && !lookout.mustStop(where.estimate(), space.neighbours, where.nowSeconds())
                ? navigator.velocity(
                        where.estimate().position(),
                        travel.destination(),
                        travel.controller(),
                        space,
                        seconds,
                        where.nowSeconds())
                : Vector.zero(2);
    }

    private Twist wanted(Manoeuvre manoeuvre, Vector velocity, NavigationState where, FreeSpace space) {
        if (manoeuvre instanceof Manoeuvre.Halt) {
            return Twist.STILL;
        }
        if (velocity.norm() > 0) {
            lookout.noteDriving();
            return base.reachable(
                    Steering.follow(velocity, where.estimate().pose().heading(), base.stopping()));
        }
        if (manoeuvre instanceof Manoeuvre.Travel travel
                && travel.heading() != null
                && travel.destination() != null
                && navigator.isParkedAt(travel.destination().after().apply(0))) {
            return turnTo(travel.heading(), where);
        }
        return base.reachable(
                manoeuvre instanceof Manoeuvre.Scan scan
                        ? scan(scan, where.nowSeconds())
                        : new Twist(
                                0,
                                lookout.turnRate(
                                        where.estimate(),
                                        manoeuvre instanceof Manoeuvre.Wait wait ? wait.place() : navigator.awaited(),
                                        () -> targets(where, space),
                                        where.nowSeconds())));
    }

    private Twist turnTo(Rotation heading, NavigationState where) {
        double offRadians = heading.minus(where.estimate().pose().heading()).radians();
        inPose = Math.abs(offRadians) < IN_POSE_RADIANS;
        double rate = Math.max(LEAST_TURN_RATE, Math.abs(Steering.turnRate(offRadians, base.stopping())));
        return inPose ? Twist.STILL : base.reachable(new Twist(0, Math.copySign(rate, offRadians)));
    }

    /** Whether it stands on its place, and faces the way that was asked. */
    public boolean isInPose() {
        return inPose;
    }

    private Twist scan(Manoeuvre.Scan scan, double nowSeconds) {
        return new Twist(0, (scan.clockwise() ? -1 : 1) * lookout.scanRate(nowSeconds));
    }

    private static Map<String, Vector> targets(NavigationState where, FreeSpace space) {
        Map<String, Vector> targets = new LinkedHashMap<>();
        where.landmarks().forEach((id, place) -> targets.put(id, place.position()));
        space.neighbours.forEach(other -> targets.put(other.id, other.position));
        return targets;
    }

    public Stopping stopping() {
        return base.stopping();
    }

    /** Takes out of the readings the distance that the wheels counted while the robot stood against something. */
    public Readings withoutUnmadeMotion(Readings readings) {
        Motion counted = readings.motion();
        double unmadeMetres = counted == null ? 0 : bump.takeUnmadeMetres();
        // A hull may have slid along what it pushed, so only half of the distance is surely false.
        return counted == null || unmadeMetres == 0
                ? readings
                : readings.withMotion(new Motion(
                        counted.pathMetres().minus(Vector.of(unmadeMetres, 0)),
                        counted.turnRadians(),
                        Math.abs(unmadeMetres) / 2));
    }

    public boolean isPushing() {
        return bump.isPushing();
    }

    /** What its lidar has shown that is not in the fleet file, nearest to this position first. */
    public List<Vector> remembered(Vector position) {
        return surroundings.remembered(position);
    }

    public UnlistedObstacles unlisted() {
        return surroundings.unlisted();
    }

    /** The operator's order. */
    public void forgetUnlisted(Stamp order) {
        surroundings.learn(new UnlistedObstacles(order, List.of()));
    }

    /** What leaves no room for a self-test, or has been in its way for ten seconds. */
    public @Nullable String obstruction() {
        return obstruction;
    }

    /** The topic filters for the announcements that it needs. */
    public Set<String> subscriptions() {
        return announcer.filters();
    }
}
