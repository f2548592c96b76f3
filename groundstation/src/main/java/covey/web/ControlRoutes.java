package covey.web;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.CodeParameters;
import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.fleet.ScriptStep;
import covey.fleet.Tuning;
import covey.fleet.file.FormationSection;
import covey.fleet.file.PlacesFile;
import covey.fleet.file.ScriptSection;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.input.Value;
import covey.message.Json;
import covey.station.FormationProposal;
import covey.station.GainGuide;
import covey.station.Phase;
import covey.station.Preflight;
import covey.station.RefusedException;
import covey.station.Retuning;
import covey.station.Station;
import covey.station.StationHandle;
import covey.station.Status;
import covey.trial.Field;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.NotFoundResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The routes that read and command the fleet. Each command answers with the status that it led to. */
final class ControlRoutes {
    private static final int SHUTDOWN_TENTHS = 100;

    /** These move no robot, so they may be late. */
    private static final Pattern NEVER_EXPIRES =
            Pattern.compile("/api/(stop|emergency-stop|note|places|formation/(read|preview)|robots/[^/]+/hold)/?");

    private record Checked(Fleet fleet, Preflight preflight) {}

    private final StationService host;
    private final StationHandle handle;

    /** One formation is read and planned at a time, which bounds the memory and leaves the other cores free. */
    private final Lock planning = new ReentrantLock(true);

    private volatile Checked checked;
    private final CommandExpiry expiry = new CommandExpiry();
    private final SweepRoutes sweep;

    ControlRoutes(StationService host) {
        this.host = host;
        handle = host.handle();
        sweep = new SweepRoutes(host, expiry, this::status);
        checked = new Checked(host.fleet(), new Preflight(host.fleet()));
    }

