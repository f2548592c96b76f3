package covey.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.firmware.RobotLog;
import covey.fleet.CodeParameters;
import covey.fleet.ControllerSpec;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.geometry.Vector;
import covey.message.Inputs;
import covey.message.Json;
import covey.message.Message;
import covey.message.MessageCodec;
import covey.simulation.Network;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Shell;
import covey.trial.Runs;
import covey.trial.TrialReader;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** What a release wrote opens whole today. Figures that an estimator or the simulator works out may differ. */
@Tag("long")
class StoredFilesTest {
    @TempDir
    Path folder;

    @ForEachRelease
    void fleetFilesMeanWhatTheyDid(Build release) throws Exception {
        release.json("init", folder, "--robots", 3);
        List<Path> files = new ArrayList<>(examples(release, ".yaml"));
        files.add(folder.resolve("fleet.yaml"));
        for (Path file : files) {
            assertReadAlike(release, "fleet", file);
        }
    }

    @ForEachRelease
    void placesFilesMeanWhatTheyDid(Build release) throws Exception {
        for (Path file : examples(release, ".csv")) {
            assertReadAlike(release, "places", file);
        }
    }

    private static List<Path> examples(Build release, String ending) throws IOException {
        try (Stream<Path> tree = Files.walk(release.file("examples"))) {
            List<Path> files =
                    tree.filter(file -> file.toString().endsWith(ending)).toList();
            assertThat(files).isNotEmpty();
            return files;
        }
    }

    private static void assertReadAlike(Build release, String kind, Path file) throws Exception {
        assertThat(JsonPaths.lost(release.inspect(kind, file), Build.TODAY.inspect(kind, file)))
                .as("%s", file.getFileName())
                .isEmpty();
    }

    @ForEachRelease
    void credentialsAdmitWhomTheyDid(Build release) throws Exception {
        try (Bench bench = copyOfTour(release)) {
            Path card = folder.resolve("card-r1");
            String certificate = Files.readString(card.resolve("covey/identity/robot.crt"));
            Shell.json("flash", folder, "--robot", "r1", "--boot", card);
            assertThat(card.resolve("covey/identity/robot.crt")).hasContent(certificate);

            bench.startStation();
            assertThat(publishWith(bench, "card-r2"))
                    .as("the replacement is admitted")
                    .isZero();
            assertThat(publishWith(bench, "card-lost"))
                    .as("the revoked board is refused")
                    .isNotZero();
        }
    }

    private static int publishWith(Bench bench, String card) throws IOException, InterruptedException {
        String identity = card + "/covey/identity/";
        Process client = bench.processes.start(
                card,
                Needs.program("mosquitto_pub"),
                "-h",
                "localhost",
                "-p",
                bench.brokerPort,
                "--cafile",
                identity + "authority.crt",
                "--cert",
                identity + "robot.crt",
                "--key",
                identity + "robot.key",
                "-q",
                1,
                "-t",
                "covey/lab/truth/r2",
                "-m",
                "{}");
        assertThat(client.waitFor(1, TimeUnit.MINUTES)).isTrue();
        return client.exitValue();
    }

    @ForEachRelease
    void trialLogsKeepEveryRow(Build release) throws Exception {
        Bench.copy(Tours.of(release).folder, folder);
        for (String name : List.of(Tour.SIMULATED_LOG, "trial-" + release + ".db")) {
            Path log = folder.resolve(name);
            for (String table : List.of("samples", "scores", "events")) {
                JsonNode rows = export(release, log, table);
                assertThat(rows).as("%s of %s", table, name).isNotEmpty();
                assertThat(JsonPaths.lost(rows, export(Build.TODAY, log, table)).stream()
                                .limit(5))
                        .as("%s of %s", table, name)
                        .isEmpty();
            }
            assertThat(JsonPaths.keys(Shell.json("report", log)))
                    .containsAll(JsonPaths.keys(release.json("report", log)));
        }
    }

    private JsonNode export(Build build, Path log, String table) throws Exception {
        Path out = folder.resolve(build + "-" + table + ".csv");
        build.json("export", log, "--table", table, "--out", out);
        List<Map<String, String>> rows = Csv.rows(out);
        // The reference track is fitted as the log is read, so only its being there is promised, until the last run
        // ends.
        double endSeconds;
        try (TrialReader trial = new TrialReader(log)) {
            endSeconds = trial.scoredSeconds();
        }
        rows.forEach(row -> row.replaceAll((column, cell) -> column.matches("reference_.*|estimated_error_m")
                        && (!cell.isEmpty() || Double.parseDouble(row.get("seconds")) > endSeconds)
                ? "fitted"
                : cell));
        return Json.MAPPER.valueToTree(rows);
    }

