package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.EstimatorKind;
import covey.fleet.RobotSpec;
import covey.fleet.Variant;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.RobotState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HomeTest {
    private static final String PAIR = """
        task: formation
        model: romi
        locating: false
        arena: {x: [-2, 2], y: [-2, 2]}
        robots:
          - {id: r1, start: [-0.8, 0], heading_deg: 10, estimate: [-1.1, 0], goal: [0.6, 0.3]}
          - {id: r2, start: [0.8, 0], heading_deg: 190, estimate: [1.1, 0], goal: [-0.6, -0.3]}
        """;

    private static VirtualFleet afterARun(String text) {
        VirtualFleet field = new VirtualFleet(text);
        field.handle.command(Station::start);
        field.pass(12);
        field.handle.command(Station::stop);
        field.pass(1);
        return field;
    }

    static Homing.Result sendHome(VirtualFleet field) {
        field.handle.command(Station::sendHome);
        assertThat(field.status().phase()).isEqualTo(Phase.HOMING);
        field.network.runUntil(
                field.network.nowSeconds() + 90, () -> field.handle.read(Station::phase) != Phase.HOMING);
        field.pass(0.5);
        assertThat(field.status().phase()).isEqualTo(Phase.IDLE);
        return field.status().home();
    }

    static Pose offsetOf(VirtualFleet field, RobotSpec robot) {
        return field.world.poseOf(robot.id(), field.network.nowSeconds()).relativeTo(robot.start());
    }

    @Test
    void robotsPassEachOtherAndStandInTheirStartPosesWhateverTheLawBelieves() {
        VirtualFleet field = afterARun(PAIR + "gains: {alpha: 0.000001}");
        assertThat(offsetOf(field, field.fleet.robots().get(0)).position().norm())
                .isGreaterThan(1);
        String verdict = field.verdict();

        assertThat(sendHome(field)).isEqualTo(new Homing.Result(true, "2 of 2 robots are home"));

        for (RobotSpec robot : field.fleet.robots()) {
            assertThat(offsetOf(field, robot).position().norm()).isLessThan(0.05);
            assertThat(Math.toDegrees(offsetOf(field, robot).heading().radians()))
                    .isBetween(-5.0, 5.0);
        }
        assertThat(field.world.touches().firsts()).isEmpty();
        assertThat(field.status().robots().get(0).estimate().position()).isEqualTo(Vector.of(-1.1, 0));
        assertThat(field.marks).as("the way home is no run").hasSize(2);
        assertThat(field.verdict()).isEqualTo(verdict);
    }

    @Test
    void aRobotThatIsHeldOrDiesEndsTheWayHomeAndIsNamed() {
        VirtualFleet field = afterARun(PAIR);
        field.handle.command(station -> station.motion().hold("r2", true));
        assertThat(sendHome(field))
                .isEqualTo(new Homing.Result(false, "r2 cannot get home, because it stands: the operator holds it"));

        field.frozen.add("r1");
        assertThat(sendHome(field).detail()).isEqualTo("r1 cannot get home, because it has gone silent");
    }

    @Test
    void aRobotWhoseStartIsTakenCannotGetHome() {
        VirtualFleet field = afterARun(PAIR.replace("goal: [-0.6, -0.3]", "goal: [-0.8, 0]"));
        field.frozen.add("r2");
        field.pass(3);

        assertThat(sendHome(field).detail()).startsWith("r1 cannot get home, because it is blocked by r2");
        assertThat(field.world.touches().firsts()).isEmpty();
    }

    @Test
    void theWayHomeAcceptsNoOtherMotionAndAStopEndsIt() {
        VirtualFleet field = afterARun(PAIR);
        field.handle.command(Station::sendHome);
        field.pass(1);
        assertThatThrownBy(() -> field.handle.command(Station::start)).hasMessageContaining("driving home");
        field.handle.command(Station::stop);
        field.pass(1);

        assertThat(field.status().home()).isNull();
        assertThat(field.status().robots()).allMatch(robot -> robot.state() == RobotState.DISARMED);
    }

    @ParameterizedTest
    @CsvSource({
        "gossip, GOSSIP, 0, true",
        "fusion, GOSSIP, 0, true",
        "gossip, GOSSIP, 1, false",
        "gossip, FUSION, 0, true"
    })
    void aVariantHoldsForOneRunWhichEndsByItself(String inFile, EstimatorKind varied, double loss, boolean corrected) {
        VirtualFleet field = new VirtualFleet(PAIR + "sensing: {field_of_view_deg: 360}\nestimator: " + inFile);
        field.handle.command(station -> station.vary(new Variant(varied, loss, null), 8));
        field.pass(0.5);
        field.handle.command(Station::start);
        field.pass(7.5);

        Status.RobotStatus robot = field.status().robots().get(0);
        assertThat(robot.navigation() != null).isEqualTo(varied == EstimatorKind.GOSSIP);
        // The estimate begins 0.3 m out.
        assertThat(robot.estimate().position().distanceTo(robot.position()))
                .isCloseTo(corrected ? 0 : 0.3, within(0.08));
        field.pass(1.5);
        assertThat(field.status().phase()).isEqualTo(Phase.IDLE);
        assertThat(field.status().robots().get(0).navigation() != null).isEqualTo(inFile.equals("gossip"));
    }
}
