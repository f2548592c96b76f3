package covey.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One build used as a user would, from {@code covey init} to an emergency stop. It yields the build's surface, and the
 * files that the build stores. They stay in {@code target/tours}, with each process's output.
 */
final class Tour {
    static final String SIMULATED_LOG = "simulated.db";
    /** Only the fleet file that the update brings has this. */
    static final String UPDATED_DETAIL = "1.625";

    /** The operator's last word, which a station keeps for its next start. */
    static final String LAST_GOAL = "[0.25,-0.75]";

    /** They face each other, so that they exchange at once. */
    private static final String FLEET = """
            version: 1
            name: lab
            task: formation
            model: romi
            estimator: fusion
            arena: {x: [-1.5, 1.5], y: [-1.5, 1.5]}
            robots:
              - {id: r1, tag: 1, start: [-0.4, 0], heading_deg: 0, goal: [-0.3, 0]}
              - {id: r2, tag: 2, start: [0.4, 0], heading_deg: 180, goal: [0.3, 0]}
            """;

    /** Its robots are driven by this, from their flashing on, where the build has controllers. */
    static final String CONTROLLER = "Homing.java";

    static final String RULE = "Averaging.java";
    static final String RECORDED_LOG = "recorded.db";

    final Surface surface = new Surface();
    final Path folder;

    private final Build build;
    private final String fleetFile;

    Tour(Build build, Path folder) {
        this.build = build;
        this.folder = folder;
        fleetFile = FLEET
                + (build.isAtLeast("0.2.0") ? "controller: {source: " + CONTROLLER + ", parameters: {gain: 1}}\n" : "");
    }

    void take() throws Exception {
        if (Files.exists(folder)) {
            SafeFiles.delete(folder);
        }
        Files.writeString(Files.createDirectories(folder).resolve("fleet.yaml"), fleetFile);
        Files.copy(
                Build.TODAY.file("groundstation/src/test/resources/covey/release/" + CONTROLLER),
                folder.resolve(CONTROLLER));
        provision();
        analyse();
        if (build.isAtLeast("0.2.0")) {
            analyseSensing();
        }
        if (build.isAtLeast("0.3.0")) {
            research();
        }
        try (Bench bench = new Bench(build, folder)) {
            Surface.note(surface.fleetCommands, "covey station", bench.startStation());
            bench.processes.start(
                    "traffic",
                    Needs.program("mosquitto_sub"),
                    "-h",
                    "localhost",
                    "-p",
                    bench.brokerPort,
                    "--cafile",
                    "credentials/authority.crt",
                    "--cert",
                    "credentials/station.crt",
                    "--key",
                    "credentials/station.key",
                    "-v",
                    "-t",
                    "covey/#");
            if (build.isAtLeast("0.2.0")) {
                rehearse(bench);
            }
            for (String id : Bench.ROBOTS) {
                bench.startBoard(build, id);
            }
            bench.awaitState("disarmed");
            command(bench);
            callRoutes(bench);
            if (build.isAtLeast("0.3.0")) {
                tuneAndSteer(bench);
            }
            if (build.isAtLeast("0.2.0")) {
                steerSingleRobots(bench);
            }
            service(bench);
            surface.noteTraffic(bench.processes.output("traffic"));
        }
    }

    private void provision() throws Exception {
        run("init", folder);
        run("tags", folder);
        flash("r2", "card-lost");
        run("revoke", folder, "--robot", "r2");
        for (String id : Bench.ROBOTS) {
            flash(id, "card-" + id);
        }
    }

    private void flash(String id, String name) throws Exception {
        Path card = Files.createDirectory(folder.resolve(name));
        Files.writeString(card.resolve("config.txt"), "");
        Files.writeString(card.resolve("cmdline.txt"), "rootwait\n");
        run("flash", folder, "--robot", id, "--boot", card, "--station", "127.0.0.1");
    }