    @ForEachRelease(since = "0.2.0")
    void trialLogsKeepTheirInputsAndAreScored(Build release) throws Exception {
        Bench.copy(Tours.of(release).folder, folder);
        for (String name : List.of(Tour.SIMULATED_LOG, "trial-" + release + ".db")) {
            Path log = folder.resolve(name);
            List<JsonNode> stored = TrialLogs.column(log, "SELECT piece FROM inputs ORDER BY rowid");
            assertThat(stored).as("the inputs of %s", name).isNotEmpty();
            try (TrialReader trial = new TrialReader(log)) {
                List<Inputs> read = new ArrayList<>();
                trial.eachInput(entry -> read.add(entry.inputs()));
                assertKeptWhole(Json.MAPPER.valueToTree(stored), read);
                assertKeptWhole(
                        TrialLogs.column(log, "SELECT value FROM trial WHERE key = 'told'")
                                .get(0),
                        trial.told());
                assertThat(trial.facts()).containsValue(Files.readString(folder.resolve(Tour.CONTROLLER)));
            }
            for (String command : List.of("score", "fit")) {
                assertThat(JsonPaths.keys(Build.TODAY.json(command, log)))
                        .as("covey %s %s", command, name)
                        // Which errors a short trial reveals is up to the fit.
                        .containsAll(JsonPaths.keys(release.json(command, log)).stream()
                                .filter(key -> !key.matches("\\.(sensing|chassis|robots\\[]\\.biases)\\..*"))
                                .toList());
            }
        }
    }

    @ForEachRelease(since = "0.2.0")
    void theOperatorsLastFormationAndGoalsAreTakenUp(Build release) throws Exception {
        try (Bench bench = copyOfTour(release)) {
            // It names its fleet file, which has moved with the copy.
            Path kept = folder.resolve("lab.formation.json");
            Files.writeString(
                    kept,
                    Files.readString(kept)
                            .replace(
                                    Tours.of(release).folder.toRealPath().toString(),
                                    folder.toRealPath().toString()));
            bench.startStation();
            JsonNode status = bench.tell("status");
            assertThat(status.at("/robots/0/goal")).as("%s", status).hasToString(Tour.LAST_GOAL);
            assertThat(status.path("events").findValuesAsText("text"))
                    .anyMatch(text -> text.matches("formation line .*0\\.8.*"));
        }
    }

    @ForEachRelease(since = "0.2.0")
    void theControllerThatAnUpdateBroughtDrivesTodaysRobots(Build release) throws Exception {
        try (Stream<Path> tree = Files.walk(Tours.of(release).folder.resolve("state-r1/updates"))) {
            Path brought =
                    tree.filter(file -> file.endsWith("fleet.yaml")).findFirst().orElseThrow();
            assertThat(brought).content().contains(Tour.UPDATED_DETAIL);
            Fleet fleet = FleetFile.read(brought);
            assertThat(metresDriven(fleet, 1)).isGreaterThan(0.5);
            assertThat(metresDriven(fleet, 0)).as("with a gain of 0").isLessThan(0.1);
        }
    }

