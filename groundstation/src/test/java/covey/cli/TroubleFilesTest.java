package covey.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.file.FleetFile;
import covey.fleet.file.PlacesFile;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.room.Arena;
import covey.storage.SafeFiles;
import covey.testing.Processes;
import covey.testing.Shell;
import covey.testing.Trouble;
import covey.truth.Take;
import covey.truth.TruthFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as other programs write them. */
class TroubleFilesTest {
    @TempDir
    Path folder;

    private Path copyOf(String name) throws IOException {
        for (Path file : SafeFiles.list(Trouble.file(name))) {
            Files.copy(file, folder.resolve(file.getFileName()));
        }
        return folder;
    }

    private void edit(String file, String old, String fresh) throws IOException {
        assertThat(folder.resolve(file)).content().contains(old);
        Files.writeString(
                folder.resolve(file), Files.readString(folder.resolve(file)).replace(old, fresh));
    }

    @ParameterizedTest
    @CsvSource({
        "range_m, angle_rad, angle_rad",
        "distance_m, bearing_rad, distance_m",
        "range_mm, bearing_rad, range_mm",
        "Dist, Azimuth, Dist"
    })
    void aRenamedColumnIsNamed(String range, String bearing, String named) throws IOException {
        copyOf("renamed-column");
        edit("sightings.csv", "range_m,angle_rad", range + "," + bearing);

        Shell replay = Shell.covey("replay", folder, "--log", folder.resolve("log.db"));

        assertThat(replay.status()).isEqualTo(2);
        assertThat(replay.err()).contains("sightings.csv", named);
    }

    @Test
    void mapsFromRosSaversGiveOneFloor() throws IOException {
        copyOf("maps");
        edit("bmp-map.yaml", "negate", "mode: TRINARY\nnegate");

        Arena fromPgm = FleetFile.read(folder.resolve("nan.yaml")).rules().arena();

        assertThat(fromPgm)
                .isEqualTo(FleetFile.read(folder.resolve("bmp.yaml")).rules().arena());
        // The picture is 8 by 6 pixels of half a metre, with a wall of one pixel all round.
        assertThat(List.of(fromPgm.minX(), fromPgm.maxX(), fromPgm.minY(), fromPgm.maxY()))
                .containsExactly(0.5, 3.5, 0.5, 2.5);
    }

    @Test
    void wxyzBesideAPositionIsAQuaternion() {
        Take take = TruthFile.read(List.of(Trouble.take("position-and-quaternion.csv")), null);

        Pose first = take.bodies()
                .get("position-and-quaternion")
                .poses()
                .firstEntry()
                .getValue();
        assertThat(first.position().resized(2)).isEqualTo(Vector.of(0, 0.5));
        assertThat(first.heading().radians()).isCloseTo(2 * Math.atan2(0.22798, 0.97367), within(1e-6));
    }

    @Test
    void anHourOfOneDigitIsRead() {
        Take take = TruthFile.read(List.of(Trouble.take("one-digit-hour.csv")), null);

        assertThat(take.bodies().get("one-digit-hour").poses().firstKey())
                .isEqualTo((double) Instant.parse("2025-03-05T08:07:01Z").getEpochSecond());
    }

    @Test
    void aColumnThatMayBeAUsualOneIsNotPassedOver() throws IOException {
        Path take = Files.writeString(folder.resolve("take.csv"), "time,drone,x,y\n0,7,0,0\n1,7,1,0\n");
        assertThat(Shell.covey("truth", "--inspect", take).out()).contains("not read: 'drone'");

        assertThatThrownBy(() -> PlacesFile.parse("places.csv", "x,y,height\n0,0,1\n"))
                .hasMessageContaining("'height'");
    }

    @Test
    void aMillionPlacesAreRefusedInLittleMemory() throws Exception {
        Files.writeString(folder.resolve("places.csv"), "x,y\n" + "1.25,2.5\n".repeat(1_000_000));
        Files.writeString(
                folder.resolve("fleet.yaml"),
                "task: formation\nrobots: [{id: a, start: [0, 0]}]\nformation: {file: places.csv}");
        try (Processes processes = new Processes(folder)) {
            Process check = processes.java(
                    "check",
                    "-Xmx64m",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Covey.class.getName(),
                    "check",
                    ".");

            assertThat(check.waitFor()).isEqualTo(2);
            assertThat(processes.output("check")).contains("places.csv", "at most 10000");
        }
    }
}
