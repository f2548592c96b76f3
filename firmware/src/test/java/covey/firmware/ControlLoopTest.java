package covey.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import covey.device.Devices;
import covey.device.DriveCommand;
import covey.device.Panel;
import covey.fleet.Fleet;
import covey.message.Lease;
import covey.message.Message;
import covey.message.Orders;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.testing.RandomFleet;
import covey.testing.TestOrders;
import covey.world.World;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the control loop does about a stop before the robot has a say. */
class ControlLoopTest {
    private final List<String> calls = new ArrayList<>();
    private ControlLoop controlLoop;
    private double seconds;
    private boolean tapped;
    private boolean odometerFails;
    private boolean probeFails;

    @BeforeEach
    void drive() {
        Fleet fleet = RandomFleet.parse("task: formation\nmodel: romi\nrobots: [{id: r1, start: [0, 0]}]");
        Devices sound = new World(fleet, 0).devicesOf("r1");
        Panel panel = new Panel() {
            @Override
            public boolean stopPressed() {
                boolean was = tapped;
                tapped = false;
                return was;
            }

            @Override
            public void show(double nowSeconds, RobotState state) {}
        };
        Devices devices = new Devices(
                "test",
                (now, command) -> calls.add(command.equals(DriveCommand.HALT) ? "halt" : "drive"),
                now -> {
                    calls.add("read");
                    failIf(odometerFails);
                    return sound.odometer().read(now);
                },
                sound.heading(),
                sound.sight(),
                null,
                null,
                panel,
                List.of(() -> {
                    failIf(probeFails);
                    return null;
                }));
        controlLoop = new ControlLoop(fleet.configOf(fleet.robots().get(0)), "boot", 0, devices, new StopLatch());
        step(0.05, orders(2, "run", null), new Lease("r1", "boot", 0, null, 0, null, null, null, null, null, null));
        step(0.05);
        assertThat(controlLoop.robot().state()).isEqualTo(RobotState.RUNNING);
        calls.clear();
    }

    private static void failIf(boolean fails) {
        if (fails) {
            throw new IllegalStateException("the bus has failed");
        }
    }

    private static Orders orders(int number, String run, String stop) {
        return TestOrders.of(new Stamp(1, number), run, null, stop);
    }

    private void step(double afterSeconds, Message... inbox) {
        seconds += afterSeconds;
        controlLoop.step(seconds, List.of(inbox));
    }

    @Test
    void aStopReachesTheMotorsBeforeAnyDeviceIsRead() {
        step(0.001, orders(3, null, "stop"));
        assertThat(calls).startsWith("halt");
    }

    @Test
    void anOldStopDoesNotJoltTheMotors() {
        step(0.001, orders(1, null, null));
        assertThat(calls).as("between ticks, no device is read either").isEmpty();
    }

    @Test
    void aTapIsKeptThroughAStepThatFails() {
        tapped = true;
        probeFails = true;
        step(0.06);
        probeFails = false;
        step(0.06);
        assertThat(controlLoop.robot().latchedStop()).startsWith("button-r1");
    }

    @Test
    void aTapCountsThoughADeviceKeepsFailing() {
        odometerFails = true;
        step(0.06);
        tapped = true;
        step(0.06);
        step(0.06);
        assertThat(controlLoop.robot().latchedStop()).startsWith("button-r1");
    }

    @Test
    void aTapIsTakenAtTheNextStepOfAnyKind() {
        tapped = true;
        step(0);
        assertThat(calls).startsWith("halt");
        assertThat(controlLoop.robot().state()).isEqualTo(RobotState.EMERGENCY_STOP);
    }
}