    void addTo(RoutesConfig routes) {
        routes.before("/api/*", context -> {
            if (context.method().equals(HandlerType.POST)
                    && !NEVER_EXPIRES.matcher(context.path()).matches()) {
                context.bodyAsBytes();
                expiry.requireFresh(context);
                sweep.admit(context);
            }
        });
        sweep.addTo(routes);
        routes.after("/api/*", context -> context.header(CommandExpiry.HEADER, String.valueOf(expiry.nowMillis())));
        routes.get("/api/clock", context -> StationServer.send(context, Map.of("clock_ms", expiry.nowMillis())));
        routes.get("/api/status", this::sendStatus);
        routes.get(
                "/api/formation",
                context -> StationServer.send(
                        context,
                        requireNonNullElse(
                                handle.read(station -> station.motion().formation()), Map.of())));
        routes.get("/api/parameters/guide", context -> StationServer.send(context, GainGuide.of(host.fleet())));
        routes.post(
                "/api/robots/{id}/resume",
                context -> command(context, station -> station.motion().resume(context.pathParam("id"))));
        routes.get("/api/field", context -> StationServer.send(context, Field.of(host.fleet())));
        routes.post(
                "/api/places",
                context -> StationServer.send(
                        context,
                        PlacesFile.parse(
                                requireNonNullElse(context.queryParam("name"), "places.csv"),
                                TextFile.of(context.bodyAsBytes()))));
        routes.post("/api/start", this::start);
        routes.post("/api/home", this::sendHome);
        routes.get("/api/scores", context -> StationServer.send(context, handle.read(Station::scores)));
        routes.get("/api/events", context -> StationServer.send(context, handle.read(Station::events)));
        routes.get("/api/records", context -> StationServer.send(context, handle.read(Station::records)));
        routes.post(
                "/api/formation/read",
                context -> StationServer.send(
                        context,
                        FormationSection.read(
                                        Value.parse(
                                                requireNonNullElse(context.queryParam("name"), "formation.yaml"),
                                                TextFile.of(context.bodyAsBytes())),
                                        host.fleet().rules(),
                                        null)
                                .asTyped()));
        routes.post("/api/goals", context -> {
            Map<String, Vector> goals = byRobot(context, "goals like {\"r1\": [0.5, 0.2]}");
            command(context, station -> station.motion().send(goals));
        });
        routes.post("/api/velocities", context -> {
            Map<String, Vector> velocities = byRobot(context, "velocities like {\"r1\": [0.1, 0]}");
            handle.command(station -> station.motion().steer(velocities));
            sendStatus(context);
        });
        routes.get(
                "/api/parameters",
                context -> StationServer.send(
                        context,
                        handle.read(Station::parameters).entrySet().stream()
                                .filter(each -> Tuning.isSettable(each.getKey()))
                                .collect(Collectors.toMap(
                                        Map.Entry::getKey, Map.Entry::getValue, Double::max, TreeMap::new))));
        routes.post("/api/parameters", this::tune);
        routes.post("/api/trials", context -> {
            host.beginTrial(body(context).section("name").get("name").text());
            sendStatus(context);
        });
        routes.get(
                "/api/robots/{id}",
                context -> StationServer.send(
                        context,
                        handle.read(Station::status).robots().stream()
                                .filter(robot -> robot.id().equals(context.pathParam("id")))
                                .findFirst()
                                .orElseThrow(() -> new NotFoundResponse("There is no such robot."))));
        routes.get(
                "/api/robots/{id}/frame",
                context -> StationServer.send(context, host.frameOf(context.pathParam("id"))));
        routes.post(
                "/api/robots/{id}/blink",
                context -> command(context, station -> station.blink(context.pathParam("id"))));
        routes.post(
                "/api/robots/{id}/hold",
                context -> command(context, station -> station.motion().hold(context.pathParam("id"), true)));
        routes.post(
                "/api/robots/{id}/release",
                context -> command(context, station -> station.motion().hold(context.pathParam("id"), false)));
        routes.post("/api/self-test", context -> command(context, Station::selfTest));
        routes.post("/api/locate", context -> {
            boolean marks =
                    !context.body().isBlank() && body(context).section("marks").flag("marks", false);
            command(context, station -> station.locate(marks));
        });
        routes.post("/api/stop", context -> stop(context, false));
        routes.post("/api/emergency-stop", context -> stop(context, true));
        routes.post("/api/shutdown", this::shutDown);
        routes.post("/api/clear", context -> command(context, Station::clear));
        routes.post("/api/clear-obstacles", context -> command(context, Station::clearObstacles));
        routes.post("/api/formation", context -> {
            plan(context, proposal -> handle.command(station -> station.motion().adopt(proposal)));
            answer(context);
        });
        routes.post(
                "/api/formation/preview",
                context -> plan(context, proposal -> StationServer.send(context, proposal.preview())));
        routes.post("/api/leader", context -> {
            ScriptStep.Lead lead = ScriptSection.lead(
                    body(context).section("state").get("state"), host.fleet().rules());
            command(context, station -> station.lead(lead.state()));
        });
        routes.post("/api/note", context -> {
            String text = body(context).section("text").get("text").text();
            command(context, station -> station.note(text));
        });
    }

    private void stop(Context context, boolean emergency) {
        expiry.noteStop();
        handle.stop(emergency);
        answer(context);
    }

    /** Answers once the boards have left the air. */
    private void shutDown(Context context) {
        List<String> named = context.body().isBlank()
                ? List.of()
                : body(context).section("robots").list("robots").stream()
                        .map(Value::text)
                        .toList();
        host.awaitInputs();
        List<String> left = new ArrayList<>();
        handle.command(station -> left.addAll(station.shutDown(named)));
        for (int waited = 0; waited < SHUTDOWN_TENTHS && !left.isEmpty(); waited++) {
            LockSupport.parkNanos(100_000_000);
            handle.read(Station::status).robots().stream()
                    .filter(robot -> !robot.present())
                    .forEach(robot -> left.remove(robot.id()));
        }
        if (!left.isEmpty()) {
            throw new RefusedException(
                    "These boards have not powered off: " + String.join(", ", left) + ". Try again.");
        }
        sendStatus(context);
    }

