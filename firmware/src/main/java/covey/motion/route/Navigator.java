package covey.motion.route;

import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Vector;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Intent;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the velocity that the controller wants into one that gets round things. */
public final class Navigator {
    /** It parks within the first and sets off again beyond the second, so that noise does not make it fidget. */
    private static final double ARRIVED_METRES = 0.012;

    private static final double DISPLACED_METRES = 0.04;
    private static final double STUCK_SECONDS = 1.5;
    private static final double BLOCKED_SECONDS = 10;

    /** A way that has grown by this much is a new one, round something that has turned up. */
    private static final double DETOUR_METRES = 0.5;

    /** A velocity within this of the way to the robot's place is taken to be meant for that place. */
    private static final double BOUND_COSINE = 0.95;

    private static final double LOOK_AHEAD_SECONDS = 1.5;

    /** Slower than this, wheels only fidget. */
    private static final double LEAST_SPEED = 0.01;

    /** A place that travels through an obstacle is awaited on the far side, if it comes out within this. */
    private static final int MOST_AHEAD_SECONDS = 60;

    private static final double SLOPE_SECONDS = 0.05;

    /** It stands while a walker is within the first of where it is about to be, and slows to get no nearer within the second. */
    private static final double WALKER_METRES = 0.3;

    private static final double WALKER_SECONDS = 1.5;

    /** It makes way briskly, whatever the fleet's own σ. */
    private static final double MAKING_WAY_SIGMA = 2.5;

    private final Rules rules;
    private final Router router;
    private final Passing passing = new Passing();
    private final RightOfWay rightOfWay;
    private final Progress toPlace = new Progress();
    private final Progress toTarget = new Progress();
    private Intent.@Nullable WayRequest wayRequest;
    private @Nullable String obstruction;
    private @Nullable Vector arrivedAt;
    private @Nullable Vector bound;
    private @Nullable Vector awaited;
    private double lastMetres;
    private double strayMetres;
    private boolean wasYielding;
    private boolean parked;
    private boolean wasParked;

    public Navigator(RobotConfig config) {
        rules = config.rules();
        router = new Router(rules.chassis().wallSpacingMetres());
        rightOfWay = new RightOfWay(config.id());
    }

    /** Zero where it is to stand. The controller is given the place that it should make for, and this much time has gone by since the last call. */
    public Vector velocity(
            Vector position,
            @Nullable Destination destination,
            Function<@Nullable Vector, Vector> controller,
            FreeSpace space,
            double seconds,
            double nowSeconds) {
        Vector free = unhindered(position, destination, controller, space, seconds, nowSeconds);
        double gapMetres = space.toWalkers(position.plusScaled(WALKER_METRES, free.unit()));
        double mostSpeed = Math.max(0, gapMetres - WALKER_METRES) / WALKER_SECONDS;
        return free.norm() <= mostSpeed
                ? free
                : mostSpeed < LEAST_SPEED ? Vector.zero(2) : free.unit().times(mostSpeed);
    }

    private Vector unhindered(
            Vector position,
            @Nullable Destination destination,
            Function<@Nullable Vector, Vector> controller,
            FreeSpace space,
            double seconds,
            double nowSeconds) {
        if (destination == null) {
            Vector wanted = controller.apply(null);
            return wanted.norm() < LEAST_SPEED
                    ? withoutGoal(position, space, seconds, nowSeconds)
                    : along(position, wanted, space);
        }
        strayMetres = destination.exact() ? 1.5 * ARRIVED_METRES : DISPLACED_METRES;
        Vector place = destination.after().apply(0);
        Vector placeVelocity =
                destination.after().apply(SLOPE_SECONDS).minus(place).times(1 / SLOPE_SECONDS);
        for (int ahead = 1; ahead <= MOST_AHEAD_SECONDS && space.toFixed(place) < 0; ahead++) {
            place = destination.afterTravelling().apply(ahead);
            placeVelocity = Vector.zero(2);
        }
        Vector law = controller.apply(place);
        return isBoundFor(place.minus(position), law)
                ? toPlace(position, place, placeVelocity, law, space, seconds, nowSeconds)
                : along(position, law, space);
    }

    /** Whether a velocity makes for the place at this offset, so that any way round may serve. */
    private static boolean isBoundFor(Vector offset, Vector velocity) {
        return velocity.norm() == 0
                ? offset.norm() < DISPLACED_METRES
                : velocity.unit().dot(offset.unit()) > BOUND_COSINE;
    }

    /** For a velocity that makes for no known place: the part of it that lies along the nearest free direction. */
    private Vector along(Vector position, Vector wanted, FreeSpace space) {
        rest();
        double speed = Math.min(rules.chassis().topSpeed(), wanted.norm());
        if (speed < LEAST_SPEED) {
            return Vector.zero(2);
        }
        Vector way = passing.choose(position, wanted.unit().times(LOOK_AHEAD_SECONDS * speed), speed, space);
        double share = way.dot(wanted.unit());
        if (share < 0.3) {
            return Vector.zero(2);
        }
        bound = position.plusScaled(LOOK_AHEAD_SECONDS * speed * share, way).rounded(2);
        return way.times(speed * share);
    }

