package covey.firmware;

import static java.util.Objects.requireNonNullElse;

import covey.device.Devices;
import covey.device.DriveCommand;
import covey.device.Readings;
import covey.fleet.RobotConfig;
import covey.message.Actor;
import covey.message.Message;
import covey.message.Orders;
import covey.message.Presence;
import covey.message.Release;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.robot.Assembly;
import covey.robot.Decision;
import covey.robot.Robot;
import covey.usercode.UserCode;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The control loop's step: read the devices, step the robot, drive the motors. For a stop, and if anything throws, the
 * motors halt first.
 */
public final class ControlLoop implements Actor {
    private static final Logger LOG = LoggerFactory.getLogger(ControlLoop.class);

    /** A step for the button reads nothing else, so that no failing device can keep it from the robot. */
    private static final Readings BUTTON_ALONE = new Readings(null, null, null, null, null, true, null);

    private static final double ANNOUNCING_SECONDS = 2;

    private final Robot robot;
    private final Devices devices;
    private final StopLatch latch;
    private boolean hasRun;
    private double announcedSeconds;
    private @Nullable Stamp ordersStamp;

    /** A tap is reported only once, so it is kept here until the robot has latched a stop. */
    private boolean pressed;

    private final Recorder recorder;
    private final @Nullable Installation installation;

    private @Nullable String lastFailure;
    private @Nullable String logFault;
    private @Nullable CodeHosts code;
    private @Nullable String codeFault;

    public ControlLoop(RobotConfig config, String boot, long seed, Devices devices, StopLatch latch) {
        this(
                Assembly.robot(
                        config, new Assembly.Boot(boot, seed, latch.read(), latch.hasDriven(), latch.wasScanning())),
                devices,
                latch,
                Recorder.NONE,
                null);
    }

    ControlLoop(Robot robot, Devices devices, StopLatch latch, Recorder recorder, @Nullable Installation installation) {
        this.robot = robot;
        this.devices = devices;
        this.latch = latch;
        this.recorder = recorder;
        this.installation = installation;
    }

    /** Has the robot's own controller and rule run, where it has them. */
    public void run(RobotConfig config, UserCode userCode) {
        code = new CodeHosts(robot, config, userCode, installation == null ? null : installation.credentials());
        codeFault = code.fault();
    }

    public Robot robot() {
        return robot;
    }

    public Presence presence() {
        return new Presence(
                robot.id(),
                robot.boot(),
                true,
                Release.VERSION,
                devices.kind(),
                installation == null ? null : installation.fleetDigest(),
                logFault,
                installation == null ? null : installation.safetyDigest(),
                (installation != null && installation.powersOff()) ? true : null,
                codeFault);
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        Output output = decide(nowSeconds, inbox).output();

        String fault = code == null ? null : code.fault();
        boolean announces = !Objects.equals(logFault, recorder.trouble()) || !Objects.equals(codeFault, fault);
        // The station grants no lease until it has the presence, which a broker can lose.
        announces |= robot.isFleetRunning() && !robot.mayMove() && nowSeconds > announcedSeconds + ANNOUNCING_SECONDS;
        codeFault = fault;
        logFault = recorder.trouble();
        for (Message message : inbox) {
            announces |= message instanceof Message.Connected;
        }
        announcedSeconds = announces ? nowSeconds : announcedSeconds;
        return announces
                ? new Output(
                        Stream.concat(Stream.of(presence()), output.outbox().stream())
                                .toList(),
                        output.wakeSeconds(),
                        output.subscriptions())
                : output;
    }

    private Decision decide(double nowSeconds, List<Message> inbox) {
        try {
            pressed |= devices.panel() != null && devices.panel().stopPressed();
            Orders orders = newestOrders(inbox);
            if (((orders != null && orders.stopsTheFleet()) || pressed) && robot.mayMove()) {
                halt(nowSeconds);
            }
            if (orders != null && code != null) {
                code.follow(orders.variant());
            }
            Decision decision = stepAndRecord(nowSeconds, read(nowSeconds), inbox);
            pressed &= robot.latchedStop() == null;
            if (decision.drive() != null) {
                devices.drive().command(nowSeconds, decision.drive());
            }
            if (robot.state() == RobotState.RUNNING) {
                latch.noteDriving();
                hasRun = true;
            }
            if (hasRun) {
                latch.noteScanning(robot.isScanning());
            }
            latch.keep(robot.latchedStop());
            showState(nowSeconds);
            return decision;
        } catch (RuntimeException e) {
            halt(nowSeconds);
            String cause = "it failed: "
                    + requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
            if (!cause.equals(lastFailure)) {
                LOG.error("{} has halted", robot.id(), e);
            }
            lastFailure = cause;
            Decision decision = robot.fail(nowSeconds, cause, inbox);
            recorder.record(new Recorder.Step(nowSeconds, null, cause, inbox, decision));
            attempt(() -> latch.keep(robot.latchedStop()));
            attempt(() -> showState(nowSeconds));
            return decision;
        }
    }

    /** Null unless the newest orders so far are among these. */
    private @Nullable Orders newestOrders(List<Message> inbox) {
        Orders newest = null;
        for (Message message : inbox) {
            if (message instanceof Orders orders && orders.stamp().isAfter(ordersStamp)) {
                ordersStamp = orders.stamp();
                newest = orders;
            }
        }
        return newest;
    }

    private Readings read(double nowSeconds) {
        if (pressed && robot.latchedStop() == null) {
            return BUTTON_ALONE;
        }
        Readings readings = switch (robot.sensorsFor(nowSeconds)) {
            case ALL -> devices.readAll(nowSeconds);
            case MOTION -> devices.readMotion(nowSeconds);
            case NONE -> Readings.NONE;
        };
        pressed |= readings.stopPressed();
        return readings;
    }

    private Decision stepAndRecord(double nowSeconds, Readings readings, List<Message> inbox) {
        Decision decision = null;

        try {
            decision = robot.step(nowSeconds, readings, inbox);
            return decision;
        } finally {
            recorder.record(new Recorder.Step(
                    nowSeconds,
                    readings,
                    null,
                    inbox,
                    decision,
                    code == null ? null : code.takeControlled(),
                    code == null ? null : code.takeRuled()));
        }
    }

    private void showState(double nowSeconds) {
        if (devices.panel() != null && robot.isBlinking(nowSeconds)) {
            devices.panel().blink(nowSeconds);
        } else if (devices.panel() != null) {
            devices.panel().show(nowSeconds, robot.state());
        }
    }

    boolean hasFailed() {
        return lastFailure != null;
    }

    public void halt(double nowSeconds) {
        attempt(() -> devices.drive().command(nowSeconds, DriveCommand.HALT));
    }

    /** For the last things to try when something has already failed. The base's own time-out stands behind them. */
    private static void attempt(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException e) {
            LOG.debug("a second failure", e);
        }
    }
}
