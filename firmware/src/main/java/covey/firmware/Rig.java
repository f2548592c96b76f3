package covey.firmware;

import static java.util.Objects.requireNonNullElse;

import covey.device.Devices;
import covey.device.DriveCommand;
import covey.fleet.Briefing;
import covey.message.Actor;
import covey.message.Message;
import covey.message.Presence;
import covey.message.Release;
import covey.robot.Decision;
import covey.robot.Robot;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A robot wired to its devices: read, step, drive. If anything throws, the motors stop first. */
public final class Rig implements Actor {
    private static final Logger LOG = LoggerFactory.getLogger(Rig.class);

    private final Robot robot;
    private final Devices devices;
    private final StopLatch latch;
    private double wakeSeconds = Double.NEGATIVE_INFINITY;
    private @Nullable String lastFailure;

    public Rig(Briefing briefing, String boot, long seed, Devices devices, StopLatch latch) {
        this.robot = new Robot(briefing, boot, seed, latch.read());
        this.devices = devices;
        this.latch = latch;
    }

    public Robot robot() {
        return robot;
    }

    public Presence presence() {
        return new Presence(robot.id(), robot.boot(), true, Release.VERSION, devices.kind());
    }

    @Override
    public Output step(double nowSeconds, List<Message> inbox) {
        Output output = decide(nowSeconds, inbox).output();
        wakeSeconds = output.wakeSeconds();
        for (Message message : inbox) {
            if (message instanceof Message.Connected) {
                return new Output(
                        Stream.concat(Stream.of(presence()), output.outbox().stream())
                                .toList(),
                        wakeSeconds,
                        output.subscriptions());
            }
        }
        return output;
    }

    private Decision decide(double nowSeconds, List<Message> inbox) {
        try {
            Decision decision = robot.step(
                    nowSeconds,
                    nowSeconds >= wakeSeconds ? devices.readAll(nowSeconds) : devices.readMotion(nowSeconds),
                    inbox);
            if (decision.drive() != null) {
                devices.drive().command(nowSeconds, decision.drive());
            }
            latch.keep(robot.latchedStop());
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
            attempt(() -> latch.keep(robot.latchedStop()));
            return decision;
        }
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
