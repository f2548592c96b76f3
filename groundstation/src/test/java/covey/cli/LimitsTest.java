package covey.cli;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Json;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files at each limit and past it, in a process with 256 MB of heap. */
@Tag("long")
class LimitsTest {
    private static final String WHEELS = "task: formation\nmodel: romi\nestimator: fusion\n";
    private static final String ONE_ROBOT = WHEELS + "robots: [{id: a, start: [-1, -1]}]\n";

    @TempDir
    Path folder;

    /** Each line is given its number, and a place in a grid of 0.8 m. */
    private static String lines(int count, String line) {
        return IntStream.range(0, count)
                .mapToObj(index -> line.formatted(index, "[" + index % 100 * 8 + "e-1, " + index / 100 * 8 + "e-1]"))
                .collect(Collectors.joining());
    }

    private static String circle(int corners, int radius) {
        return Json.write(IntStream.range(0, corners)
                .mapToObj(corner -> Rotation.ofDegrees(360.0 * corner / corners)
                        .direction()
                        .times(radius)
                        .plus(Vector.of(3, 3)))
                .toList());
    }

    private static String padded(int characters) {
        return ONE_ROBOT
                + ("#" + "x".repeat(998) + "\n").repeat((characters - ONE_ROBOT.length()) / 1000)
                + "\n".repeat((characters - ONE_ROBOT.length()) % 1000);
    }

    private static Arguments limit(String words, int most, IntFunction<String> file) {
        return Arguments.of(words, most, file);
    }

    static Stream<Arguments> limits() {
        return Stream.of(
                limit(
                        "from 1 to 10000",
                        10_000,
                        count -> WHEELS + "formation: {shape: grid, spacing: 0.7}\nrobots:\n"
                                + lines(count, "  - {id: r%d, start: %s}\n")),
                limit(
                        "landmarks has 10001 entries. Give at most 10000",
                        10_000,
                        count -> ONE_ROBOT + "landmarks:\n" + lines(count, "  - {id: l%d, at: %s}\n")),
                limit(
                        "obstacles has 201 entries. Give at most 200",
                        200,
                        count -> ONE_ROBOT + "obstacles:\n" + lines(count, "  - {at: %2$s, radius: 0.1}\n")),
                limit("from 3 to 100", 100, count -> ONE_ROBOT + "obstacles: [{corners: " + circle(count, 1) + "}]"),
                limit("from 3 to 200", 200, count -> ONE_ROBOT + "arena: {corners: " + circle(count, 9) + "}"),
                limit("10000", 10_000, count -> ONE_ROBOT + "formation:\n  places:\n" + lines(count, "    - %2$s\n")),
                limit(
                        "10000",
                        10_000,
                        count ->
                                ONE_ROBOT + "formation:\n  shape: line\n  waypoints:\n" + lines(count, "    - %2$s\n")),
                limit(
                        "at most 32",
                        32,
                        count -> "task: consensus\nrobots: [{id: a, start: %s}, {id: b, start: %1$s}]"
                                .formatted(Collections.nCopies(count, 0))),
                limit("8 MiB", 8 << 20, LimitsTest::padded),
                limit("100000 characters", 100_000, count -> ONE_ROBOT + "#".repeat(count)));
    }

    private int check(String text) throws Exception {
        Files.writeString(folder.resolve("big.yaml"), text);
        return covey(256, "check", "big.yaml");
    }

    private int covey(int heapMegabytes, String... arguments) throws Exception {
        try (Processes processes = new Processes(folder)) {
            return processes
                    .coveyWithin(heapMegabytes, "check", (Object[]) arguments)
                    .waitFor();
        }
    }

    private String output() throws Exception {
        return Files.readString(folder.resolve("check.out"));
    }

