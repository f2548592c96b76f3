package covey.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.file.FleetFile;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Location;
import covey.message.RobotState;
import covey.score.RobotSnapshot;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrialLogTest {
    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void aKilledStationLosesAtMostItsLastSecond() throws Exception {
        int port = Processes.freePort();
        try (Processes processes = new Processes(folder)) {
            Process demo = processes.covey("demo", "demo", "--seconds", 300, "--port", port, "--log", "cut.db");
            double seconds = await().atMost(Duration.ofSeconds(60))
                    .ignoreExceptions()
                    .until(
                            () -> Shell.json("status", "--port", port)
                                    .get("seconds")
                                    .doubleValue(),
                            now -> now > 16);
            demo.destroyForcibly().waitFor();
            assertThat(Shell.json("report", folder.resolve("cut.db"))
                            .get("seconds")
                            .doubleValue())
                    .isGreaterThan(seconds - 1);
        }
    }

    /** A limit on the size of files fails a write just as a full disk does. */
    @Test
    void aFullDiskRaisesAnAlarmAndTheStationGoesOn() throws Exception {
        int port = Processes.freePort();
        try (Processes processes = new Processes(folder)) {
            Process demo = processes.covey("demo", "demo", "--seconds", 300, "--port", port, "--log", "full.db");
            Callable<JsonNode> status = () -> Shell.json("status", "--port", port);
            await().atMost(Duration.ofSeconds(60)).ignoreExceptions().until(status, Objects::nonNull);
            processes.run(Needs.program("prlimit"), "--pid", demo.pid(), "--fsize=20000:unlimited");
            assertThat(await().until(status, now -> now.get("alarms").toString().contains("cannot be written"))
                            .get("running")
                            .asBoolean())
                    .isTrue();
            processes.run(Needs.program("prlimit"), "--pid", demo.pid(), "--fsize=unlimited");
            await().until(status, now -> now.get("alarms").isEmpty());
        }
    }

    private static Entry.Sample sampleAt(double seconds, double value) {
        Estimate estimate =
                new Estimate(Vector.of(value, 0), value, Matrix.identity(2).times(value), value, value);
        return new Entry.Sample(
                seconds, new RobotSnapshot("r1", estimate, Pose.origin(2), null), null, RobotState.RUNNING, null, true);
    }

    private TrialLog open(String name) {
        return new TrialLog(
                folder.resolve(name), FleetFile.read(Shell.example("field-swap")), "a test", TrialLog.Pace.PATIENT);
    }

    @Test
    void everyNumberIsKept() {
        List<Double> values = List.of(1.0, Double.NaN, Double.POSITIVE_INFINITY, -1e300, 2.0);
        TrialLog log = open("odd.db");
        try (log) {
            IntStream.range(0, values.size()).forEach(index -> log.write(sampleAt(index, values.get(index))));
        }

        assertThat(log.trouble()).isNull();
        try (TrialReader trial = new TrialReader(log.file())) {
            List<Estimate> read = new ArrayList<>();
            trial.eachSample(sample -> read.add(sample.snapshot().estimate()));
            assertThat(read).extracting(Estimate::residualMetres).isEqualTo(values);
            assertThat(read).extracting(estimate -> estimate.position().x()).isEqualTo(values);
        }
        assertThat(Shell.json("report", log.file()).has("incomplete")).isFalse();
    }

    @Test
    void anEntryThatNoTableCanHoldIsLostAlone() {
        TrialLog log = open("gap.db");
        try (log) {
            IntStream.range(0, 1000)
                    .forEach(index ->
                            log.write(new Entry.Event(index, Entry.Kind.NOTE, null, index == 333 ? null : "a note")));
        }

        assertThat(log.trouble()).contains(" 1 entries are lost").doesNotContain("disk");
        try (TrialReader trial = new TrialReader(log.file())) {
            assertThat(trial.events()).hasSize(999);
            assertThat(trial.incompleteness()).contains("1 of its entries");
        }
    }

    @Test
    @Tag("long")
    void aStationWhoseDiskFillsFailsAndEveryReaderSaysSo() throws Exception {
        Needs.firmware("jar");
        try (Lab lab =
                new Lab(folder, "task: formation\nmodel: romi\nestimator: fusion\nrobots: [{id: r1, start: [0, 0]}]")) {
            lab.processes.covey("rehearse", "rehearse", ".", "--broker", lab.broker);
            lab.awaitAll(robot -> true);
            lab.tell("start", "--force");
            lab.awaitAll(robot -> robot.location() == Location.LOCATED);
            lab.processes.run(Needs.program("prlimit"), "--pid", lab.station().pid(), "--fsize=100000");
            lab.awaitStatus(status -> status.alarms().toString().contains("cannot be written"));

            lab.station().destroy();

            assertThat(lab.station().waitFor()).isEqualTo(1);
            assertThat(lab.processes.output("station")).containsPattern("\\d+ entries are lost");
        }
        for (String reader : List.of("report", "export", "score", "fit")) {
            Shell run = Shell.covey(reader, folder.resolve("trial.db"), "--json");
            assertThat(run.err()).as(reader).contains("was not closed");
        }
        assertThat(Shell.json("export", folder.resolve("trial.db"))
                        .get("incomplete")
                        .asText())
                .contains("was not closed");
        assertThat(folder.resolve("trial.html")).content().contains("was not closed");
    }
}
