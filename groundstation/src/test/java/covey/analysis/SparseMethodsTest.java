package covey.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.Task;
import covey.station.Plan;
import covey.testing.RandomFleet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseMethodsTest {
    private static Verdict check(String text) {
        return Plan.check(RandomFleet.parse(text)).verdict(0.01);
    }

    /** With α = 1/2, WᵀW = W, so λ is 1 less half the least eigenvalue of a cycle's Laplacian over n. */
    @Test
    void aLargeRingHasTheRateOfItsClosedForm() {
        int robots = 500;
        Verdict verdict = check("task: consensus\ngains: {alpha: 0.5}\nrobots: "
                + IntStream.range(0, robots)
                        .mapToObj("{id: r%d, estimate: [0, 0]}"::formatted)
                        .toList() + "\nlinks: "
                + IntStream.range(0, robots)
                        .mapToObj(i -> "{between: [r%d, r%d]}".formatted(i, (i + 1) % robots))
                        .toList());
        assertThat(verdict.rate()).isCloseTo(1 - (1 - Math.cos(2 * Math.PI / robots)) / robots, within(1e-12));
        assertThat(verdict.laplacianRank()).isEqualTo(2 * robots - 2);
        assertThat(verdict.findings()).anyMatch(finding -> finding.message().contains("too large for the exact test"));
    }

    @Test
    void aLargeNetworkNamesItsOneLooseRobot() {
        Verdict verdict = check(RandomFleet.large(200, 10, true, Task.LOCALIZATION, 4)
                .replace("links:\n", "  - {id: loose, start: [50, 5, 5]}\nlinks:\n  - {from: loose, to: r9}\n"));
        assertThat(verdict.laplacianRank()).isEqualTo(3 * 201 - 5);
        assertThat(verdict.errors()).singleElement().asString().contains("suffice: loose can move along (0.9");
    }

    @Test
    void aLargeFleetWithTooLargeAStepIsRefused() {
        assertThat(Plan.check(RandomFleet.parse(
                                RandomFleet.large(200, 6, true, Task.LOCALIZATION, 4) + "gains: {alpha: 1.3}"))
                        .divergence())
                .get()
                .asString()
                .contains("a trial run diverges");
    }
}
