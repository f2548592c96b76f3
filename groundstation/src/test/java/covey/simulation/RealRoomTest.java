package covey.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.file.FleetFile;
import covey.fleet.file.RobotsCopy;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.room.Arena;
import covey.score.RunVerdict;
import covey.testing.Fuzz;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.testing.UnlistedBox;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class RealRoomTest {
    @TempDir
    Path folder;

    /**
     * The example's room at 5 cm, with a metre all round it. The map's own x points along the fleet's y, from (6, -1).
     * Outside the walls it is unknown.
     */
    private Path mapped(String format, boolean negated) throws IOException {
        BufferedImage image = new BufferedImage(140, 140, BufferedImage.TYPE_BYTE_GRAY);
        byte[] cells = new byte[140 * 140];
        for (int cell = 0; cell < cells.length; cell++) {
            double y = -1 + 0.05 * (cell % 140 + 0.5);
            double x = 6 - 0.05 * (139.5 - Math.floorDiv(cell, 140));
            int level = x > 0 && y > 0 && x < 5 && y < 5 && (x > 3 || y < 2) ? 254 : x > 2.9 && y > 1.9 ? 0 : 205;
            cells[cell] = (byte) (negated ? 255 - level : level);
        }
        image.getRaster().setDataElements(0, 0, 140, 140, cells);
        if (!ImageIO.write(image, format, folder.resolve("room." + format).toFile())) {
            byte[] header = "P5\n# CREATOR: map_saver\n140 140\n255\n".getBytes(UTF_8);
            Files.write(
                    folder.resolve("room.pgm"),
                    ByteBuffer.allocate(header.length + cells.length)
                            .put(header)
                            .put(cells)
                            .array());
        }
        Files.writeString(
                folder.resolve("room.yaml"),
                "image: room.%s\nresolution: 0.05\norigin: [6, -1, %s]\nnegate: %d\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
                        .formatted(format, Math.PI / 2, negated ? 1 : 0));
        return Files.writeString(
                folder.resolve("fleet.yaml"),
                Files.readString(Shell.example("l-room")).replaceFirst("arena: .*", "arena: {map: room.yaml}"));
    }

    @ParameterizedTest
    @CsvSource({"pgm, false", "png, true"})
    void aMapHasTheClearancesOfItsPolygonAndReachesTheRobots(String format, boolean negated) throws IOException {
        Arena exact = FleetFile.read(Shell.example("l-room")).rules().arena();
        Arena carried = RandomFleet.parse(
                        RobotsCopy.of(FleetFile.read(mapped(format, negated))).text())
                .rules()
                .arena();
        Random random = new Random(0);
        Stream.generate(() -> Vector.of(random.nextDouble(-2, 7), random.nextDouble(-2, 7)))
                .limit(2000)
                .forEach(point -> assertThat(Math.max(0, carried.clearanceMetres(point)))
                        .as("at %s", point)
                        .isCloseTo(Math.max(0, exact.clearanceMetres(point)), within(0.04)));
    }

    @ParameterizedTest
    @CsvSource({"corners, true", "map, true", "map, false"})
    void aFleetCrossesAnLShapedRoom(String given, boolean withLidar) throws IOException {
        Path file = given.equals("map") ? mapped("pgm", false) : Shell.example("l-room");
        if (!withLidar) {
            Files.writeString(
                    file, Files.readString(file).replaceFirst("sensing: .*", "").replaceFirst("(?s)world:.*", ""));
        }
        assertThat(Shell.json("sim", file, "--seconds", 60, "--log", folder.resolve("trial.db"))
                        .get("verdict")
                        .asText())
                .isEqualTo("reached");
        assertThat(Shell.covey("report", folder.resolve("trial.db")).status()).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3})
    void lidarsKeepRobotsOffBoxesAndAWalker(long seed) {
        Outcome outcome = TestFleets.simulation(RandomFleet.parse(UnlistedBox.withLidarAndWalker(seed)), seed)
                .run(RunLength.ofSeconds(50), () -> false);
        assertThat(outcome.verdict()).as(outcome.verdictDetail()).isEqualTo(RunVerdict.REACHED);
    }

    @Test
    void aDamagedMapIsRefusedOrTakenButBreaksNothing() throws IOException {
        Random random = new Random(0);
        int refused = 0;
        for (int round = 0; round < 300; round++) {
            String format = round % 2 == 0 ? "pgm" : "png";
            Path fleet = mapped(format, false);
            if (round % 3 == 0) {
                Files.write(
                        folder.resolve("room.yaml"),
                        Fuzz.damage(Files.readString(folder.resolve("room.yaml")), random)
                                .getBytes(UTF_8));
            } else {
                byte[] picture = Files.readAllBytes(folder.resolve("room." + format));
                picture[random.nextInt(60)] = (byte) random.nextInt();
                Files.write(
                        folder.resolve("room." + format),
                        round % 5 == 0 ? Arrays.copyOf(picture, random.nextInt(picture.length)) : picture);
            }
            try {
                FleetFile.read(fleet);
            } catch (BadInputException e) {
                assertThat(e.getMessage()).contains("room.");
                refused++;
            }
        }
        assertThat(refused).isBetween(50, 290);
    }
}
