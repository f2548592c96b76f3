package covey.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** Boards that a release flashed, with its launcher and Java options, under today's station. */
@Tag("long")
class OldBoardsTest {

    @TempDir
    Path folder;

    @ForEachRelease
    void theyStandUntilTheyAreUpdated(Build release) throws Exception {
        try (Bench bench = Bench.todayOnCopyOf(Tours.of(release), folder)) {
            bench.startStation();
            for (String id : Bench.ROBOTS) {
                // As newly flashed: the robots stand at their starts again.
                SafeFiles.delete(bench.state(id));
                bench.startBoard(release, id);
            }
            bench.awaitState("disarmed");
            awaitFirmware(bench, release.version());
            standAndStop(bench);
            fetchLog(bench, release);

            assertThat(update(bench, "--firmware", brokenFirmware())).isEqualTo("rolled_back");
            awaitFirmware(bench, release.version());

            assertThat(update(bench)).isEqualTo("updated");
            awaitFirmware(bench, todaysVersion());
            assertThat(update(bench)).isEqualTo("up_to_date");
            bench.awaitState("emergency_stop");
            bench.tell("clear");
            bench.awaitState("disarmed");

            bench.tell("start", "--force");
            bench.awaitRobots(
                    "drives if it has been updated, and otherwise stands",
                    robot -> robot.path("state")
                            .asText()
                            .equals(robot.path("id").asText().equals("r1") ? "running" : "disarmed"));
        }
    }

    /** The station grants them no lease, but they still take its stop. */
    private static void standAndStop(Bench bench) throws Exception {
        bench.tell("start", "--force");
        bench.awaitRobots(
                "has heard the start", robot -> robot.path("reason").asText().contains("lease"));
        await().during(Duration.ofSeconds(2))
                .until(() -> !bench.tell("status").findValuesAsText("state").contains("running"));
        assertThat(bench.tell("status").get("alarms").toString()).contains("r1 may not drive", "'covey update'");

        bench.tell("stop", "--emergency");
        bench.awaitState("emergency_stop");
        assertThat(bench.tell("status").required("dropped").asInt())
                .as("messages that the station could not use")
                .isZero();
    }

    private void fetchLog(Bench bench, Build release) throws Exception {
        JsonNode fetched = bench.call("logs", "--robot", "r1", "--out", folder.resolve("fetched-today"));
        JsonNode replay = release.json("replay", fetched.at("/logs/0").asText());
        assertThat(replay.path("steps").asInt()).as("%s", replay).isPositive();
        assertThat(replay.path("whole").asBoolean()).as("%s", replay).isTrue();
    }

    private static void awaitFirmware(Bench bench, String version) {
        bench.awaitRobots(
                "is present, and r1 runs " + version,
                robot -> !robot.path("id").asText().equals("r1")
                        || robot.path("firmware").asText().equals(version));
    }

    /** Updates r1 alone, since sending a jar is most of this test's time. Returns the result, or why it failed. */
    private static String update(Bench bench, Object... options) throws Exception {
        JsonNode robot = bench.call(
                        "update",
                        Stream.concat(Stream.of("--robot", "r1"), Stream.of(options))
                                .toArray())
                .at("/robots/0");
        String result = robot.path("result").asText();
        return result.equals("failed") ? robot.toString() : result;
    }

    private static String todaysVersion() throws IOException {
        try (JarFile jar = new JarFile(Build.TODAY.firmwareJar().toFile())) {
            return jar.getManifest().getMainAttributes().getValue("Implementation-Version");
        }
    }

    private Path brokenFirmware() throws IOException {
        Path jar = Files.copy(Build.TODAY.firmwareJar(), folder.resolve("broken.jar"));
        try (FileSystem zip = FileSystems.newFileSystem(jar)) {
            Files.write(zip.getPath("covey/robot/Robot.class"), new byte[] {1});
        }
        return jar;
    }
}
