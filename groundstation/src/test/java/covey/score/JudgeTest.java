package covey.score;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Rules;
import covey.fleet.Task;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.testing.RandomFleet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JudgeTest {
    private static final Rules RULES = RandomFleet.parse(
                    "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}]")
            .rules();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.02 | 0.03 | REACHED   | 1 of 1 robots are at their places
            0.13 | 0.32 | REACHED   | some positions are uncertain: a may be 0.32 m out
            0.02 | 0.32 | MISPLACED | is 0.32 m from its place
            """)
    void anArrivalIsWordedAsSurelyAsTheRobotKnowsIt(
            double stdMetres, double missMetres, RunVerdict verdict, String ending) {
        Estimate estimate = new Estimate(Vector.zero(2), 0, Matrix.identity(2).times(stdMetres * stdMetres), 0.01, 0);
        RobotSnapshot robot = new RobotSnapshot("a", estimate, Pose.at(Vector.of(missMetres, 0)), Vector.zero(2));

        Judgement judgement = new Judge(
                        new Scoring(Task.FORMATION, Set.of(), Map.of(), null, false),
                        true,
                        new Clearances(RULES, Map.of(), Map.of()))
                .judge(new Judge.Moment(1, List.of(robot), List.of(), null, false));

        assertThat(judgement.verdict()).isEqualTo(verdict);
        assertThat(judgement.detail()).endsWith(ending);
    }

    @ParameterizedTest
    @CsvSource({"0.2, REACHED", "0.3, MISPLACED"})
    void withoutTruthNavigationSaysWhetherTheLawHasArrived(double apartMetres, RunVerdict verdict) {
        Estimate estimate =
                new Estimate(Vector.zero(2), 0, Matrix.identity(2).times(4e-4), 0.01, 0, Vector.of(apartMetres, 0));
        assertThat(new Judge(
                                new Scoring(Task.FORMATION, Set.of(), Map.of(), null, false),
                                true,
                                new Clearances(RULES, Map.of(), Map.of()))
                        .judge(new Judge.Moment(
                                1,
                                List.of(new RobotSnapshot("a", estimate, null, Vector.zero(2))),
                                List.of(),
                                null,
                                false))
                        .verdict())
                .isEqualTo(verdict);
    }
}
