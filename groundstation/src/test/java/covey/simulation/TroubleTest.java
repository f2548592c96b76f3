package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Vector;
import covey.testing.Shell;
import covey.testing.Trouble;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fleets that were written after other projects' reports, each of which must end rightly. */
@Tag("long")
class TroubleTest {
    private static Shell sim(String name) {
        return Shell.covey("sim", Trouble.fleet(name), "--seconds", 55, "--json");
    }

    @ParameterizedTest
    @ValueSource(strings = {"backwards", "carried-back", "narrow-lane", "through-a-landmark", "reform-on-the-way"})
    void allReachTheirTruePlaces(String name) {
        Shell run = sim(name);
        assertThat(run.parsed().get("verdict").asText()).as(run.out()).isEqualTo("reached");
        assertThat(run.parsed().get("goal_rmse_m").doubleValue()).isLessThan(0.2);
        assertThat(run.status()).isZero();
    }

    @Test
    void aNewShapeOnTheWayTravelsOnToTheEnd() {
        assertThat(sim("reform-on-the-way").parsed().get("robots").findValues("goal").stream()
                        .mapToDouble(goal -> goal.get(0).doubleValue())
                        .average()
                        .orElseThrow())
                .isCloseTo(3, within(1e-6));
    }

    @Test
    void withTwoOfThreeSwappedNoneMovesAndTheyAreNamed() {
        Shell run = sim("swapped-marks");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.parsed().get("verdict").asText()).isEqualTo("unlocated");
        assertThat(run.parsed().get("verdict_detail").asText()).containsPattern("check .*a.*c");
        assertThat(Shell.vector(run.parsed().at("/robots/0/position")).distanceTo(Vector.of(0, 0.4)))
                .isLessThan(0.03);
    }

    /** Some seeds have a phantom of the dead robot. It never hides that robot, and in 98% of runs the other says that it is blocked. */
    @Test
    void aDeadRobotIsNeitherForgottenNorWaitedForInSilence() {
        JsonNode verdicts = Shell.covey(
                        "sim", Trouble.fleet("dead-on-a-place"), "--seconds", 50, "--runs", 100, "--json")
                .parsed()
                .get("verdicts");

        assertThat(List.of("contact", "outside", "misplaced", "reached"))
                .allMatch(verdict -> verdicts.get(verdict).intValue() == 0, verdicts.toString());
        assertThat(verdicts.get("blocked").intValue()).isGreaterThanOrEqualTo(98);
    }

    @Test
    void aDeadRobotOnAPlaceIsNamed() {
        Shell run = sim("dead-on-a-place");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.parsed().get("verdict").asText()).isEqualTo("blocked");
        assertThat(run.parsed().get("verdict_detail").asText()).endsWith("is blocked by b, so its place is taken");
    }
}