    /** How far r1 goes towards a goal 0.8 m to its left, on the classes that the release compiled. */
    private static double metresDriven(Fleet fleet, double gain) {
        ControllerSpec sent = fleet.controller();
        assertThat(sent.classes()).isNotEmpty();
        // The simulator asks for a source, and compiles none where there are classes.
        Fleet driven = fleet.withController(new ControllerSpec(
                sent.source(),
                new CodeParameters(Map.of("gain", gain)),
                sent.sha256(),
                "",
                sent.classes(),
                sent.exchange()));
        try (Network network = new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 1)) {
            Simulation simulation = new Simulation(driven, network, 1, 1, TrialSink.NONE);
            simulation.run(RunLength.ofSeconds(1), () -> false);
            simulation.handle().command(station -> station.motion().send(Map.of("r1", Vector.of(-0.4, 0.8))));
            simulation.run(RunLength.ofSeconds(30), () -> false);
            return simulation.snapshots().get(0).truth().position().y();
        }
    }

    @ForEachRelease(since = "0.2.0")
    void theExampleControllersCompileAndRun(Build release) throws Exception {
        assertThat(examples(release, ".yaml"))
                .filteredOn(file -> file.getParent().endsWith("controllers"))
                .isNotEmpty()
                .allSatisfy(file -> assertThat(Build.TODAY
                                .json("sim", file, "--seconds", 12)
                                .path("verdict")
                                .asText())
                        .as("%s", file.getFileName())
                        .isIn("unfinished", "reached"));
    }

    @ForEachRelease(since = "0.3.0")
    void trialLogsKeepTheirRunsAndRecords(Build release) throws Exception {
        Path log = Files.copy(Tours.of(release).folder.resolve(Tour.RECORDED_LOG), folder.resolve("log.db"));
        JsonNode records = export(release, log, "records");
        assertThat(records).isNotEmpty();
        assertThat(export(Build.TODAY, log, "records")).isEqualTo(records);

        Path live = Files.copy(Tours.of(release).folder.resolve("trial-" + release + ".db"), folder.resolve("live.db"));
        try (TrialReader trial = new TrialReader(live)) {
            assertThat(trial.runs().all().stream().map(Runs.Run::startSeconds))
                    .isNotEmpty()
                    .containsExactlyElementsOf(
                            TrialLogs.column(live, "SELECT printf('%!.17g', seconds) FROM runs WHERE begins").stream()
                                    .map(JsonNode::asDouble)
                                    .toList());
        }
    }

    @ForEachRelease(since = "0.3.0")
    void theRuleThatTheReleaseCompiledMendsTodaysEstimates(Build release) throws Exception {
        Path copy = Tours.of(release).folder.resolve("ruled/packaged/identity/fleet.yaml");
        assertThat(errorAfterGossip(copy, "0.1")).isLessThan(0.1);
        assertThat(errorAfterGossip(copy, "0")).isGreaterThan(0.25);
    }

    /** Of r1's position relative to r2, which it believes at first to be 0.3 m from the truth. */
    private static double errorAfterGossip(Path file, String step) {
        Fleet fleet = FleetFile.read(
                file, Map.of("locating", "false", "robots.r1.estimate", "[-0.4, 0.3]", "rule.parameters.step", step));
        fleet = fleet.withRule(compiledOnly(fleet.rule())).withController(compiledOnly(fleet.controller()));
        try (Network network = new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 1)) {
            var robots = new Simulation(fleet, network, 1, 1, TrialSink.NONE)
                    .run(RunLength.ofSeconds(10), () -> false)
                    .robots();
            return robots.get(0)
                    .estimate()
                    .minus(robots.get(1).estimate())
                    .distanceTo(robots.get(0).position().minus(robots.get(1).position()));
        }
    }

    /** The simulator asks for a source, and compiles none where there are classes. */
    private static ControllerSpec compiledOnly(ControllerSpec sent) {
        assertThat(sent.classes()).isNotEmpty();
        return new ControllerSpec(sent.source(), sent.parameters(), sent.sha256(), "", sent.classes(), sent.exchange());
    }

    /** Runs of two simulators must not share a table, so today's sweep leaves the folder as it is. */
    @ForEachRelease(since = "0.3.0")
    void aSweepFolderStaysWhole(Build release) throws Exception {
        Path stored = Tours.of(release).folder.resolve("sweep");
        Bench.copy(stored, folder);

        assertThat(Build.TODAY.covey(Tour.sweepInto(folder)).err()).contains("Name another folder");

        assertThat(SafeFiles.list(stored))
                .hasSizeGreaterThanOrEqualTo(4)
                .allSatisfy(
                        file -> assertThat(folder.resolve(file.getFileName())).hasSameBinaryContentAs(file));
    }

    @ForEachRelease(since = "0.3.0")
    void aRecordingFolderIsReadAlike(Build release) throws Exception {
        Files.writeString(folder.resolve("fleet.yaml"), """
        task: formation
        model: romi
        estimator: fusion
        landmarks: [{id: door, at: [3, 0]}]
        robots: [{id: a, start: [0, 0]}]
        """);
        Files.write(folder.resolve("odometry.csv"), table("time,robot,path_m,turn_deg", row -> "0.01,0"));
        Files.write(
                folder.resolve("sightings.csv"),
                table("time,robot,target,range_m,bearing_rad", row -> "door," + (3 - 0.01 * row) + ",0"));
        Files.write(folder.resolve("truth.csv"), table("time,robot,x,y", row -> 0.01 * row + ",0"));

        JsonNode then = release.json("replay", folder, "--log", folder.resolve("then.db"));
        JsonNode now = Shell.json("replay", folder, "--log", folder.resolve("now.db"));

        assertThat(JsonPaths.keys(now)).containsAll(JsonPaths.keys(then));
        assertThat(now.get("seconds")).isEqualTo(then.get("seconds"));
        assertThat(now.get("unusable").asInt()).isZero();
        assertThat(Shell.vector(now.at("/robots/0/estimate")).distanceTo(Vector.of(1, 0)))
                .isLessThan(0.02);
    }

    private static List<String> table(String header, IntFunction<String> cells) {
        return Stream.concat(
                        Stream.of(header),
                        IntStream.rangeClosed(1, 100).mapToObj(row -> row / 10.0 + ",a," + cells.apply(row)))
                .toList();
    }

    @ForEachRelease
    void robotLogsKeepEveryReadingAndMessage(Build release) throws Exception {
        Path log = SafeFiles.list(Tours.of(release).folder.resolve("fetched")).get(0);
        List<JsonNode> lines = RobotLogs.lines(log);
        assertThat(lines).anyMatch(line -> !line.path("inbox").isEmpty());
        reread(lines.get(0), RobotLog.Heading.class);
        for (JsonNode line : lines.subList(1, lines.size())) {
            for (RobotLog.Heard heard : reread(line, RobotLog.Line.class).inbox()) {
                if (heard.payload() != null) {
                    assertThat(heard.message()).isNotInstanceOf(Message.Unreadable.class);
                    assertThat(JsonPaths.keys(Json.MAPPER.readTree(MessageCodec.encode(heard.message()))))
                            .as(heard.topic())
                            .containsAll(JsonPaths.keys(Json.MAPPER.readTree(heard.payload())));
                }
            }
        }
        JsonNode replay = Build.TODAY.json("replay", log);
        assertThat(replay.path("whole").asBoolean()).as("%s", replay).isTrue();
        assertThat(replay.path("steps").asInt()).isEqualTo(lines.size() - 1);
    }

    private static <T> T reread(JsonNode stored, Class<T> type) throws IOException {
        T read = Json.MAPPER.treeToValue(stored, type);
        assertKeptWhole(stored, read);
        return read;
    }

    /** Unknown keys are ignored, so only writing it out again shows that nothing was dropped. */
    private static void assertKeptWhole(JsonNode stored, Object read) throws IOException {
        assertThat(JsonPaths.lost(stored, Json.MAPPER.readTree(Json.write(read))).stream()
                        .limit(5))
                .as("lost in reading")
                .isEmpty();
    }

    @ForEachRelease
    void todaysFirmwareTakesTheRobotFileAndStaysLatched(Build release) throws Exception {
        try (Bench bench = copyOfTour(release)) {
            JsonNode boot = bootToday(bench, "r2");
            assertThat(boot.path("id").asText()).isEqualTo("r2");
            // A latch that cannot be read also stops the robot, but under another name.
            assertThat(boot.path("stop").asText()).as("the latched stop").isEqualTo(lastStopOrdered(bench));
            assertThat(boot.path("driven").asBoolean())
                    .as("it has left its start")
                    .isTrue();
        }
    }

    private static String lastStopOrdered(Bench bench) throws IOException {
        List<String> orders = bench.processes
                .output("traffic")
                .lines()
                .filter(line -> line.startsWith("covey/lab/station/orders "))
                .toList();
        return Json.MAPPER
                .readTree(orders.get(orders.size() - 1).split(" ", 2)[1])
                .required("stop")
                .asText();
    }

    @ForEachRelease
    void todaysPackageRunsTheUpdateInItsSlot(Build release) throws Exception {
        try (Bench bench = copyOfTour(release)) {
            JsonNode boot = bootToday(bench, "r1");
            assertThat(boot.path("covey").asText()).as("the slot's firmware").isEqualTo(release.version());
            assertThat(boot.path("fleet_file").asText())
                    .as("the slot's fleet file")
                    .contains(Tour.UPDATED_DETAIL);
        }
    }

    /** Starts today's package on what the release left on a board, and returns what its log says it was built from. */
    private static JsonNode bootToday(Bench bench, String id) throws IOException {
        Path logs = bench.state(id).resolve("logs");
        int earlier = SafeFiles.list(logs).size();
        bench.startBoard(Build.TODAY, id);
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            List<Path> all = SafeFiles.list(logs);
            assertThat(all)
                    .as(
                            "it boots: %s",
                            bench.processes.output(id).lines().distinct().toList())
                    .hasSizeGreaterThan(earlier);
            assertThat(RobotLogs.lines(all.get(earlier))).isNotEmpty();
        });
        return RobotLogs.lines(SafeFiles.list(logs).get(earlier)).get(0);
    }

    private Bench copyOfTour(Build release) throws Exception {
        return Bench.todayOnCopyOf(Tours.of(release), folder);
    }
}