    private void analyse() throws Exception {
        // The oldest examples, so that every build is asked the same.
        Build oldest = Build.releases().get(0);
        Path consensus = oldest.file("examples/paper-leader.yaml");
        Path log = folder.resolve(SIMULATED_LOG);
        run("check", consensus);
        run("check", oldest.file("examples/unsafe-leader.yaml"));
        run("tune", consensus);
        run("sim", consensus, "--engine", "slots", "--exchanges", 50, "--runs", 2, "--out", folder.resolve("runs"));
        run("sim", folder, "--seconds", 10, "--log", log);
        run("report", log);
        run("export", log);
        List<String> truth = new ArrayList<>(List.of("time,robot,x,y"));
        for (Map<String, String> row : Csv.rows(folder.resolve("simulated.csv"))) {
            truth.add(String.join(",", row.get("seconds"), row.get("robot"), row.get("true_x"), row.get("true_y")));
        }
        run("truth", log, Files.write(folder.resolve("truth.csv"), truth), "--offset", 0, "--same-frame");
    }

    private void analyseSensing() throws Exception {
        run("sim", folder, "--seconds", 1, "--runs", 2, "--world", "harsh");
        run("score", folder.resolve(SIMULATED_LOG));
        run("fit", folder.resolve(SIMULATED_LOG));
        run("truth", "--inspect", folder.resolve("truth.csv"));
        run("detect", Photograph.ofTag(2, folder.resolve("r2.png")), "--fleet", folder.resolve("fleet.yaml"));
        assertThat(surface.fileCommands).contains("covey detect .images[].tags[].range_m: number");
    }

    /** Leaves a sweep, a log with recorded values, and a robot's copy of a fleet with a compiled rule. */
    private void research() throws Exception {
        run("package", folder, "--robot", "r1", "--out", folder.resolve("packaged"));
        run(sweepInto(folder.resolve("sweep")));

        Path ruled = Files.createDirectory(folder.resolve("ruled"));
        for (String name : List.of(RULE, "Recording.java")) {
            Files.copy(Build.TODAY.file("groundstation/src/test/resources/covey/release/" + name), ruled.resolve(name));
        }
        Files.writeString(
                ruled.resolve("fleet.yaml"),
                FLEET.replace("fusion", "gossip") + "rule: {source: " + RULE
                        + ", parameters: {step: 0.1}}\ncontroller: {source: Recording.java}\n");
        build.json("init", ruled);
        build.json("sim", ruled, "--seconds", 14, "--log", folder.resolve(RECORDED_LOG));
        build.json("package", ruled, "--robot", "r1", "--out", ruled.resolve("packaged"));
    }

    static Object[] sweepInto(Path out) throws IOException {
        Path fleet = Build.releases().get(0).file("examples/paper-leader.yaml");
        return new Object[] {"sweep", fleet, "--vary", "loss=0,0.2", "--runs", 2, "--seconds", 1, "--out", out};
    }

    private void tuneAndSteer(Bench bench) throws Exception {
        ApiClient api = new ApiClient(bench.port, surface);
        for (String route : List.of("/api/events", "/api/records", "/api/parameters")) {
            api.call("GET", route, "");
        }
        api.call("POST", "/api/parameters", "{\"controller.parameters.gain\": 1.1}");
        tell(bench, "set", "controller.parameters.gain=1");
        api.call("POST", "/api/formation/read?name=saved.yaml", "{shape: line, spacing: 0.8}");
        api.call("POST", "/api/clear-obstacles", "");
        tell(bench, "start", "--force");
        api.call("POST", "/api/velocities", "{\"r1\": [0, 0]}");
        tell(bench, "stop");
    }

    private void rehearse(Bench bench) throws Exception {
        Process rehearsal = bench.start("rehearse", ".", "--robot", "r1", "--broker", bench.broker);
        Surface.note(surface.fleetCommands, "covey rehearse", bench.firstAnswer(rehearsal, "rehearse"));
        bench.awaitPresent("r1");
        Processes.kill(rehearsal);
        bench.awaitPresent();
    }

