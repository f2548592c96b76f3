package covey.host;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.message.Json;
import covey.station.OperatorChoices;
import covey.testing.RandomFleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperatorChoicesFileTest {
    private static final String TEXT = "task: formation\nrobots: [{id: a, start: [0, 0]}]\n";
    private static final Fleet FLEET = RandomFleet.parse(TEXT);
    private static final OperatorChoices WEDGE =
            new OperatorChoices(Map.of("shape", "wedge"), Map.of("a", Vector.of(1, 2)));

    @TempDir
    Path folder;

    private OperatorChoicesFile file() {
        return new OperatorChoicesFile(folder, folder.resolve("fleet.yaml"), "lab");
    }

    @Test
    void aFileWithNeitherHoldsNorProgressOpens() throws IOException {
        Files.writeString(folder.resolve("lab.formation.json"), """
                {"version":1,"fleet_file":%s,"in_place_of":"%s","wishes":{"formation":{"shape":"wedge"},"goals":{"a":[1.0,2.0]}}}
                """.formatted(
                        Json.write(folder.resolve("fleet.yaml").toString()), OperatorChoicesFile.taskOf(FLEET)));
        assertThat(file().read(FLEET)).isEqualTo(WEDGE);
    }

    @Test
    void onlyAHoldOutlastsAChangeOfTheFleetFilesTask() {
        OperatorChoices choices = WEDGE.with(List.of("a"), 0.5);
        file().keep(FLEET, choices, true);
        assertThat(file().read(FLEET)).isEqualTo(choices);
        assertThat(file().read(RandomFleet.parse(TEXT + "formation: {shape: line}")))
                .isEqualTo(OperatorChoices.NONE.with(List.of("a"), null));
    }
}
