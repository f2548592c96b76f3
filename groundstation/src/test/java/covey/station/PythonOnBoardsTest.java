package covey.station;

import static org.assertj.core.api.Assertions.assertThat;

import covey.message.RobotState;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.Shell;
import covey.trial.Entry;
import covey.trial.TrialReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class PythonOnBoardsTest {
    private static final String FLEET = """
            name: lab
            task: formation
            model: romi
            locating: false
            arena: {x: [-2, 2], y: [-2, 2]}
            landmarks: [{id: post, at: [0, 1.6]}]
            sensing: {field_of_view_deg: 360}
            robots:
              - {id: r1, start: [-0.7, 0], estimate: [-0.4, 0.3], goal: [-0.8, -0.4]}
              - {id: r2, start: [0.7, 0], estimate: [1, 0.3], goal: [0.8, -0.4]}
              - {id: r3, start: [0, 0.8], estimate: [0.3, 1], goal: [0, 0.6]}
            """;

    @TempDir
    Path folder;

    private static boolean says(Status status, String item, Predicate<Preflight.Item> wanted) {
        return status.robots().stream().allMatch(Status.RobotStatus::present)
                && status.preflight().stream().anyMatch(each -> each.name().equals(item) && wanted.test(each));
    }

    private void update(Lab lab, String python, String more) throws IOException {
        String trial = lab.status().trial();
        Files.writeString(folder.resolve("mine.py"), python);
        Files.writeString(
                folder.resolve("fleet.yaml"), FLEET + "rule: {source: mine.py, parameters: {v: [1, 2]}}\n" + more);
        lab.awaitStatus(status -> !status.trial().equals(trial));
        assertThat(Shell.json("update", folder, "--broker", lab.broker).findValuesAsText("result"))
                .containsOnly("updated");
        lab.awaitStatus(status -> says(status, "Fleet file", item -> item.level() == Preflight.Level.PASS));
    }

    @Test
    void aPythonRuleIsSentDrivesThreeFirmwaresAndReplays() throws Exception {
        Needs.python();
        Needs.firmware("jar");
        String law = Files.readString(Needs.ROOT.resolve("examples/rules/paper_law.py"));
        try (Lab lab = new Lab(folder, FLEET)) {
            lab.processes.covey("rehearse", "rehearse", ".", "--broker", lab.broker);
            lab.awaitAll(robot -> robot.health() != null);
            update(
                    lab,
                    law.replace("        return", "        now.record('v', now.vector('v')[1])\n        return"),
                    "script: [{at: 1, run: true}, {at: 2, links: {within: 9}}]\n");
            lab.awaitStatus(status -> says(status, "Code", item -> item.level() == Preflight.Level.PASS));
            assertThat(lab.tell("set", "rule.parameters.v=[3, 4]").err()).isEmpty();
            lab.tell("start", "--force");
            lab.awaitAll(robot -> robot.position() != null && robot.position().distanceTo(robot.goal()) < 0.1);
            lab.tell("stop");
            lab.awaitAll(robot -> robot.state() == RobotState.DISARMED);
            try (TrialReader trial = new TrialReader(folder.resolve(lab.status().trial()))) {
                assertThat(trial.fact("rule")).contains("now.weigh");
                assertThat(trial.events())
                        .extracting(Entry.Event::text)
                        .contains("change the links", "set rule.parameters.v.2 to 4, from 2");
            }
            Path log = folder.resolve("credentials/rehearsal/r1/state/logs/000000002.jsonl.gz");
            assertThat(Shell.json("replay", log).get("identical").asBoolean()).isTrue();

            // A module that the laptop has and a board lacks.
            update(
                    lab,
                    "import os\nif b'rehearsal' in open(f'/proc/{os.getppid()}/cmdline', 'rb').read():\n    import only_on_laptops\n"
                            + law,
                    "");
            lab.awaitStatus(status -> says(
                    status,
                    "Code",
                    item -> item.level() == Preflight.Level.FAILURE
                            && item.detail().contains("r1: mine.py needs the module 'only_on_laptops'")));
        }
    }
}
