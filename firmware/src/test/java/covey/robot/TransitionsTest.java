package covey.robot;

import static org.assertj.core.api.Assertions.assertThat;

import covey.message.Location;
import covey.message.Orders;
import covey.message.Stamp;
import covey.testing.Needs;
import covey.testing.TestOrders;
import java.io.IOException;
import java.nio.file.Files;
import java.util.BitSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TransitionsTest {
    private static final Mode DRIVING = new Mode.Driving(false);

    private static Orders orders(String run, String stop, String... cleared) {
        return TestOrders.of(new Stamp(1, 1), run, null, stop, cleared);
    }

    private static Conditions sound(Orders orders) {
        return unsure(orders, 0);
    }

    private static Conditions unsure(Orders orders, double share) {
        return new Conditions(
                orders, null, null, LeaseCheck.Permission.FULL, null, null, Location.LOCATED, false, share);
    }

    @Test
    void theManualHasTheTableThatTheCodeUses() throws IOException {
        assertThat(Files.readString(Needs.file("docs/developers/development.md", "it is part of the project")))
                .contains(Transitions.RULES.stream()
                        .map(rule -> "| " + rule.when() + " | " + rule.mode() + " |\n")
                        .collect(Collectors.joining()));
    }

    @Test
    void aRobotDrivesOnlyWhenNothingAtAllIsWrong() {
        for (int wrong = 0; wrong < 1 << 10; wrong++) {
            BitSet is = BitSet.valueOf(new long[] {wrong});
            Conditions now = new Conditions(
                    orders(is.get(0) ? null : "run", is.get(1) ? "stop" : null),
                    is.get(2) ? "button" : null,
                    is.get(3) ? "flat battery" : null,
                    is.get(4) ? LeaseCheck.Permission.EXPIRED : LeaseCheck.Permission.FULL,
                    is.get(5) ? "no encoders" : null,
                    is.get(6) ? "left motor is reversed" : null,
                    is.get(7) ? Location.LOCATING : Location.LOCATED,
                    is.get(8),
                    is.get(9) ? Double.NaN : 0);
            Mode next = Transitions.next(DRIVING, now);
            assertThat(next.equals(DRIVING)).as("%s", now).isEqualTo(wrong == 0);
            assertThat(next instanceof Mode.EmergencyStop).as("%s", now).isEqualTo(is.get(1) || is.get(2));
            assertThat(next.mayMove() && is.nextSetBit(0) >= 0 && is.nextSetBit(0) <= 6)
                    .as("%s", now)
                    .isFalse();
        }
    }

    @Test
    void aClearedStopLeavesTheRobotStillUntilAnotherRun() {
        Mode stopped = Transitions.next(DRIVING, sound(orders("one", "stop")));
        assertThat(Transitions.next(stopped, sound(orders("two", null)))).isInstanceOf(Mode.EmergencyStop.class);
        Mode cleared = Transitions.next(stopped, sound(orders("one", null, "stop")));
        assertThat(cleared).isInstanceOf(Mode.Faulted.class);
        assertThat(Transitions.next(cleared, sound(orders("two", null, "stop"))))
                .isEqualTo(DRIVING);
    }

    @Test
    void aStopThatOutlivedARebootHoldsWithoutAStation() {
        assertThat(Transitions.next(Transitions.atBoot("stop"), sound(null))).isInstanceOf(Mode.EmergencyStop.class);
    }

    @Test
    void anUncertainRobotGoesOnOnlyWellUnderTheLimit() {
        Orders run = orders("run", null);
        assertThat(Transitions.next(DRIVING, unsure(run, 0.9))).isEqualTo(DRIVING);
        Mode paused = Transitions.next(DRIVING, unsure(run, 1.1));
        assertThat(Transitions.next(paused, unsure(run, 0.9))).isEqualTo(paused).isInstanceOf(Mode.Uncertain.class);
        assertThat(Transitions.next(paused, unsure(run, 0.7))).isEqualTo(DRIVING);
    }
}
