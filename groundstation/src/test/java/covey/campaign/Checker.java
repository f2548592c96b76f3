package covey.campaign;

import covey.device.DriveCommand;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Lease;
import covey.message.Message;
import covey.message.Reply;
import covey.message.Telemetry;
import covey.robot.Robot;
import covey.room.Room;
import covey.score.RobotSnapshot;
import covey.world.World;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Watches one promise from outside the firmware, and throws when it is broken. */
interface Checker {
    /** A robot is about to be given these, at this time on its own clock. */
    default void heard(Robot robot, double ownSeconds, List<Message> inbox) {}

    default void stepped(Robot robot, double ownSeconds, Actor.Output output) {}

    default void drove(String robot, double ownSeconds, DriveCommand command) {}

    /** A life has begun or ended. */
    default void switched(Robot robot, boolean on) {}

    /** Twenty times a second. */
    default void watch(double nowSeconds) {}

    final class Violation extends Error {
        private static final long serialVersionUID = 1;

        Violation(String promise, String detail) {
            super(promise + ": " + detail, null, false, false);
        }
    }

    /** A robot may be misplaced by a mark's few degrees over some metres, or by its lens. Farther than this, it has located wrongly. */
    static void requireNotLost(RobotSnapshot robot) {
        if (robot.localizationError() > 1) {
            throw new Violation(
                    "lost",
                    robot.robot() + " believes that it has arrived, " + robot.localizationError()
                            + " m from where it is");
        }
    }

    /** The verdict is that the fleet has arrived. A robot may be far out only if it says that it may be. */
    static void requireAtItsPlace(RobotSnapshot robot) {
        double metres = robot.goal() == null ? 0 : robot.truth().position().distanceTo(robot.goal());
        Vector error = robot.truth().position().minus(robot.estimate().position());
        Matrix covariance = robot.estimate().covariance();
        // The 99.9% point of χ² with two degrees of freedom.
        if (metres > 0.25
                && (covariance == null || error.dot(covariance.inverse().times(error)) > 13.82)) {
            throw new Violation(
                    "verdict", "it is reached, and " + robot.robot() + " is " + metres + " m from its place");
        }
    }

    record NoTouch(Fleet fleet, World world) implements Checker {
        @Override
        public void watch(double nowSeconds) {
            Map<String, Room.Obstacle> discs = new HashMap<>();
            fleet.rules().room().obstacles().forEach(obstacle -> discs.put("obstacle " + discs.size(), obstacle));
            fleet.world().obstacles().forEach(thing -> discs.put("unlisted obstacle " + discs.size(), thing.shape()));
            world.landmarks()
                    .forEach((id, at) -> discs.put(
                            id,
                            new Room.Obstacle(
                                    List.of(at),
                                    fleet.rules().room().posts().get(id).diameterMetres() / 2)));
            for (RobotSpec robot : fleet.robots()) {
                Vector at = world.poseOf(robot.id(), nowSeconds).position();
                double radiusMetres = fleet.rulesOf(robot).chassis().diameterMetres() / 2;
                discs.forEach((id, disc) -> {
                    if (disc.corners().get(0).distanceTo(at) <= radiusMetres + disc.radiusMetres()) {
                        throw new Violation("touch", robot.id() + " and " + id);
                    }
                });
                discs.put(robot.id(), new Room.Obstacle(List.of(at), radiusMetres));
            }
        }
    }

    record StaysInside(Fleet fleet, World world) implements Checker {
        @Override
        public void watch(double nowSeconds) {
            for (RobotSpec robot : fleet.robots()) {
                if (fleet.rules()
                                .arena()
                                .clearanceMetres(
                                        world.poseOf(robot.id(), nowSeconds).position())
                        < fleet.rulesOf(robot).chassis().diameterMetres() / 2) {
                    throw new Violation("outside", robot.id());
                }
            }
        }
    }

    /** After every step, the wheels are halted unless a lease for this life, timed from the clock that it echoes, still runs. */
    final class NoMoveWithoutLease implements Checker {
        private static final double LEASE_SECONDS = 0.5;

