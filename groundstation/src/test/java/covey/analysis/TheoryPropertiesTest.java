package covey.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.fleet.RobotSpec;
import covey.fleet.Task;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Request;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.slots.SlotEngine;
import covey.slots.SlotFleet;
import covey.station.Plan;
import covey.testing.RandomFleet;
import covey.trial.TrialSink;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random fleets, judged against the laws written out afresh as matrices. */
class TheoryPropertiesTest {
    private static Fleet fleet(long seed) {
        return RandomFleet.small(seed, seed % 4 == 0 ? Task.LOCALIZATION : Task.CONSENSUS);
    }

    @Property(tries = 300, seed = "1")
    void checkPassesJustThoseWhoseSecondMomentDecays(@ForAll long seed) {
        Fleet fleet = fleet(seed);
        Matrix map = secondMomentMap(fleet);
        for (int squaring = 0; squaring < 36 && map.timesTransposed(map).trace() < 1e100; squaring++) {
            map = map.times(map);
        }
        assertThat(Plan.check(fleet).verdict(0.01).converges())
                .isEqualTo(map.timesTransposed(map).trace() < 1e-6);
    }

    /** E[W⊗W], on the error. */
    private static Matrix secondMomentMap(Fleet fleet) {
        int d = fleet.rules().dimension();
        List<RobotSpec> robots = fleet.robots();
        int size = robots.size() * d;
        double inverseSteps =
                robots.stream().mapToDouble(robot -> 1 / robot.alpha()).sum();
        Matrix toError = Matrix.filled(
                size,
                size,
                (row, column) -> (row == column && !robots.get(row / d).beacon() ? 1 : 0)
                        - (!fleet.anchored() && row % d == column % d
                                ? 1 / robots.get(column / d).alpha() / inverseSteps
                                : 0));
        Matrix sum = Matrix.zero(size * size, size * size);
        for (RobotSpec robot : robots) {
            double wakes =
                    robot.wake() / robots.stream().mapToDouble(RobotSpec::wake).sum();
            List<Link> links = fleet.links().get(robot.id());
            sum = sum.plus(squared(toError).times(links.isEmpty() ? wakes : 0));
            for (Link link : links) {
                sum = sum.plus(
                        squared(update(fleet, robot, link).times(toError)).times(wakes * link.probability()));
            }
        }
        return sum;
    }

    private static Matrix update(Fleet fleet, RobotSpec initiator, Link link) {
        int d = fleet.rules().dimension();
        RobotSpec responder = fleet.robot(link.to()).orElseThrow();
        Vector bearing =
                responder.start().position().minus(initiator.start().position()).unit();
        Matrix weight =
                link.weight() != null ? link.weight() : Matrix.identity(d).minus(Matrix.outer(bearing, bearing));
        double theta =
                fleet.rules().leader() == null ? 1 : fleet.rules().gains().theta();
        Matrix update = Matrix.identity(fleet.robots().size() * d);
        for (RobotSpec robot : List.of(initiator, responder)) {
            int own = d * fleet.robots().indexOf(robot);
            int other = d * fleet.robots().indexOf(robot.equals(initiator) ? responder : initiator);
            Matrix toLeader = robot.leaderWeight() == null
                    ? Matrix.zero(d, d)
                    : robot.leaderWeight().times((1 - theta) * robot.alpha());
            update = update.withBlock(own, other, weight.times(theta * robot.alpha()))
                    .withBlock(
                            own,
                            own,
                            Matrix.identity(d)
                                    .minus(weight.times(theta * robot.alpha()))
                                    .minus(toLeader));
        }
        return update;
    }

    private static Matrix squared(Matrix w) {
        int n = w.rows();
        return Matrix.filled(n * n, n * n, (row, column) -> w.get(row / n, column / n) * w.get(row % n, column % n));
    }

    @Property(tries = 100, seed = "2")
    void fleetsThatPassConvergeInSimulation(@ForAll long seed) {
        Fleet fleet = fleet(seed);
        double rate = new Dynamics(Graph.of(fleet)).rate();
        long slots = rate < 1 ? (long) Math.ceil(40 / (1 - rate)) : 300_000;
        net.jqwik.api.Assume.that(Plan.check(fleet).verdict(0.01).converges() && slots < 2_000_000);
        assertThat(new SlotEngine(fleet, false, 0).relativeErrors(new long[] {slots}, seed)[0])
                .isLessThan(1e-4);
    }

    @Property(tries = 100, seed = "3", maxDiscardRatio = 20)
    void afterTheEpsilonTimeAtMostEpsilonOfRunsAreOutside(@ForAll long seed) {
        Fleet fleet = fleet(seed);
        Long slots = Plan.check(fleet).verdict(0.2).epsilonTime();
        net.jqwik.api.Assume.that(slots != null && slots < 3000);
        SlotEngine engine = new SlotEngine(fleet, false, 0);
        assertThat(IntStream.range(0, 100)
                        .filter(run -> engine.relativeErrors(new long[] {slots}, run)[0] >= 0.2)
                        .count())
                .isLessThanOrEqualTo(20);
    }

    @Property(tries = 40, seed = "4")
    void theFirmwareFollowsTheSlotsStepForStep(@ForAll long seed, @ForAll Task task) {
        Fleet fleet = RandomFleet.small(seed, task);
        Graph graph = Graph.of(fleet);
        SlotFleet slots = new SlotFleet(fleet, graph, Plan.ofFile(fleet).places());
        List<String> topics = graph.edges().stream()
                .map(edge -> "robot/" + edge.link().from() + "/request/"
                        + edge.link().to())
                .toList();
        VirtualNetwork network = new VirtualNetwork(NetworkConditions.CLEAR, seed);
        network.add(
                "eavesdropper",
                (now, inbox) -> {
                    inbox.stream()
                            .filter(Request.class::isInstance)
                            .forEach(request -> slots.exchange(topics.indexOf(request.topic()), 0));
                    return new Actor.Output(List.of(), Double.POSITIVE_INFINITY, Set.of("robot/+/request/+"));
                },
                null);
        Simulation simulation = new Simulation(fleet, network, seed, 1, TrialSink.NONE);
        for (int exchanges = 1; exchanges <= 30; exchanges++) {
            simulation.run(RunLength.ofExchanges(exchanges), () -> false);
            for (int robot = 0; robot < fleet.robots().size(); robot++) {
                Vector expected = slots.snapshots().get(robot).estimate().position();
                assertThat(simulation
                                .snapshots()
                                .get(robot)
                                .estimate()
                                .position()
                                .distanceTo(expected))
                        .isLessThan(1e-10 * (1 + expected.norm()));
            }
        }
    }
}
