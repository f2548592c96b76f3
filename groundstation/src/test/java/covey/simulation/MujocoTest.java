package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import covey.input.BadInputException;
import covey.score.RunVerdict;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.UnlistedBox;
import covey.trial.TrialSink;
import covey.world.Mujoco;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The second world, as a user runs it. */
class MujocoTest {
    private static final String PAIR = """
    task: formation
    model: romi
    estimator: fusion
    arena: {x: [-1, 1], y: [-1, 1]}
    robots: [{id: a, start: [-0.5, -0.4], goal: [0.4, -0.4]}, {id: b, start: [-0.5, 0.4], goal: [0.4, 0.4]}]
    """;

    @TempDir
    Path folder;

    private static Outcome run(String text, Mujoco mujoco, double seconds, DoubleConsumer progress) {
        return new VirtualTrial(
                        RandomFleet.parse(text),
                        new NetworkConditions(0, 0, 0.005),
                        RunLength.ofSeconds(seconds),
                        mujoco)
                .run(0, TrialSink.NONE, () -> false, progress);
    }

    @Test
    void aPairFormsByItsPicturesAndLeavesALogAndAVideo() throws IOException {
        Needs.mujoco();
        Path video = folder.resolve("run.gif");
        Path log = folder.resolve("run.db");
        Path file = Files.writeString(folder.resolve("pair.yaml"), PAIR);
        JsonNode outcome =
                Shell.json("sim", file, "--engine", "mujoco", "--seconds", 13, "--video", video, "--log", log);

        assertThat(outcome.get("verdict").asText()).isEqualTo("reached");
        assertThat(outcome.get("goal_rmse_m").asDouble()).isLessThan(0.1);
        assertThat(outcome.get("exchanges").asInt())
                .as("only a robot that is seen is asked")
                .isPositive();
        assertThat(outcome.fieldNames()).toIterable().containsAll(Shell.json("sim", file, "--seconds", 13)::fieldNames);
        assertThat(Shell.json("report", log, "--out", folder.resolve("report.html"))
                        .toString())
                .contains("report.html");
        try (ImageInputStream gif = ImageIO.createImageInputStream(video.toFile())) {
            ImageReader reader = ImageIO.getImageReaders(gif).next();
            reader.setInput(gif);
            assertThat(reader.getNumImages(true)).isGreaterThan(50);
        }
    }

    /** The robot meets the box at a slant, so its hull slides and turns. */
    @Test
    @Tag("long")
    void aRobotThatASlantedBoxTurnsNotesItAndGoesRound() throws IOException {
        Needs.mujoco();
        Path file = Files.writeString(folder.resolve("box.yaml"), UnlistedBox.text(2950000));
        JsonNode robot = Shell.covey("sim", file, "--engine", "mujoco", "--seed", 2950000, "--seconds", 24, "--json")
                .parsed()
                .at("/robots/1/position");
        assertThat(Math.hypot(robot.get(0).asDouble() - 1.1, robot.get(1).asDouble()))
                .isLessThan(0.1);
    }

    @Test
    @Tag("long")
    void aRobotGoesRoundABoxThatIsNotInTheFile() {
        Outcome outcome = run(
                PAIR + "world: {obstacles: [{at: [-0.05, -0.4], radius: 0.08}]}",
                new Mujoco(Needs.mujoco(), null, 60),
                22,
                seconds -> {});
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.CONTACT);
        assertThat(outcome.verdictDetail()).contains("a touched", "not in the file");
        assertThat(outcome.longestPushS()).isLessThan(1);
        assertThat(outcome.robots())
                .allSatisfy(robot ->
                        assertThat(robot.position().distanceTo(robot.goal())).isLessThan(0.1));
    }

    @ParameterizedTest
    @CsvSource({"KILL, ended with status", "STOP, gave no answer for 5 s"})
    @Tag("long")
    void aChildThatDiesOrHangsEndsTheRunAndLeavesNothing(String signal, String words) {
        Mujoco mujoco = new Mujoco(Needs.mujoco(), null, 5);
        List<ProcessHandle> children = new ArrayList<>();
        assertThatThrownBy(() -> run(PAIR, mujoco, 30, seconds -> {
                    if (seconds > 0.3 && children.isEmpty()) {
                        ProcessHandle.current()
                                .children()
                                .filter(child ->
                                        child.info().commandLine().orElse("").contains("sys.stdin.buffer"))
                                .forEach(children::add);
                        children.forEach(child -> assertThatCode(
                                        () -> new ProcessBuilder("sh", "-c", "kill -" + signal + " " + child.pid())
                                                .start()
                                                .waitFor())
                                .doesNotThrowAnyException());
                    }
                }))
                .isInstanceOf(Mujoco.Failure.class)
                .hasMessageContaining(words);
        assertThat(children).singleElement().matches(child -> !child.isAlive());
    }

    @Test
    void withoutMujocoTheErrorGivesTheCommand() throws IOException {
        Path bare = Files.writeString(
                folder.resolve("python"), "#!/bin/sh\nexec " + Needs.program("python3") + " -I -S \"$@\"\n");
        assertThat(bare.toFile().setExecutable(true)).isTrue();
        for (String python : List.of(bare.toString(), folder.resolve("absent").toString())) {
            assertThatThrownBy(() -> run(PAIR, new Mujoco(python, null, 60), 1, seconds -> {}))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(python + " -m pip install mujoco pillow");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "paper-formation, --engine mujoco, model: romi",
        "field-hexagon, --video a.gif, Add --engine mujoco",
        "field-hexagon, --engine mujoco --video a.mp4, ends in .gif",
        "field-hexagon, --engine mujoco --video a.gif --runs 2, one run"
    })
    void whatItCannotDoIsRefusedAtOnce(String example, String options, String words) {
        Shell run = Shell.covey(Stream.concat(Stream.of("sim", Shell.example(example)), Stream.of(options.split(" ")))
                .toArray());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words);
    }
}
