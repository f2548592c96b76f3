package covey.station;

import static org.assertj.core.api.Assertions.assertThat;

import covey.message.Lease;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DropoutTest {
    private static final String PAIR = """
            task: formation
            model: romi
            estimator: fusion
            robots: [{id: a, start: [0, 0], goal: [1, 0]}, {id: b, start: [0, 1.2], goal: [1, 1.2]}]
            """;

    private static VirtualFleet driving(String more) {
        VirtualFleet field = new VirtualFleet(PAIR + more);
        field.handle.command(Station::start);
        field.pass(7);
        return field;
    }

    @Test
    void aRobotThatDiesIsNamedWithinTwoSecondsAndLeavesTheRunIncomplete() {
        VirtualFleet field = driving("");
        field.network.remove("b");
        field.pass(2);
        assertThat(field.status().alarms()).anyMatch(alarm -> alarm.startsWith("b has gone silent"));
        field.pass(20);
        assertThat(field.verdict())
                .startsWith("incomplete: ")
                .contains("1 of 2 robots are at their places; b is silent");
        assertThat(field.status().verdict().isFailure()).isTrue();
        field.handle.command(Station::stop);
        field.pass(1);
        assertThat(field.verdict()).startsWith("incomplete: ");

        field.handle.command(Station::start);
        field.pass(10);
        assertThat(field.verdict())
                .as("its place is vacant")
                .startsWith("incomplete: ")
                .contains("1 of 2");
        assertThat(field.status().alarms()).isEmpty();
    }

    @Test
    void theAlarmEndsWhenTheRobotIsHeardAgain() {
        VirtualFleet field = driving("");
        field.network.remove("a");
        field.network.remove("b");
        field.pass(2);
        assertThat(field.verdict()).startsWith("incomplete: ").contains("a, b are silent");
        field.switchOn(field.fleet.robots().get(0));
        field.pass(1);
        assertThat(field.status().alarms())
                .filteredOn(alarm -> alarm.contains("silent"))
                .singleElement()
                .asString()
                .startsWith("b ");
    }

    @Test
    void aRobotThatIsSwitchedOffAfterTheStopIsNoDropout() {
        VirtualFleet field = driving("");
        field.pass(20);
        field.handle.command(Station::stop);
        field.pass(1);
        field.network.remove("b");
        field.pass(3);
        assertThat(field.verdict()).startsWith("reached: ");
        assertThat(field.status().alarms()).isEmpty();
    }

    @Test
    void aScriptedPauseDoesNotForgetADropout() {
        VirtualFleet field = driving("script: [{at: 10, run: false}, {at: 12, run: true}]");
        field.network.remove("b");
        field.pass(25);
        assertThat(field.verdict()).startsWith("incomplete: ");
    }

    @Test
    void aScriptedLeaveIsNoDropout(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("fleet.yaml"), PAIR + "script: [{at: 7, leave: b}]");
        assertThat(Shell.json("sim", file, "--seconds", 30).get("verdict").asText())
                .isEqualTo("reached");
    }

    @Test
    void aRunWhoseRadiosStallIsIncompleteInTheReportToo(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("fleet.yaml"), PAIR + "world: {radio: {stalls_per_min: 6, stall_s: 60}}");
        Shell run = Shell.covey("sim", file, "--seconds", 55, "--log", folder.resolve("trial.db"));
        assertThat(run.out()).startsWith("incomplete: ");
        assertThat(run.status()).isEqualTo(1);
        Shell.json("report", folder.resolve("trial.db"));
        assertThat(folder.resolve("trial.html")).content().contains("Verdict: incomplete");
    }

    /** Romis are near within 0.87 m: a diameter, and what each can roll in 1.18 s at 0.3 m/s. */
    @Test
    void aLeaseNamesTheRobotsThatAreNearUntilTheyCannotDrive() {
        VirtualFleet field = new VirtualFleet("""
        task: formation
        model: romi
        robots: [{id: a, start: [0, 0], goal: [0, 0]}, {id: b, start: [0, 0.7], goal: [0, 0.7]}, {id: c, start: [1.1, 0], goal: [1.1, 0]}]
        """);
        Map<String, Lease> leases = new HashMap<>();
        field.lost = message -> {
            if (message instanceof Lease lease) {
                leases.put(lease.robot(), lease);
            }
            return false;
        };
        field.handle.command(Station::start);
        field.pass(10);
        assertThat(leases.get("a").near()).containsExactly("b");
        assertThat(leases.get("c").near()).isNull();

        field.network.remove("b");
        field.pass(2);
        assertThat(leases.get("a").near()).isNull();
        assertThat(leases.get("a").standing()).containsExactly("b");
    }
}
