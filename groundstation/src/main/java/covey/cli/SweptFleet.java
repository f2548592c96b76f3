package covey.cli;

import covey.message.RobotState;
import covey.station.Homing;
import covey.station.Phase;
import covey.station.Preflight;
import covey.station.RefusedException;
import covey.station.Status;
import covey.web.SweepCall;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A station's robots, as a sweep commands them. Whatever must end the sweep is thrown, with its reason. */
final class SweptFleet implements AutoCloseable {
    private static final long POLL_NANOS = 200_000_000;

    /** A board needs a while to come up, or to import what a Python rule uses. */
    private static final long READY_PATIENCE_NANOS = 60_000_000_000L;

    /** These items of preflight can fail for a moment, and pass by themselves. */
    private static final Set<String> PASSING = Set.of("Code", "Links", "Presence", "Sensors");

    private final StationClient station;
    private final String id;
    private final String fleetDigest;
    private final long beganMillis;
    private final BooleanSupplier interrupted;
    private Status.Sweep progress;
    private long calledNanos;
    private boolean moving;
    private boolean gathered;

    /** Throws unless the station runs this fleet, and is idle. */
    SweptFleet(
            StationClient station, String id, String fleetDigest, Status.Sweep progress, BooleanSupplier interrupted) {
        this.station = station;
        this.id = id;
        this.fleetDigest = fleetDigest;
        this.progress = progress;
        this.interrupted = interrupted;
        beganMillis = station.clockMillis();
        call("begin", null);
    }

    void show(Status.Sweep latest) {
        progress = latest;
    }

    /** Gives the status once all are home, and the fleet is stopped. */
    Status goHome() {
        if (!gathered) {
            await("watch", null, status -> status.robots().stream().allMatch(Status.RobotStatus::present));
            gathered = true;
        }
        moving = true;
        Status status = await("home", null, each -> each.phase() == Phase.HOMING);
        while (status.phase() == Phase.HOMING) {
            status = watch();
        }
        moving = false;
        Homing.Result result = status.home();
        if (result == null || !result.arrived()) {
            throw new RefusedException(
                    result == null ? "The robots were stopped on their way home." : result.detail() + ".");
        }
        return status;
    }

    /** Returns when the station has ended the run, and closed its log. */
    void run(SweepCall.Trial trial) {
        requireSound(call("trial", trial));
        moving = true;
        Status status = await("start", trial, each -> each.phase() == Phase.RUNNING);
        while (trial.name().equals(status.trial())) {
            for (Status.RobotStatus robot : status.robots()) {
                if (robot.state() == RobotState.FAULT) {
                    throw new RefusedException(robot.id() + " has stopped because " + robot.reason() + ".");
                }
            }
            status = watch();
        }
        moving = false;
        call("close", null);
    }

    /** Repeats a step until it has had its effect. */
    private Status await(String step, SweepCall.@Nullable Trial trial, Predicate<Status> done) {
        long startNanos = System.nanoTime();
        for (Status status = requireSound(call(step, trial)); ; status = requireSound(call(step, trial))) {
            if (done.test(status)) {
                return status;
            }
            boolean late = System.nanoTime() - startNanos > READY_PATIENCE_NANOS;
            for (Preflight.Item item : status.preflight()) {
                if (item.level() == Preflight.Level.FAILURE && (late || !PASSING.contains(item.name()))) {
                    throw new RefusedException("Preflight fails. " + item.name() + ": " + item.detail() + ".");
                }
            }
            if (late) {
                throw new RefusedException("These robots do not answer: " + absent(status) + ".");
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private Status watch() {
        LockSupport.parkNanos(POLL_NANOS);
        return requireSound(call("watch", null));
    }

    /** Keeps the fleet for this sweep during other work. Any thread may call it, as often as it likes. */
    synchronized void keepAlive() {
        if (System.nanoTime() - calledNanos > 5 * POLL_NANOS) {
            try {
                call("watch", null);
            } catch (RefusedException e) {
                LoggerFactory.getLogger(SweptFleet.class).debug("the next step will say so", e);
            }
        }
    }

    private Status requireSound(Status status) {
        if (status.emergencyStop()) {
            throw new RefusedException("An emergency stop was called.");
        }
        if (interrupted.getAsBoolean()) {
            throw new RefusedException("The sweep was interrupted.");
        }
        if (gathered && !absent(status).isEmpty()) {
            throw new RefusedException("These robots have gone silent: " + absent(status) + ".");
        }
        return status;
    }

    private static String absent(Status status) {
        return status.robots().stream()
                .filter(robot -> !robot.present())
                .map(Status.RobotStatus::id)
                .collect(Collectors.joining(", "));
    }

    private synchronized Status call(String step, SweepCall.@Nullable Trial trial) {
        calledNanos = System.nanoTime();
        return StationClient.parse(
                station.postAtOnce("sweep/" + step, new SweepCall(id, beganMillis, fleetDigest, progress, trial)),
                Status.class);
    }

    /** Stops whatever this sweep has set moving, and gives the fleet back. */
    @Override
    public void close() {
        try {
            if (moving) {
                station.post("stop", Map.of());
            } else {
                call("end", null);
            }
        } catch (RefusedException e) {
            LoggerFactory.getLogger(SweptFleet.class)
                    .debug("without a station, the robots stop as their leases end", e);
        }
    }
}