    private void command(Bench bench) throws Exception {
        tell(bench, "selftest");
        tell(bench, "start", "--force");
        bench.awaitRobots(
                "has exchanged",
                robot -> robot.path("exchanges").asInt() > 0
                        && robot.path("location").asText("located").equals("located"));
        tell(bench, "formation", "line", "--spacing", 0.7);
        if (build.isAtLeast("0.2.0")) {
            await("a claim that goes to one neighbour")
                    .atMost(Duration.ofSeconds(90))
                    .until(() -> bench.processes.output("traffic").contains("/near/to_"));
        }
        tell(bench, "note", "a note, with \"quotes\"");
        tell(bench, "status");
        tell(bench, "stop");
        tell(bench, "clear");
    }

    private void callRoutes(Bench bench) throws Exception {
        ApiClient api = new ApiClient(bench.port, surface);
        for (String route : List.of(
                "/",
                "/api/status",
                "/api/field",
                "/api/scores",
                "/api/robots/{id}",
                // Simulated robots have no camera, so the answer is a refusal.
                "/api/robots/{id}/frame",
                "/api/trials",
                "/api/trials/{name}",
                "/api/trials/{name}/frame?seconds=0.5",
                "/api/trials/{name}/frame?seconds=9",
                "/api/trials/{name}/reference",
                "/api/trials/{name}/report.html",
                "/api/trials/{name}/samples.csv",
                "/api/trials/{name}/trial.mcap")) {
            api.call("GET", route, "");
        }
        api.listen("/api/live");
        api.call("POST", "/api/places?name=places.csv", "x,y\n0,1\n1,0\n");
        api.call("POST", "/api/formation/preview", "{\"shape\": \"line\", \"spacing\": 0.8}");
        api.call("POST", "/api/formation", "{\"shape\": \"line\", \"spacing\": 0.8}");
        api.call("POST", "/api/note", "{\"text\": \"by the API\"}");
        // This fleet has no leader, so the answer shows the form of an error.
        api.call("POST", "/api/leader", "{\"state\": [0, 0]}");
        api.call("POST", "/api/self-test", "");
        api.call("POST", "/api/stop", "");
        api.call("POST", "/api/start", "{\"force\": true}");
        api.call("POST", "/api/emergency-stop", "");
        api.call("POST", "/api/clear", "");
    }

    /** Ends the first trial, once the robots have handed over their inputs. */
    private void steerSingleRobots(Bench bench) throws Exception {
        ApiClient api = new ApiClient(bench.port, surface);
        for (String action : List.of("blink", "hold", "release")) {
            api.call("POST", "/api/robots/{id}/" + action, "");
        }
        api.call("POST", "/api/goals", "{\"r2\": [0.5, 0.75]}");
        tell(bench, "goto", "r1", 0.25, -0.75);
        api.call("POST", "/api/locate", "{\"marks\": false}");
        tell(bench, "locate");
        tell(bench, "stop");
        bench.awaitState("disarmed");
        tell(bench, "trial", "second");
        api.call("POST", "/api/trials", "{\"name\": \"third\"}");
    }

    /** Leaves r1 with an update in its slot, and both robots latched. */
    private void service(Bench bench) throws Exception {
        tell(bench, "stop", "--emergency");
        bench.awaitState("emergency_stop");
        JsonNode logs = bench.call("logs", "--robot", "r1", "--out", folder.resolve("fetched"));
        Surface.note(surface.fleetCommands, "covey logs", logs);
        run("replay", logs.at("/logs/0").asText());
        Files.writeString(folder.resolve("fleet.yaml"), fleetFile.replace("1.5", UPDATED_DETAIL));
        JsonNode update = bench.call("update", "--robot", "r1");
        assertThat(update.at("/robots/0/result").asText())
                .as("%s: %s", build, update)
                .isEqualTo("updated");
        Surface.note(surface.fleetCommands, "covey update", update);
    }

    private void run(Object... command) throws Exception {
        Surface.note(surface.fileCommands, "covey " + command[0], build.json(command));
    }

    private void tell(Bench bench, Object... command) throws Exception {
        Surface.note(surface.fleetCommands, "covey " + command[0], bench.tell(command));
    }
}
