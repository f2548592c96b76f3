package covey.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.emulation.Frames;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AoaRadioTest {
    @Test
    void itIsFoundAmongOtherPortsUnderEitherName(@TempDir Path folder) throws Exception {
        Fleet fleet = RandomFleet.parse(
                "task: formation\nmodel: romi\nhardware: {sight: linktrack}\nrobots: [{id: a, start: [0, 0]}]");
        HardwareConfig.Serial usual =
                ((HardwareConfig.LinkTrack) fleet.robots().get(0).hardware().sight()).serial();
        Files.write(folder.resolve("frame"), Frames.aoa(Map.of(1, new Sighting("a", Vector.of(1, 0), 1.5, 0))));
        try (Processes processes = new Processes(folder)) {
            processes.start("other", Needs.program("socat"), "pty,raw,link=ttyACM0", "system:sleep 60");
            processes.start(
                    "radio",
                    Needs.program("socat"),
                    "pty,raw,link=ttyACM1",
                    "system:while cat frame; do sleep 0.1; done");
            await().until(() -> Files.exists(folder.resolve("ttyACM0")) && Files.exists(folder.resolve("ttyACM1")));
            AoaRadio radio = new AoaRadio(
                    new HardwareConfig.Serial(usual.port().replace("/dev", folder.toString()), usual.baud()),
                    1,
                    fleet.rules().sensing().sight(),
                    fleet.tags());
            assertThat(await().atMost(Duration.ofSeconds(30)).until(() -> radio.read(0), Objects::nonNull))
                    .extracting(Sighting::rangeMetres)
                    .containsExactly(1.5);
        }
    }
}
