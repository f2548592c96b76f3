package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.geometry.Vector;
import covey.link.BrokerAddress;
import covey.message.Json;
import covey.message.Manifest;
import covey.message.RobotState;
import covey.message.ServiceCall;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real launcher and jar, restarted as systemd would. */
@Tag("long")
class UpdateTest {
    private static final String FLEET = "name: lab\ntask: formation\nmodel: romi\nrobots: [{id: r1, start: [0, 0]}]\n";

    @TempDir
    Path folder;

    private Lab lab;
    private ServiceClient line;

    @Test
    void onlyAWholeSignedAndHealthyUpdateTakesOver() throws Exception {
        try (Lab opened = new Lab(folder, FLEET);
                ServiceClient connected = new ServiceClient(
                        FleetFolder.open(folder), BrokerAddress.parse(opened.broker), Duration.ofSeconds(60))) {
            lab = opened;
            line = connected;
            Path launcher = lab.processes.installFirmware();
            Process service = lab.processes.start(
                    "r1",
                    "env",
                    "STATE_DIRECTORY=" + folder.resolve("board-r1/state"),
                    "COVEY_TRIAL_SECONDS=35",
                    "sh",
                    "-c",
                    "while true; do sh " + launcher + " " + lab.board("r1", "simulated") + "; done");
            String original = line.ask("r1").slot();
            assertThat(update(Needs.firmware("jar")).out()).contains("up to date");

            Path next = variant("next.jar", "extra", new byte[] {1});
            refusesWhatIsNotSignedOrWhole(next, service, original);
            refusesWhileArmed(next);

            assertThat(update(variant("broken.jar", "covey/robot/Robot.class", new byte[] {1}))
                            .out())
                    .contains("rolled back");
            assertThat(line.ask("r1").slot()).isEqualTo(original);

            Files.writeString(folder.resolve("fleet.yaml"), FLEET.replace("[0, 0]", "[1, 2]"));
            assertThat(update(next).out()).contains("% sent", "r1  updated");
            cutPower(service);
            lab.awaitAll(robot -> robot.estimate().position().equals(Vector.of(1, 2)));

            // This one runs, but never reaches its station.
            String good = line.ask("r1").slot();
            FleetFolder renamed = new FleetFolder(
                    RandomFleet.parse(FLEET.replace("lab", "elsewhere")),
                    FleetFolder.open(folder).authority());
            assertThat(new Update(renamed, next).apply(line, "r1", news -> {}).result())
                    .isEqualTo(Update.Ending.ROLLED_BACK);
            assertThat(line.ask("r1").slot()).isEqualTo(good).isNotEqualTo(original);
        }
    }

    private Shell update(Path jar) {
        return Shell.covey("update", folder, "--broker", lab.broker, "--firmware", jar);
    }

    private Path variant(String name, String entry, byte[] content) throws IOException {
        Path jar = Files.copy(Needs.firmware("jar"), folder.resolve(name));
        try (FileSystem zip = FileSystems.newFileSystem(jar)) {
            Files.write(zip.getPath(entry), content);
        }
        return jar;
    }

    private void cutPower(Process service) {
        String boot = line.ask("r1").boot();
        service.descendants().forEach(ProcessHandle::destroyForcibly);
        await().atMost(Duration.ofSeconds(60))
                .until(() -> !line.ask("r1").boot().equals(boot));
    }

    private void refusesWhatIsNotSignedOrWhole(Path jar, Process service, String original) throws IOException {
        byte[] firmware = Arrays.copyOf(Files.readAllBytes(jar), 1000);
        byte[] manifest = Json.write(new Manifest(
                        Manifest.Item.of(firmware),
                        Manifest.Item.of(Files.readAllBytes(folder.resolve("board-r1/fleet.yaml")))))
                .getBytes(UTF_8);
        Authority stranger =
                FleetFolder.create(folder.resolve("other"), 1, null).authority();
        for (byte[] signature : Arrays.asList(null, new byte[64], stranger.sign(manifest))) {
            assertThat(line.call("r1", ServiceCall.Action.OFFER, null, 0, manifest, signature)
                            .refusal())
                    .contains("not signed");
        }
        assertThat(switchOver()).contains("no update has been offered");

        byte[] signature = FleetFolder.open(folder).authority().sign(manifest);
        line.call("r1", ServiceCall.Action.OFFER, null, 0, manifest, signature);
        line.call("r1", ServiceCall.Action.PIECE, Manifest.FIRMWARE, 0, Arrays.copyOf(firmware, 600), null);
        assertThat(switchOver()).contains("not complete");

        cutPower(service);
        assertThat(line.call("r1", ServiceCall.Action.OFFER, null, 0, manifest, signature)
                        .offset())
                .isEqualTo(600);
        line.call("r1", ServiceCall.Action.PIECE, Manifest.FIRMWARE, 600, new byte[400], null);
        assertThat(switchOver()).contains("not what was signed");
        assertThat(line.ask("r1").slot()).isEqualTo(original);
    }

    private String switchOver() {
        return line.call("r1", ServiceCall.Action.SWITCH, null, 0, null, null).refusal();
    }

    private void refusesWhileArmed(Path jar) {
        lab.tell("start");
        lab.awaitAll(robot -> robot.state() == RobotState.RUNNING);
        Shell refused = update(jar);
        assertThat(refused.status()).isOne();
        assertThat(refused.out()).contains("it is armed");
        lab.tell("stop");
        lab.awaitAll(robot -> robot.state() == RobotState.DISARMED);
    }
}
