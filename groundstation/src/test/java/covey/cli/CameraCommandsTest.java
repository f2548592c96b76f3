package covey.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import boofcv.struct.image.GrayU8;
import com.fasterxml.jackson.databind.JsonNode;
import covey.camera.Calibration;
import covey.camera.TagFamily;
import covey.camera.TagReader;
import covey.emulation.Renderer;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.TagSizes;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CameraCommandsTest {
    private static final Fleet FLEET = RandomFleet.parse("""
            task: formation
            model: romi
            hardware: {lens: [520, 522, 645, 355, -0.06, 0.01]}
            robots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0], tag: 0}]
            landmarks: [{id: door, at: [2, 0], tag: 586}]
            """);
    private static final HardwareConfig.Camera CAMERA =
            (HardwareConfig.Camera) FLEET.robots().get(0).hardware().sight();

    @TempDir
    Path folder;

    @Test
    void printedTagsHaveTheirTrueSize() throws Exception {
        Shell.json("tags", Files.writeString(folder.resolve("fleet.yaml"), FLEET.text()));
        Processes processes = new Processes(folder);
        assertThat(processes.run(
                        Needs.program("pdftoppm"),
                        "-gray",
                        "-r",
                        127,
                        "-x",
                        0,
                        "-y",
                        0,
                        "-W",
                        1024,
                        "-H",
                        1400,
                        "tags.pdf",
                        "page"))
                .isEmpty();
        // At 5 pixels a millimetre, this lens sees the page as if it were a metre away.
        HardwareConfig.Camera scanner = new HardwareConfig.Camera(
                new HardwareConfig.Lens(1024, 1400, 5000, 5000, 512, 700, 0, 0),
                0,
                0,
                0.08,
                0,
                List.of(),
                true,
                new TagSizes(new TagSizes.Tag(0.08, 0), Map.of()));
        assertThat(new TagReader(scanner, FLEET.rules(), FLEET.tags()).read(page(3)))
                .singleElement()
                .satisfies(seen -> {
                    assertThat(seen.target()).isEqualTo("door");
                    assertThat(seen.offset().x()).isCloseTo(1, within(0.005));
                });
        assertThat(new Calibration().add(page(4))).isTrue();
    }

    private GrayU8 page(int number) throws IOException {
        byte[] file = Files.readAllBytes(folder.resolve("page-" + number + ".pgm"));
        GrayU8 page = new GrayU8(1024, 1400);
        System.arraycopy(file, file.length - page.data.length, page.data, 0, page.data.length);
        return page;
    }

    private void photograph(double swingShare, double tiltShare) throws IOException {
        Renderer renderer = new Renderer(CAMERA.lens());
        Random random = new Random(0);
        for (int view = 0; view < 12; view++) {
            Rotation swing = Rotation.ofDegrees(swingShare * (25 * (view % 4 - 1.5) + random.nextDouble(-20, 20)));
            Rotation tilt = Rotation.ofDegrees(tiltShare * random.nextDouble(-25, 25));
            Vector across = swing.rotate(Vector.of(0, -0.264, 0));
            Vector down = swing.rotate(Vector.of(tilt.sin(), 0, -tilt.cos())).times(0.216);
            Vector centre = Rotation.ofDegrees(18 * (view % 4 - 1.5)).rotate(Vector.of(0.4, 0, 0.08 * (view % 3 - 1)));
            GrayU8 frame = renderer.render(List.of(new Renderer.Sheet(
                    centre.plusScaled(-0.5, across.plus(down)),
                    across,
                    down,
                    11,
                    9,
                    (column, row) -> column > 0 && column < 10 && row > 0 && row < 8 && (column + row) % 2 == 0)));
            Files.write(
                    Files.writeString(folder.resolve(view + ".pgm"), "P5 1280 720 255\n"),
                    frame.data,
                    StandardOpenOption.APPEND);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0.1, 'left, right, top, bottom.'", "0, 0.1, 'left, right, top, bottom.'"})
    @Tag("long")
    void viewsThatAreBarelyTiltedAreRefused(double swingShare, double tiltShare, String missing) throws IOException {
        photograph(swingShare, tiltShare);
        Shell run = Shell.covey("calibrate", "--images", folder);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("tilted too little", missing);
    }

    @ParameterizedTest
    @CsvSource({"png, 1", "jpg, 3.2", "png, 0.5"})
    void detectReadsAPictureOfAnySize(String format, double scale) throws IOException {
        HardwareConfig.Lens own = CAMERA.lens();
        HardwareConfig.Lens lens = new HardwareConfig.Lens(
                (int) (1280 * scale),
                (int) (720 * scale),
                scale * own.fx(),
                scale * own.fy(),
                scale * own.cx(),
                scale * own.cy(),
                own.k1(),
                own.k2());
        GrayU8 frame = new Renderer(lens)
                .render(List.of(
                        Renderer.tag(
                                TagFamily.pattern(586), new Pose(Vector.of(0.73, 0.2), Rotation.ofDegrees(170)), 0.08),
                        Renderer.tag(
                                TagFamily.pattern(7), new Pose(Vector.of(0.5, -0.2), Rotation.ofDegrees(170)), 0.08)));
        BufferedImage image = new BufferedImage(frame.width, frame.height, BufferedImage.TYPE_BYTE_GRAY);
        image.getRaster().setDataElements(0, 0, frame.width, frame.height, frame.data);
        Path file = folder.resolve("room." + format);
        assertThat(ImageIO.write(image, format, file.toFile())).isTrue();

        JsonNode all = Shell.json("detect", file, "--draw", folder.resolve("drawn"));
        assertThat(all.findValuesAsText("id")).containsExactly("7", "586");
        // Tag 7's centre is 0.4 to the right for each 1 ahead, where this lens bends by 0.94%.
        List<Vector> corners = IntStream.range(0, 4)
                .mapToObj(corner -> Shell.vector(all.at("/images/0/tags/0/corners/" + corner)))
                .toList();
        assertThat(Vector.mean(corners).times(1 / scale).distanceTo(Vector.of(645 + 520 * 0.4 * 0.9906, 355)))
                .isLessThan(2);
        assertThat(ImageIO.read(folder.resolve("drawn/room-tags.png").toFile())
                        .getRGB((int) corners.get(2).x(), (int) corners.get(2).y()))
                .isEqualTo(0xFF00DD00);
        JsonNode tags = Shell.json(
                        "detect", file, "--fleet", Files.writeString(folder.resolve("fleet.yaml"), FLEET.text()))
                .at("/images/0/tags");
        assertThat(tags).hasSize(1);
        assertThat(tags.at("/0/range_m").asDouble()).isCloseTo(Math.hypot(0.8, 0.2), withinPercentage(2));
        assertThat(tags.at("/0/bearing_deg").asDouble()).isCloseTo(Math.toDegrees(Math.atan2(0.2, 0.8)), within(0.3));

        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 40));
        assertThat(Shell.covey("detect", file).err()).contains(file + " is not a whole");
    }

    /** The first spans under 26° either way, and the second swings widely but hardly tilts. */
    @ParameterizedTest
    @CsvSource({"0.2, 0.5", "1, 0.1"})
    @Tag("long")
    void modestTiltsAreEnoughWhereTheFitIsSure(double swingShare, double tiltShare) throws IOException {
        photograph(swingShare, tiltShare);
        assertThat(Shell.vector(Shell.json("calibrate", "--images", folder).get("lens"))
                        .slice(0, 4)
                        .distanceTo(Vector.of(520, 522, 645, 355)))
                .isLessThan(0.015 * 520);
    }

    @Test
    void calibrationFindsTheLensThatRenderedTheViews() throws IOException {
        photograph(1, 1);
        Vector lens = Shell.vector(Shell.json("calibrate", "--images", folder).get("lens"));
        assertThat(lens.slice(0, 4).distanceTo(Vector.of(520, 522, 645, 355))).isLessThan(3);
        assertThat(lens.slice(4, 2).distanceTo(Vector.of(-0.06, 0.01))).isLessThan(0.005);
    }
}