    /** It stands, and makes way for whoever asks. */
    private Vector withoutGoal(Vector position, FreeSpace space, double seconds, double nowSeconds) {
        forgetJourney();
        List<Vector> aside = rightOfWay.wayAside(position, null, space, seconds, nowSeconds);
        return aside == null ? Vector.zero(2) : makeWay(aside, space, seconds);
    }

    private Vector toPlace(
            Vector position,
            Vector place,
            Vector placeVelocity,
            Vector law,
            FreeSpace space,
            double seconds,
            double nowSeconds) {
        double metres = position.distanceTo(place);
        // A place just inside a margin is as good as reached at the margin's edge.
        double slackMetres =
                metres < 2 * DISPLACED_METRES && !space.admits(place.x(), place.y(), position) ? DISPLACED_METRES : 0;
        parked = placeVelocity.norm() == 0 && metres < slackMetres + (parked ? strayMetres : ARRIVED_METRES);
        noteArrival(place);
        FreeSpace usable = toTarget.stalledSeconds() > STUCK_SECONDS ? space.withStillRobotsParked() : space;
        List<Vector> way = parked ? List.of(position, place) : router.way(position, place, usable, nowSeconds);
        Hindrance hindrance = parked ? null : Hindrance.on(way, router.isOpen(), space);
        boolean stands = parked || (hindrance != null && hindrance.isReached());
        List<Vector> aside = rightOfWay.wayAside(position, stands ? null : way, space, seconds, nowSeconds);
        watch(way, hindrance, space, seconds);
        bound = null;
        wayRequest = null;
        awaited = stands && aside == null && hindrance != null && hindrance.mayGo() ? hindrance.at() : null;
        if (aside != null) {
            return makeWay(aside, space, seconds);
        }
        if (stands) {
            return Vector.zero(2);
        }
        wayRequest = rightOfWay.wayRequest(way, toTarget.stalledSeconds(), space, seconds);
        return follow(way, law.plus(placeVelocity), placeVelocity.norm(), usable);
    }

    private void noteArrival(Vector place) {
        if (arrivedAt != null && arrivedAt.distanceTo(place) > DETOUR_METRES) {
            arrivedAt = null;
            rightOfWay.beginJourney();
        }
        if (parked && !wasParked) {
            rightOfWay.endTurn();
        }
        arrivedAt = parked ? place : arrivedAt;
        wasParked = parked;
    }

    private Vector makeWay(List<Vector> way, FreeSpace space, double seconds) {
        Vector left = way.get(way.size() - 1).minus(way.get(0));
        wayRequest = rightOfWay.wayRequest(way, 0, space, seconds);
        return Router.lengthMetres(way) < 2 * ARRIVED_METRES
                ? Vector.zero(2)
                : follow(way, left.times(MAKING_WAY_SIGMA), 0, space);
    }

    /** Along a straight way it drives as is wanted, and aims at least this far ahead. */
    private Vector follow(List<Vector> way, Vector wanted, double leastAimMetres, FreeSpace space) {
        Vector position = way.get(0);
        double metres = Router.lengthMetres(way);
        Vector aim = way.size() == 2
                ? position.plusScaled(Math.max(metres, leastAimMetres), wanted.unit())
                : Router.aim(way, space);
        bound = aim.rounded(2);
        double speed =
                Math.min(rules.chassis().topSpeed(), way.size() == 2 ? wanted.norm() : Math.max(wanted.norm(), metres));
        return speed == 0 || aim.equals(position)
                ? Vector.zero(2)
                : passing.choose(position, aim.minus(position), speed, space).times(speed);
    }

    private void watch(List<Vector> way, @Nullable Hindrance hindrance, FreeSpace space, double seconds) {
        double leftMetres = Router.lengthMetres(way);
        Vector place = way.get(way.size() - 1);
        String yieldsTo = rightOfWay.yieldsTo();
        boolean yielding = yieldsTo != null;
        if ((leftMetres > lastMetres + DETOUR_METRES && hindrance == null) || (wasYielding && !yielding)) {
            toTarget.reset();
            toPlace.setBack(leftMetres);
        }
        lastMetres = leftMetres;
        wasYielding = yielding;
        toTarget.update(way.get(0), place, leftMetres, yielding ? 0 : seconds);
        toPlace.update(
                way.get(0),
                place,
                yielding ? Double.MAX_VALUE : leftMetres,
                yielding && arrivedAt != null ? 0 : seconds);
        if (toPlace.stalledSeconds() < BLOCKED_SECONDS) {
            obstruction = null;
        } else if (obstruction == null) {
            obstruction = hindrance != null && hindrance.isReached()
                    ? hindrance.name(space)
                    : yieldsTo != null ? yieldsTo : Hindrance.nameOfNext(way, space);
        }
    }

    /** It has no journey, or may not make it. */
    public void rest() {
        rightOfWay.rest();
        forgetJourney();
    }

    private void forgetJourney() {
        awaited = null;
        bound = null;
        wayRequest = null;
        obstruction = null;
        toPlace.reset();
        toTarget.reset();
    }

    public Intent intent() {
        return new Intent(bound, wayRequest);
    }

    /** What it waits to see taken away. */
    @Nullable
    public Vector awaited() {
        return awaited;
    }

    @Nullable
    public String obstruction() {
        return obstruction;
    }

    /** Whether it has parked on this place, and not aside from it for another robot. */
    public boolean isParkedAt(Vector place) {
        return parked && !wasYielding && place.equals(arrivedAt);
    }
}
