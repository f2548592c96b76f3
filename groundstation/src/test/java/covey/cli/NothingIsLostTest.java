package covey.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import covey.trial.TrialReader;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Under defaults, no command destroys another file, and none that fails exits 0. */
class NothingIsLostTest {
    private static final String PAIR =
            "task: formation\nrobots: [{id: a, start: [0, 0], goal: [0, 1]}, {id: a.truth, start: [1, 0], goal: [1, 1]}]\n";

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path log(String name) throws IOException {
        Shell.json("sim", write("fleet.yaml", PAIR), "--seconds", 1, "--log", folder.resolve(name));
        return folder.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "report",
                "export",
                "export --table events",
                "export --table scores",
                "export --table records",
                "export --format mcap"
            })
    void onlyACommandsOwnOutputIsReplaced(String command) throws IOException {
        Path log = log("a.db");
        Path other = log("b.db");
        byte[] before = Files.readAllBytes(other);
        Function<List<Object>, Shell> run =
                more -> Shell.covey(Stream.of(List.of(command.split(" ")), List.of(log), more)
                        .flatMap(List::stream)
                        .toArray());

        Shell refused = run.apply(List.of("--out", other));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("b.db", "--overwrite");
        assertThat(other).hasBinaryContent(before);

        assertThat(run.apply(List.of("--out", other, "--overwrite")).status()).isZero();
        assertThat(Files.readAllBytes(other)).isNotEqualTo(before);
        assertThat(run.apply(List.of("--out", other)).status())
                .as("over its own output")
                .isZero();
    }

    @Test
    void aTakeBesideTheLogIsKept() throws IOException {
        Path log = log("take.db");
        Path take = write("take.csv", "seconds,robot,x,y\r\n0,a,0,0\r\n");
        Path trajectory = Files.writeString(
                Files.createDirectory(folder.resolve("take-tum")).resolve("a.txt"), "0.5 1 2 0 0 0 0 1\n");

        assertThat(Shell.covey("export", log).status()).isEqualTo(2);
        assertThat(Shell.covey("export", log, "--format", "tum").status()).isEqualTo(2);
        assertThat(Shell.covey("sim", Shell.example("barbell"), "--engine", "slots", "--exchanges", 9, "--out", take)
                        .status())
                .isEqualTo(2);
        assertThat(Shell.covey("tags", Shell.example("field-swap"), "--out", take)
                        .status())
                .isEqualTo(2);

        assertThat(take).hasContent("seconds,robot,x,y\r\n0,a,0,0\r\n");
        assertThat(SafeFiles.list(trajectory.getParent())).containsExactly(trajectory);
        assertThat(trajectory).hasContent("0.5 1 2 0 0 0 0 1\n");
    }

    @Test
    void figuresAndTagsReplaceTheirEarlierSelves() {
        for (int round = 0; round < 2; round++) {
            Shell.json(
                    "sim",
                    Shell.example("paper-localization"),
                    "--engine",
                    "slots",
                    "--exchanges",
                    9,
                    "--out",
                    folder.resolve("figure"));
            Shell.json("tags", Shell.example("field-swap"), "--out", folder.resolve("tags.pdf"));
        }
        assertThat(folder.resolve("figure-network.svg")).isNotEmptyFile();
    }

    @Test
    void aWriteThatFailsLeavesTheEarlierFileWhole() throws IOException {
        Path file = write("earlier.csv", "whole");

        assertThatThrownBy(() -> SafeFiles.replace(file, out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("the disk is full");
                }))
                .hasMessage("the disk is full");

        assertThat(SafeFiles.list(folder)).containsExactly(file);
        assertThat(file).hasContent("whole");
    }

    @Test
    void eachRobotHasTumFilesOfItsOwn() throws IOException {
        Path log = log("a.db");
        for (int round = 0; round < 2; round++) {
            Shell.json("export", log, "--format", "tum");
        }

        assertThat(SafeFiles.list(folder.resolve("a-tum"))).hasSize(4);
        assertThat(Files.readAllLines(folder.resolve("a-tum/a.truth.txt")))
                .allMatch(line -> Math.abs(Double.parseDouble(line.split(" ")[1])) < 0.1);
    }

    @ParameterizedTest
    @CsvSource({"unsafe-leader, slots", "unsafe-alpha, slots", "unsafe-sigma, slots", "unsafe-sigma, virtual"})
    void aRunThatDivergesSaysSoAndItsLogOpens(String example, String engine) {
        Path log = folder.resolve("x.db");
        Shell run = Shell.covey(
                "sim",
                Shell.example(example),
                "--force",
                "--engine",
                engine,
                "--exchanges",
                engine.equals("slots") ? 10_000_000 : 2000,
                "--log",
                log);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).startsWith("diverged: ");
        Shell.json("report", log);
        for (String format : List.of("csv", "mcap", "tum")) {
            Shell.json("export", log, "--format", format);
        }
    }

    @Test
    void outputThatCannotBeWrittenIsAFailure() throws Exception {
        Needs.file("/dev/full", "this is not Linux");
        Process tune = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Covey.class.getName(),
                        "check",
                        Shell.example("barbell").toString(),
                        "--json")
                .redirectOutput(new File("/dev/full"))
                .start();

        assertThat(new String(tune.getErrorStream().readAllBytes(), UTF_8)).contains("could not be written");
        assertThat(tune.waitFor()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--runs=200", "--seed=1"})
    void anInterruptedSimulationFails(String option) throws Exception {
        try (Processes processes = new Processes(folder)) {
            Process sim = processes.covey("sim", "sim", Shell.example("field-patrol"), "--seconds", 100_000, option);
            // Starting takes far less of the processor than this.
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> sim.info().totalCpuDuration().orElseThrow().toSeconds() >= 6);
            sim.destroy();

            assertThat(sim.waitFor()).isEqualTo(1);
            assertThat(processes.output("sim")).contains("interrupted").doesNotContain("of 0 runs");
        }
    }

    @Test
    void aStationThatCannotListenLeavesNoLog() throws IOException {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Shell run = Shell.covey(
                    "station",
                    write("fleet.yaml", PAIR),
                    "--port",
                    busy.getLocalPort(),
                    "--broker-port",
                    Processes.freePort(),
                    "--log",
                    folder.resolve("trial.db"));

            assertThat(run.err()).contains("cannot listen");
            assertThat(SafeFiles.list(folder)).containsExactly(folder.resolve("fleet.yaml"));
        }
    }

    @Test
    void aRecordedValueOfAnySizeIsKept() throws IOException {
        write("Clock.java", """
        import covey.control.*;
        import covey.geometry.Vector;
        public class Clock implements Controller {
            public Vector velocity(Situation now) {
                now.record("t", 1.8e12);
                now.record("huge", -1e300);
                return Vector.zero(2);
            }
        }
        """);
        Path log = folder.resolve("a.db");
        Shell.json(
                "sim",
                write("fleet.yaml", PAIR + "controller: {source: Clock.java}"),
                "--engine",
                "mqtt",
                "--seconds",
                3,
                "--log",
                log);

        try (TrialReader trial = new TrialReader(log)) {
            Set<Double> values = new HashSet<>();
            trial.eachRecord(each -> values.add(each.value()));
            assertThat(values).containsExactlyInAnyOrder(1.8e12, -1e300);
        }
        Shell.json("report", log);
    }

    private Shell sweep(Object... more) {
        return Shell.covey(Stream.concat(
                        Stream.of(
                                "sweep",
                                folder.resolve("fleet.yaml"),
                                "--runs",
                                2,
                                "--seconds",
                                1,
                                "--out",
                                folder.resolve("out")),
                        Stream.of(more))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"one.csv", "other.csv", "map.yaml", "room.pgm"})
    void aSweepNoticesAnEditOfAnyFileThatItReads(String edited) throws IOException {
        write("room.pgm", "P2 2 2 255 254 254 254 254\n");
        write("map.yaml", "{image: room.pgm, resolution: 1, origin: [-1, -1, 0]}\n");
        write("one.csv", "x,y\n0.1,0\n");
        write("other.csv", "x,y\n0,0.1\n");
        write(
                "fleet.yaml",
                "task: formation\nmodel: romi\narena: {map: map.yaml}\nrobots: [{id: a, start: [0, 0]}]\nformation: {file: one.csv}");
        assertThat(sweep("--vary", "formation.file=one.csv,other.csv").status()).isZero();
        assertThat(sweep("--vary", "formation.file=one.csv,other.csv").out()).contains("reuses 4 of 4 runs");

        write(
                edited,
                Files.readString(folder.resolve(edited))
                        .replace("0.1", "0.2")
                        .replace("-1,", "-1.1,")
                        .replace("254\n", "253\n"));

        Shell again = sweep("--vary", "formation.file=one.csv,other.csv");
        assertThat(again.status()).isEqualTo(2);
        assertThat(again.err()).contains("--fresh");
    }

    @Test
    void freshDoesNotTakeAFolderFromAnotherSweep() throws Exception {
        write("fleet.yaml", PAIR);
        try (Processes processes = new Processes(folder)) {
            processes.covey("first", "sweep", "fleet.yaml", "--vary", "loss=0", "--runs", 100_000, "--out", "out");
            Path journal = folder.resolve("out/progress.jsonl");
            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .until(() -> Files.readAllLines(journal).size() > 2);
            String heading = Files.readAllLines(journal).get(0);

            assertThat(sweep("--vary", "loss=0.1", "--fresh").err()).contains("Another sweep is writing");
            assertThat(journal).content().startsWith(heading);
        }
    }

    @Test
    void aSweepsTablesHoldNoFormula() throws IOException {
        write("fleet.yaml", PAIR);
        assertThat(sweep("--vary", "name=lab,=1+1", "--vary", "robots.a.heading_deg=-5")
                        .status())
                .isZero();

        for (String table : List.of("runs.csv", "summary.csv")) {
            assertThat(folder.resolve("out").resolve(table))
                    .content()
                    .contains("\n'=1+1,-5,")
                    .doesNotContain("\n=");
        }
        assertThat(sweep("--vary", "gains.alpha=50", "--fresh").status())
                .as("with every combination refused")
                .isEqualTo(1);
    }
}
