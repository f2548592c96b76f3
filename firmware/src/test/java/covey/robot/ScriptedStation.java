package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.device.Devices;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Route;
import covey.message.Actor;
import covey.message.Goal;
import covey.message.Lease;
import covey.message.Message;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.testing.TestOrders;
import covey.usercode.UserCode;
import java.util.ArrayList;
import java.util.List;

/** Steps one robot at the times that it asks for, gives it orders, and answers its reports with leases. */
final class ScriptedStation {
    private final ControlLoop controlLoop;
    private final List<Message> inbox = new ArrayList<>();
    private double nowSeconds;
    private double wakeSeconds;
    private long stamps;
    private boolean leases;
    private Telemetry report;
    private Telemetry.Health health;

    ScriptedStation(Fleet fleet, Devices devices) {
        RobotSpec robot = fleet.robots().get(0);
        controlLoop = new ControlLoop(fleet.configOf(robot), "boot", 0, devices, new StopLatch());
        controlLoop.run(fleet.configOf(robot), new UserCode(false));
        send(TestOrders.of(new Stamp(1, ++stamps), null, null, null));
        send(new Goal(robot.id(), new Stamp(1, ++stamps), Route.staying(robot.goal())));
    }

    void start(boolean selfTest) {
        leases = true;
        send(TestOrders.of(new Stamp(1, ++stamps), "run " + stamps, selfTest ? true : null, null));
    }

    void withholdLeases() {
        leases = false;
    }

    void send(Message message) {
        inbox.add(message);
    }

    void pass(double seconds) {
        double endSeconds = nowSeconds + seconds;
        while (!inbox.isEmpty() || wakeSeconds <= endSeconds) {
            nowSeconds = inbox.isEmpty() ? wakeSeconds : nowSeconds;
            List<Message> arrived = List.copyOf(inbox);
            inbox.clear();
            Actor.Output output = controlLoop.step(nowSeconds, arrived);
            wakeSeconds = output.wakeSeconds();
            output.outbox().forEach(this::hear);
        }
        nowSeconds = endSeconds;
    }

    private void hear(Message message) {
        if (message instanceof Telemetry heard) {
            report = heard;
            health = requireNonNullElse(heard.health(), health);
            if (leases) {
                send(new Lease(
                        heard.robot(), heard.boot(), heard.timeSeconds(), null, 0, null, null, null, null, null, null));
            }
        }
    }

    double nowSeconds() {
        return nowSeconds;
    }

    Telemetry report() {
        return report;
    }

    Telemetry.Health health() {
        return health;
    }
}
