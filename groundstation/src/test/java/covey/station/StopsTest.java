package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.device.Devices;
import covey.device.DriveCommand;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.message.Actor;
import covey.message.Message;
import covey.message.Orders;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.testing.RandomFleet;
import covey.testing.TestOrders;
import covey.trial.TrialSink;
import covey.world.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One robot on a long drive, and the ways in which its station stops it. */
class StopsTest {
    /** One control period, and a message each way. */
    private static final double SLACK_SECONDS = 0.061;

    private static final String FLEET =
            "task: formation\nmodel: romi\nestimator: fusion\nrobots: [{id: r1, start: [0, 0], goal: [90, 0]}]\n";

    @TempDir
    Path folder;

    private final VirtualNetwork network = new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 0);

    private final List<Message> heard = new ArrayList<>();
    private Fleet fleet;
    private Devices devices;
    private StationHandle handle;
    private double haltedSeconds;
    private int boots;

    private void switchOn() {
        fleet = RandomFleet.parse(FLEET);
        Devices sound = new World(fleet, 0).devicesOf("r1");
        devices = new Devices(
                "test",
                (now, command) -> {
                    haltedSeconds =
                            command.equals(DriveCommand.HALT) ? Math.min(haltedSeconds, now) : Double.POSITIVE_INFINITY;
                    sound.drive().command(now, command);
                },
                sound.odometer(),
                sound.heading(),
                sound.sight(),
                null,
                sound.battery(),
                null,
                List.of());
        handle = network.add(new Station(fleet, 100, TrialSink.NONE));
        network.add(
                "eavesdropper",
                (now, inbox) -> {
                    heard.addAll(inbox);
                    return new Actor.Output(
                            List.of(),
                            Double.POSITIVE_INFINITY,
                            Set.of("station/orders", "station/lease/+", "robot/+/state"));
                },
                null);
        boot();
        pass(0.5);
    }

    private void boot() {
        ControlLoop controlLoop = new ControlLoop(
                fleet.configOf(fleet.robots().get(0)),
                "boot" + boots++,
                0,
                devices,
                new StopLatch(folder.resolve("stop")));
        network.add("r1", controlLoop, controlLoop.presence().offline());
    }

    private void pass(double seconds) {
        network.runUntil(network.nowSeconds() + seconds, () -> false);
    }

    private <T> List<T> heard(Class<T> type) {
        return heard.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private void startDriving() {
        handle.command(Station::start);
        assertDrives();
    }

    private void assertDrives() {
        // One that has rebooted looks all round first.
        pass(boots > 1 ? 14.013 : 6.013);
        assertThat(haltedSeconds).isInfinite();
    }

    /** The wheels are commanded to zero in time, stay so for five seconds, and the robot says why. */
    private void assertStops(Runnable cause, double withinSeconds, RobotState state, String reason) {
        double deadline = network.nowSeconds() + withinSeconds;
        cause.run();
        pass(withinSeconds + 5);
        assertThat(haltedSeconds).isLessThanOrEqualTo(deadline);
        Telemetry report = heard(Telemetry.class).get(heard(Telemetry.class).size() - 1);
        assertThat(report.state()).isEqualTo(state);
        assertThat(report.reason()).contains(reason);
    }

    @Test
    void aRobotBootsDisarmedAndStopsWhenTold() {
        switchOn();
        assertStops(() -> {}, 0, RobotState.DISARMED, "waiting for a start");
        startDriving();
        Orders start = heard(Orders.class).get(heard(Orders.class).size() - 1);
        assertStops(() -> handle.command(Station::stop), 0.006, RobotState.DISARMED, "waiting for a start");
        assertStops(() -> network.publish(start), 0, RobotState.DISARMED, "waiting for a start");
        startDriving();
    }

    @Test
    void anEmergencyStopOutlivesRebootsUntilThatStopIsCleared() {
        switchOn();
        startDriving();
        assertStops(() -> handle.command(Station::stopInEmergency), 0.006, RobotState.EMERGENCY_STOP, "emergency stop");
        network.remove("");
        network.publish(TestOrders.of(new Stamp(200, 1), "run", null, null, "another stop"));
        assertStops(this::boot, 0, RobotState.EMERGENCY_STOP, "emergency stop");
        assertStops(
                () -> handle = network.add(new Station(fleet, 300, TrialSink.NONE)),
                0,
                RobotState.EMERGENCY_STOP,
                "emergency stop");
        assertThatThrownBy(() -> handle.command(Station::start)).isInstanceOf(RefusedException.class);
        assertStops(() -> handle.command(Station::clear), 0, RobotState.FAULT, "emergency");
        startDriving();
    }

    @Test
    void aDamagedLatchHoldsTheRobot() throws IOException {
        Files.writeString(folder.resolve("stop"), "cov");
        switchOn();
        assertStops(() -> {}, 0, RobotState.EMERGENCY_STOP, "is unreadable");
        handle.command(Station::clear);
        startDriving();
    }

    @Test
    void aRobotWhoseStationDiesStopsWithinItsLease() {
        switchOn();
        startDriving();
        assertStops(() -> network.remove(""), 0.5, RobotState.PAUSED, "lease has expired");
    }

    @Test
    void aRestartedStationIsObeyedThoughItsClockWentBack() {
        switchOn();
        startDriving();
        assertStops(
                () -> handle = network.add(new Station(fleet, 7, TrialSink.NONE)),
                SLACK_SECONDS,
                RobotState.DISARMED,
                "waiting for a start");
        startDriving();
    }

    @Test
    void twoBoardsWithOneNameRaiseAnAlarmAndLoseTheirLease() {
        switchOn();
        startDriving();
        ControlLoop twin = new ControlLoop(
                fleet.configOf(fleet.robots().get(0)), "twin", 1, new World(fleet, 1).devicesOf("r1"), new StopLatch());
        network.add("twin", twin, null);
        pass(1);
        assertThat(haltedSeconds).isFinite();
        assertThat(handle.read(Station::status).alarms())
                .anyMatch(alarm -> alarm.contains("Two boards call themselves r1"));
    }
}