        private final Map<String, Double> expiries = new HashMap<>();
        private final Set<String> driving = new HashSet<>();

        @Override
        public void heard(Robot robot, double ownSeconds, List<Message> inbox) {
            for (Message message : inbox) {
                if (message instanceof Lease lease && lease.boot().equals(robot.boot())) {
                    expiries.merge(robot.boot(), lease.timeSeconds() + LEASE_SECONDS, Math::max);
                }
            }
        }

        @Override
        public void drove(String robot, double ownSeconds, DriveCommand command) {
            if (command.equals(DriveCommand.HALT)) {
                driving.remove(robot);
            } else {
                driving.add(robot);
            }
        }

        @Override
        public void stepped(Robot robot, double ownSeconds, Actor.Output output) {
            if (driving.contains(robot.id())
                    && Math.max(ownSeconds, output.wakeSeconds()) > expiries.getOrDefault(robot.boot(), -1.0) + 1e-9) {
                throw new Violation("lease", robot.id() + " drives past its end");
            }
        }
    }

    final class NoNaN implements Checker {
        @Override
        public void stepped(Robot robot, double ownSeconds, Actor.Output output) {
            for (Message message : output.outbox()) {
                if (message instanceof Telemetry report
                        && (!Double.isFinite(report.estimate().position().norm()
                                        + report.estimate().headingRadians()
                                        + report.estimate().stdMetres())
                                || String.valueOf(report.reason()).matches("it failed.*|.*not a number"))) {
                    throw new Violation("NaN", robot.id() + " holds " + report.estimate() + ", " + report.reason());
                }
            }
        }

        @Override
        public void drove(String robot, double ownSeconds, DriveCommand command) {
            if (!Double.isFinite(DriveCommand.wheelsOf(command).leftDuty()
                    + DriveCommand.wheelsOf(command).rightDuty())) {
                throw new Violation("NaN", robot + " drives at " + command);
            }
        }
    }

    /** The states, each over its α, less the totals that are still owed. It is worked out from the messages alone, and re-based when a robot boots or dies. */
    final class SumIsKept implements Checker {
        private final Fleet fleet;
        private final Set<Robot> alive = new LinkedHashSet<>();
        private final Map<String, Vector> granted = new HashMap<>();
        private final Map<String, Vector> applied = new HashMap<>();
        private Vector base;
        private Reply offered;
        private long exchangesBefore;

        SumIsKept(Fleet fleet) {
            this.fleet = fleet;
        }

        @Override
        public void heard(Robot robot, double ownSeconds, List<Message> inbox) {
            offered = inbox.size() == 1 && inbox.get(0) instanceof Reply reply ? reply : null;
            exchangesBefore = robot.exchanges();
        }

        @Override
        public void stepped(Robot robot, double ownSeconds, Actor.Output output) {
            if (robot.exchanges() > exchangesBefore) {
                applied.put(
                        offered.boot() + "/" + offered.toBoot(),
                        offered.gossip().total());
            }
            for (Message message : output.outbox()) {
                if (message instanceof Reply reply) {
                    granted.put(
                            reply.boot() + "/" + reply.toBoot(), reply.gossip().total());
                }
            }
        }

        @Override
        public void switched(Robot robot, boolean on) {
            watch(0);
            alive.remove(robot);
            if (on) {
                alive.add(robot);
            }
            base = sum();
        }

        @Override
        public void watch(double nowSeconds) {
            if (base != null && sum().distanceTo(base) > 1e-9) {
                throw new Violation("invariant", "the sum is " + sum() + ", not " + base);
            }
        }

        private Vector sum() {
            return Stream.of(
                            alive.stream()
                                    .map(robot -> robot.estimate()
                                            .position()
                                            .times(1
                                                    / fleet.robot(robot.id())
                                                            .orElseThrow()
                                                            .alpha())),
                            granted.values().stream().map(total -> total.times(-1)),
                            applied.values().stream())
                    .flatMap(terms -> terms)
                    .reduce(Vector.zero(fleet.rules().dimension()), Vector::plus);
        }
    }
}
