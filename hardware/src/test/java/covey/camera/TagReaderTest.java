package covey.camera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import boofcv.struct.image.GrayU8;
import covey.emulation.Exposure;
import covey.emulation.Photographs;
import covey.emulation.Renderer;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.TagSizes;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.testing.RandomFleet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagReaderTest {
    private static final Fleet FLEET = RandomFleet.parse("""
            task: formation
            model: romi
            hardware: {lens: [520, 522, 645, 355, -0.06, 0.01]}
            robots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0], tag: 0}]
            landmarks: [{id: door, at: [2, 0], tag: 586}]
            """);
    private static final HardwareConfig.Camera CAMERA =
            (HardwareConfig.Camera) FLEET.robots().get(0).hardware().sight();

    @Test
    void tagZeroIsAprilTagsOwn() {
        // AprilTag's code for it, row by row from the top left, with white as 1.
        long code = 0;
        for (int cell = 0; cell < 36; cell++) {
            code = code << 1 | (TagFamily.pattern(0).get(8 * (cell / 6 + 1) + cell % 6 + 1) ? 0 : 1);
        }
        assertThat(Long.toHexString(code)).isEqualTo("d5d628584");
    }

    @Test
    void aSizeBelongsToTheTagAndTheUsualLensIsTheModulesOwn() {
        Fleet fleet = RandomFleet.parse("""
            task: formation
            model: romi
            robots: [{id: a, start: [0, 0], hardware: {tag_size_m: 0.05}}, {id: b, start: [1, 0], tag: 0, hardware: {tag_size_m: 0.12, tag_inset_m: 0.1}}]
            landmarks: [{id: door, at: [2, 0], tag: 586, tag_size_m: 0.16}]
            """);
        HardwareConfig.Camera camera =
                (HardwareConfig.Camera) fleet.robots().get(0).hardware().sight();
        assertThat(camera.lens().fx()).isCloseTo(546, within(0.5));
        List<Sighting> seen = new TagReader(camera, fleet.rules(), fleet.tags())
                .read(new Renderer(camera.lens())
                        .render(List.of(
                                Renderer.tag(
                                        TagFamily.pattern(0),
                                        new Pose(Vector.of(1, 0.3), Rotation.ofDegrees(180)),
                                        0.12),
                                Renderer.tag(
                                        TagFamily.pattern(586),
                                        new Pose(Vector.of(2, -0.3), Rotation.ofDegrees(180)),
                                        0.16))));
        assertThat(seen.get(0).offset().x()).isCloseTo(1.17, withinPercentage(2));
        assertThat(seen.get(1).offset().x()).isCloseTo(2.07, withinPercentage(2));
    }

    @Test
    void aRobotsCentreIsFoundHoweverItFaces() {
        TagReader reader = new TagReader(CAMERA, FLEET.rules(), FLEET.tags());
        Renderer renderer = new Renderer(CAMERA.lens());
        Random random = new Random(0);
        List<Double> rangeShares = new ArrayList<>();
        List<Double> bearingDegrees = new ArrayList<>();
        for (int view = 0; view < 100; view++) {
            Vector centre =
                    Rotation.ofDegrees(random.nextDouble(-35, 35)).direction().times(random.nextDouble(0.35, 2));
            for (Sighting seen : reader.read(renderer.render(Renderer.mast(
                    TagFamily.pattern(0),
                    new Pose(centre.minus(Vector.of(0.07, 0)), Rotation.ofDegrees(random.nextDouble(360))),
                    CAMERA)))) {
                assertThat(seen.target()).isEqualTo("b");
                rangeShares.add(seen.rangeMetres() / centre.norm() - 1);
                bearingDegrees.add(Math.toDegrees(Rotation.toward(seen.direction())
                        .minus(Rotation.toward(centre))
                        .radians()));
            }
        }

        // The noise that 'sensing' assumes by default.
        assertThat(rangeShares).hasSizeGreaterThan(94);
        assertThat(rms(rangeShares)).isLessThan(0.03);
        assertThat(rms(bearingDegrees)).isLessThan(1);
    }

    @ParameterizedTest
    @CsvSource({"0.21, 45", "0.21, 38", "0.23, 50", "0.25, 42", "0.27, 45"})
    void aNearMastIsReadCornerOn(double rangeMetres, double degrees) {
        Pose mast = new Pose(Vector.of(rangeMetres - 0.07, 0), Rotation.ofDegrees(degrees));
        assertThat(read(
                        new Exposure(0, 1),
                        Renderer.mast(TagFamily.pattern(0), mast, CAMERA).toArray(Renderer.Sheet[]::new)))
                .singleElement()
                .satisfies(seen -> assertThat(seen.rangeMetres()).isCloseTo(rangeMetres, withinPercentage(3)));
    }

    private static double rms(List<Double> errors) {
        return Math.sqrt(
                errors.stream().mapToDouble(error -> error * error).average().orElseThrow());
    }

    @Test
    void realPhotographsGiveNoFalseIdAndSteadyRanges() throws IOException {
        int found = 0;
        for (Path file : Photographs.named("test_image")) {
            List<Integer> ids = TagReader.outlinesIn(Photographs.read(file)).stream()
                    .map(TagReader.Outline::id)
                    .sorted()
                    .toList();
            // The data set's notes name those of the multiple series, and libapriltag reads the others but for 87.
            // That is a blurred tag at the first picture's right edge, which matches its code in all 36 bits.
            assertThat(ids)
                    .as("%s", file)
                    .doesNotHaveDuplicates()
                    .isSubsetOf(
                            file.toString().contains("multiple")
                                    ? List.of(22, 24, 58, 85, 144, 198)
                                    : file.toString().contains("rotation")
                                            ? List.of(76)
                                            : List.of(60, 82, 87, 318, 328, 387));
            found += ids.size();
        }
        assertThat(found).isGreaterThanOrEqualTo(67);

        HardwareConfig.Lens lens = new HardwareConfig.Lens(1056, 792, 329.873, 332.946, 528, 396, 0, 0);
        TagReader reader = new TagReader(
                new HardwareConfig.Camera(
                        lens, 0, 0, 0.065, 0, List.of(), true, new TagSizes(new TagSizes.Tag(0.065, 0), Map.of())),
                FLEET.rules(),
                Map.of(76, "door"));
        DoubleSummaryStatistics ranges = new DoubleSummaryStatistics();
        for (Path file : Photographs.named("rotation")) {
            reader.read(Photographs.read(file)).forEach(seen -> ranges.accept(seen.rangeMetres()));
        }
        assertThat(ranges.getCount()).isGreaterThanOrEqualTo(14);
        assertThat(ranges.getMax() / ranges.getMin()).isLessThan(1.04);
        assertThat(ranges.getAverage()).isCloseTo(0.21, withinPercentage(4));
    }

    private static List<Sighting> read(Exposure exposure, Renderer.Sheet... sheets) {
        return new TagReader(CAMERA, FLEET.rules(), FLEET.tags())
                .read(exposure.of(new Renderer(CAMERA.lens()).render(List.of(sheets)), new Random(0)));
    }

    private static Renderer.Sheet facing(BitSet pattern, double x, double y) {
        return Renderer.tag(pattern, new Pose(Vector.of(x, y), Rotation.ofDegrees(180)), 0.08);
    }

    @Test
    void aSignThatIsMerelyLikeATagIsNotOne() {
        BitSet sign = TagFamily.pattern(0);
        sign.flip(9);
        assertThat(read(new Exposure(0, 1), facing(sign, 0.7, 0))).hasSize(1);
        sign.flip(20);
        assertThat(read(new Exposure(0, 1), facing(sign, 0.7, 0))).isEmpty();
    }

    @Test
    void aRobotThatShowsInTwoPlacesIsLeftOut() {
        assertThat(read(
                        new Exposure(0, 1),
                        facing(TagFamily.pattern(0), 1, 0.3),
                        facing(TagFamily.pattern(0), 1, -0.3)))
                .isEmpty();
    }

    @Test
    void theDefaultShutterReadsAtTwoMetresWhileTurning() {
        assertThat(read(
                        new Exposure(CAMERA.lens().fx() * 1.5 * CAMERA.shutterSeconds(), 1),
                        facing(TagFamily.pattern(0), 2, 0)))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"20, too dark", "240, too bright"})
    void badExposureIsReportedOnceTheGainHasHadItsChance(int level, String warning) {
        Brightness brightness = new Brightness();
        GrayU8 frame = new GrayU8(128, 128);
        Arrays.fill(frame.data, (byte) level);
        assertThat(IntStream.range(0, 10)
                        .mapToObj(count -> brightness.judge(frame))
                        .filter(Objects::nonNull))
                .singleElement()
                .asString()
                .contains(warning);
        Arrays.fill(frame.data, (byte) 110);
        assertThat(brightness.judge(frame)).isNull();
    }
}
