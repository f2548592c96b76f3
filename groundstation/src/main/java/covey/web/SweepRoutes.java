package covey.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import covey.input.BadInputException;
import covey.message.Json;
import covey.station.Phase;
import covey.station.Preflight;
import covey.station.RefusedException;
import covey.station.Station;
import covey.station.Status;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The steps by which a sweep commands the fleet. While it keeps calling, others may only stop, hold, blink and write notes. */
final class SweepRoutes {
    private static final long LAPSE_NANOS = 10_000_000_000L;
    private static final Pattern ALWAYS_OFFERED = Pattern.compile("/api/(sweep/.*|robots/[^/]+/(blink|release))/?");

    private record Claim(SweepCall call, long heardNanos) {}

    private final StationService host;
    private final CommandExpiry expiry;
    private final Supplier<Status> status;
    private volatile @Nullable Claim claim;

    SweepRoutes(StationService host, CommandExpiry expiry, Supplier<Status> status) {
        this.host = host;
        this.expiry = expiry;
        this.status = status;
    }

    void addTo(RoutesConfig routes) {
        routes.post("/api/sweep/{step}", context -> {
            step(context.pathParam("step"), read(context));
            StationServer.send(context, status.get());
        });
    }

    private static SweepCall read(Context context) {
        try {
            return Json.MAPPER.readValue(context.body(), SweepCall.class);
        } catch (JsonProcessingException e) {
            throw new BadInputException("This route is for 'covey sweep' of the station's own release.");
        }
    }

    private synchronized void step(String step, SweepCall call) {
        Claim earlier = current();
        if (earlier != null && !earlier.call.id().equals(call.id())) {
            throw new RefusedException("Another sweep has the fleet. Wait for it, or stop the fleet.");
        }
        requireNoStop(call);
        if (step.equals("begin")) {
            host.handle().read(Station::phase).require(Phase.Command.HOME);
        }
        if (step.equals("begin") || step.equals("trial")) {
            requireSameFleet(call);
        }
        claim = new Claim(call, System.nanoTime());
        switch (step) {
            case "begin", "watch" -> {}
            case "home" -> {
                host.endVariedTrial();
                commandIfReady(call, Station::sendHome);
            }
            case "trial" -> host.beginVariedTrial(trialOf(call));
            case "start" -> {
                if (!trialOf(call).name().equals(host.trial())) {
                    throw new RefusedException("The fleet file was changed during the sweep.");
                }
                commandIfReady(call, Station::start);
            }
            case "close" -> host.endVariedTrial();
            case "end" -> {
                claim = null;
                host.endVariedTrial();
            }
            default -> throw new NotFoundResponse("A sweep has no such step.");
        }
    }

    private void requireSameFleet(SweepCall call) {
        host.takeFileEdits();
        if (!call.fleetDigest().equals(host.fleet().digest())) {
            throw new RefusedException(
                    "The station runs another fleet file than the sweep, or one of the fleet's files has changed.");
        }
    }

    private static SweepCall.Trial trialOf(SweepCall call) {
        if (call.trial() == null) {
            throw new BadInputException("This step needs a trial.");
        }
        return call.trial();
    }

    /** The caller sees from the phase whether the command was given, and from preflight why not. */
    private void commandIfReady(SweepCall call, Consumer<Station> command) {
        if (host.handle().read(Station::isAnswered)
                && status.get().preflight().stream().noneMatch(item -> item.level() == Preflight.Level.FAILURE)) {
            host.handle().command(station -> {
                requireNoStop(call);
                command.accept(station);
            });
        }
    }

    private void requireNoStop(SweepCall call) {
        if (expiry.hasStoppedSince(call.beganMs())) {
            throw new RefusedException(
                    host.handle().read(Station::phase) == Phase.EMERGENCY_STOP
                            ? "An emergency stop was called."
                            : "The operator has stopped the fleet.");
        }
    }

    /** Is called before any other command that can expire. */
    void admit(Context context) {
        if (!ALWAYS_OFFERED.matcher(context.path()).matches()) {
            if (current() != null) {
                throw new RefusedException("A sweep has the fleet. Stop the fleet to end it.");
            }
            host.endVariedTrial();
        }
    }

    private @Nullable Claim current() {
        Claim latest = claim;
        return latest == null
                        || System.nanoTime() - latest.heardNanos > LAPSE_NANOS
                        || expiry.hasStoppedSince(latest.call.beganMs())
                ? null
                : latest;
    }

    Status.@Nullable Sweep progress() {
        Claim latest = current();
        return latest == null ? null : latest.call.progress();
    }
}