    private void start(Context context) {
        host.takeFileEdits();
        boolean forced = isForced(context);
        Status before = status();
        if (!forced && before.phase().commands().contains(Phase.Command.START)) {
            Preflight.require(before.preflight());
        }
        command(context, station -> {
            station.start();
            if (forced && before.phase() != Phase.RUNNING) {
                station.note("started without preflight");
            }
        });
    }

    private static boolean isForced(Context context) {
        return !context.body().isBlank() && body(context).section("force").flag("force", false);
    }

    private void sendHome(Context context) {
        host.takeFileEdits();
        Status before = status();
        before.phase().require(Phase.Command.HOME);
        if (!isForced(context)) {
            Preflight.require(before.preflight());
        }
        command(context, Station::sendHome);
    }

    /** As the live feed sends it: without the robots' health, and with the clock for commands to echo. */
    String liveStatus() {
        Status now = status();
        String text = Json.write(now.with(
                now.robots().stream().map(Status.RobotStatus::withoutHealth).toList(), now.preflight()));
        return "{\"clock_ms\":" + expiry.nowMillis() + "," + text.substring(1);
    }

    private Status status() {
        Fleet fleet = host.fleet();
        if (!checked.fleet.equals(fleet)) {
            checked = new Checked(fleet, new Preflight(fleet));
        }
        Status status = handle.read(Station::status);
        return status.with(status.robots(), checked.preflight.of(status, handle.isConnected(), host.refusedEdit()))
                .in(host.trial(), host.alarms(), sweep.progress());
    }

    /** The station goes on renewing leases while the formation is worked out. */
    private void plan(Context context, Consumer<FormationProposal> use) {
        // A slow caller must not hold up the others.
        context.bodyAsBytes();
        planning.lock();
        try {
            Formation formation =
                    FormationSection.read(body(context), host.fleet().rules(), null);
            use.accept(
                    handle.read(station -> station.motion().propose(formation)).get());
        } finally {
            planning.unlock();
        }
    }

    /** The station goes on renewing leases while the new values are checked. */
    private void tune(Context context) {
        Map<String, Double> changes = new LinkedHashMap<>();
        for (Map.Entry<Value, Value> entry : body(context).entries()) {
            String key = entry.getKey().text();
            Value given = entry.getValue();
            // The command line sends a list as it was typed.
            changes.putAll(CodeParameters.numbersOf(
                    key, given.isList() || !given.text().startsWith("[") ? given : Value.parse(key, given.text())));
        }
        planning.lock();
        try {
            Map<String, Double> values = Retuning.of(host.fleet(), handle.read(Station::parameters), changes);
            handle.command(station -> station.tune(values));
        } finally {
            planning.unlock();
        }
        answer(context);
    }

    private Map<String, Vector> byRobot(Context context, String example) {
        Map<String, Vector> goals = new LinkedHashMap<>();
        body(context)
                .entries()
                .forEach(entry -> goals.put(
                        entry.getKey().text(),
                        entry.getValue().vector(host.fleet().rules().dimension())));
        if (goals.isEmpty()) {
            throw new BadInputException("No robot is named. Send " + example + ".");
        }
        return goals;
    }

    private static Value body(Context context) {
        return Value.parse("the request", context.body());
    }

    /** The station is held while the command runs, so its request must have been read by now. */
    private void command(Context context, Consumer<Station> command) {
        handle.command(command);
        answer(context);
    }

    private void answer(Context context) {
        // A moment for the robots to answer, so that the status does not show them as they were before.
        for (int waited = 0; waited < 50 && !handle.read(Station::isAnswered); waited++) {
            LockSupport.parkNanos(10_000_000);
        }
        sendStatus(context);
    }

    private void sendStatus(Context context) {
        StationServer.send(context, status());
    }
}