    private void assertRefused(String text, String cause) throws Exception {
        int status = check(text);
        assertThat(folder.resolve("check.out"))
                .content()
                .startsWith("big.yaml")
                .contains(cause)
                .hasLineCount(1);
        assertThat(status).isEqualTo(2);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("limits")
    void atALimitItWorksAndOnePastItTheRefusalNamesIt(String words, int most, IntFunction<String> file)
            throws Exception {
        int status = check(file.apply(most));
        assertThat(status).as(output()).isZero();
        assertRefused(file.apply(most + 1), words);
    }

    @Test
    void aMapOfTheLargestSizeWorksAndALargerOneIsRefused() throws Exception {
        Files.writeString(folder.resolve("hall.yaml"), "image: hall.pgm\nresolution: 0.05\norigin: [-3, -3, 0]\n");
        for (int side : List.of(2048, 2049)) {
            Files.write(
                    folder.resolve("hall.pgm"),
                    ("P5 " + side + " " + side + " 255\n" + "\u00fe".repeat(side * side))
                            .getBytes(java.nio.charset.StandardCharsets.ISO_8859_1));
            assertThat(check(WHEELS + "arena: {map: hall.yaml}\nrobots: [{id: a, start: [0, 0], goal: [95, 95]}]"))
                    .isEqualTo(side == 2048 ? 0 : 2);
        }
        assertThat(folder.resolve("check.out")).content().contains("2048 by 2048");
    }

    /** Every robot of a consensus fleet is linked to every other, and 1414 · 1413 is the last such product under two million. */
    @Test
    void theMostLinksAreReadAndMoreAreRefused() throws Exception {
        IntFunction<String> file =
                robots -> "task: consensus\nrobots:\n" + lines(robots, "  - {id: r%d, start: [0]}\n");
        assertThat(RandomFleet.parse(file.apply(1414)).links().values().stream()
                        .mapToInt(List::size)
                        .sum())
                .isEqualTo(1414 * 1413);
        assertRefused(file.apply(1415), "more than 2000000 links");
    }

    private int checkController(int classes, int characters) throws Exception {
        String source = "public class Law implements covey.control.Controller {\n"
                + "public covey.geometry.Vector velocity(covey.control.Situation now) { return now.position(); }\n"
                + lines(classes - 1, "static class Part%d {}\n") + "}";
        Files.writeString(folder.resolve("Law.java"), source + "\n".repeat(characters - source.length()));
        return check(ONE_ROBOT + "controller: {source: Law.java}");
    }

    @Test
    void theLargestControllerWorksAndALargerOneIsRefused() throws Exception {
        assertThat(checkController(50, 64 << 10)).as(output()).isZero();
        assertThat(checkController(51, 64 << 10)).isEqualTo(2);
        assertThat(output()).contains("50 classes");
        assertThat(checkController(50, (64 << 10) + 1)).isEqualTo(2);
        assertThat(output()).contains("64 KiB");
    }

    @Test
    void aTruthFileOfTheMostBodiesIsReadAndOneMoreIsRefused() throws Exception {
        for (int bodies : List.of(10_000, 10_001)) {
            Files.writeString(
                    folder.resolve("take.csv"),
                    "time,robot,x,y\n" + lines(bodies, "0,r%d,1,2\n") + lines(bodies, "1,r%d,1,3\n"));
            assertThat(covey(256, "truth", "--inspect", "take.csv"))
                    .as(output())
                    .isEqualTo(bodies == 10_000 ? 0 : 2);
        }
        assertThat(output()).contains("at most 10000");
    }

    /** A black PNG of one bit for each pixel. */
    @Test
    void theLargestPictureIsReadAndALargerOneIsRefused() throws Exception {
        for (int width : List.of(20_000, 20_001)) {
            ImageIO.write(
                    new BufferedImage(width, 20_000, BufferedImage.TYPE_BYTE_BINARY),
                    "png",
                    folder.resolve("wall.png").toFile());
            assertThat(covey(256, "detect", "wall.png")).as(output()).isEqualTo(width == 20_000 ? 0 : 2);
        }
        assertThat(output()).contains("400 million pixels");
    }

    static Stream<Arguments> files() {
        String bomb = "a: &l0 [0, 0]\n"
                + IntStream.range(1, 19)
                        .mapToObj(level -> "k%d: &l%1$d [%s]\n".formatted(level, ("*l" + (level - 1) + ", ").repeat(9)))
                        .collect(Collectors.joining());
        return Stream.of(
                Arguments.of("larger than 64 MiB", (Supplier<String>) () -> "#\n".repeat(33 << 20)),
                Arguments.of(
                        "1000000 keys and values", (Supplier<String>) () -> "robots: [" + "0,".repeat(3_000_000) + "]"),
                Arguments.of("unknown key", (Supplier<String>) () -> "colours: [" + "0,".repeat(999_990) + "]"),
                Arguments.of("obstacles has 100000 entries", (Supplier<String>)
                        () -> ONE_ROBOT + "obstacles:\n" + lines(100_000, "  - {at: %2$s, radius: 0.1}\n")),
                Arguments.of("20 levels", (Supplier<String>) () -> "[".repeat(5000)),
                Arguments.of("20 levels", (Supplier<String>) () -> "{a: ".repeat(600_000) + "}".repeat(600_000)),
                Arguments.of("aliases", (Supplier<String>) () -> bomb),
                Arguments.of("aliases", (Supplier<String>) () -> "robots: &all [*all]"),
                Arguments.of("links", (Supplier<String>)
                        () -> "task: consensus\nrobots:\n" + lines(5000, "  - {id: r%d, start: [0]}\n")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("files")
    void aHugeFileIsRefusedClearly(String cause, Supplier<String> text) throws Exception {
        assertRefused(text.get(), cause);
    }
}
