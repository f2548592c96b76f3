package covey.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Vector;
import covey.testing.RandomFleet;
import org.junit.jupiter.api.Test;

class BearingRangeFactorTest {
    @Test
    void aRangeAlonePullsOnlyAlongTheLineOfSight() {
        var robot = new RobotUnknowns(
                "a",
                RandomFleet.parse("{task: formation, model: romi, robots: [{id: a, start: [0, 0]}]}")
                        .rules());
        // The knot is at the origin, the landmark at (3, 4), and the biases follow.
        robot.firstBiasColumn = 5;
        double[] values = new double[5 + robot.biases.size()];
        values[3] = 3;
        values[4] = 4;
        var factor = new BearingRangeFactor(robot, new LeverArm(0, 0, 0, 0, 0), null, 3, Float.NaN, 5.25f, 1);
        assertThat(factor.residuals(values))
                .extracting(BearingRangeFactor.Residual::value)
                .containsExactly(0.25);

        Jacobian rows = new Jacobian(values.length);
        rows.clear();
        factor.linearize(values, new Factor.Trust(1, 1, 1), rows);
        Vector pull = Vector.of(rows.gradient(rows::residual)).slice(0, 5);
        assertThat(pull.times(5 / pull.slice(0, 2).norm()).toArray())
                .containsExactly(new double[] {-3, -4, 0, 3, 4}, within(1e-12));
    }
}
