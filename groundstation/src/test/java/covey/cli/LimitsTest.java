package covey.cli;

import static org.assertj.core.api.Assertions.assertThat;

import covey.testing.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files past each limit, in a process with 256 MB of heap. */
class LimitsTest {
    @TempDir
    Path folder;

    static Stream<Arguments> files() {
        String bomb = "a: &l0 [0, 0]\n"
                + IntStream.range(1, 19)
                        .mapToObj(level -> "k%d: &l%1$d [%s]\n".formatted(level, ("*l" + (level - 1) + ", ").repeat(9)))
                        .collect(Collectors.joining());
        return Stream.of(
                Arguments.of("larger than 64 MiB", (Supplier<String>) () -> "#\n".repeat(33 << 20)),
                Arguments.of("too large", (Supplier<String>) () -> "robots: [" + "0,".repeat(3_000_000) + "]"),
                Arguments.of("too large", (Supplier<String>) () -> "name: " + "x".repeat(200_000)),
                Arguments.of("Nesting Depth", (Supplier<String>) () -> "[".repeat(5000)),
                Arguments.of("aliases", (Supplier<String>) () -> bomb),
                Arguments.of("aliases", (Supplier<String>) () -> "robots: &all [*all]"),
                Arguments.of("10001 robots", (Supplier<String>)
                        () -> "task: consensus\nrobots:\n" + "  - {id: a, start: [0]}\n".repeat(10_001)),
                Arguments.of("links", (Supplier<String>) () -> "task: consensus\nrobots:\n"
                        + IntStream.range(0, 5000)
                                .mapToObj("  - {id: r%d, start: [0]}\n"::formatted)
                                .collect(Collectors.joining())));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("files")
    void aFilePastALimitIsRefusedClearly(String cause, Supplier<String> text) throws Exception {
        Files.writeString(folder.resolve("big.yaml"), text.get());
        try (Processes processes = new Processes(folder)) {
            int status = processes
                    .java(
                            "check",
                            "-Xmx256m",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Covey.class.getName(),
                            "check",
                            "big.yaml")
                    .waitFor();
            assertThat(processes.output("check"))
                    .startsWith("big.yaml")
                    .contains(cause)
                    .hasLineCount(1);
            assertThat(status).isEqualTo(2);
        }
    }
}
