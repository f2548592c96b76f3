package covey.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.device.Motion;
import covey.device.Readings;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadingCheckTest {
    private final HeadingCheck check =
            new HeadingCheck(new Sensing.Heading(Sensing.HeadingSource.GYRO, Math.toRadians(1) / 60, 0));

    private double turn(double wheelRadians, double gyroReadsRadians, double nowSeconds) {
        Motion wheels = new Motion(Vector.zero(2), wheelRadians);
        return check.take(
                        new Readings(wheels, Rotation.ofRadians(gyroReadsRadians), null, null, null, false, null),
                        nowSeconds)
                .turnRadians();
    }

    @Test
    void aDriftThatShowsWhileTheWheelsStandIsTakenOut() {
        double drift = Math.toRadians(2);
        for (int step = 0; step <= 10; step++) {
            turn(0, drift * 0.05 * step, 0.05 * step);
        }

        assertThat(turn(0.1, 0.1 + drift * 0.55, 0.55)).isCloseTo(0.1, within(1e-9));
        assertThat(check.feltHandling()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, true"})
    void aSlowTurnIsHandlingUnlessTheRobotIsPushingAgainstSomething(boolean pushing, boolean felt) {
        for (int step = 0; step < 8; step++) {
            if (pushing) {
                check.notePush();
            }
            // The gyro's word is taken either way.
            assertThat(turn(0, 0.03 * step, 0.05 * step)).isCloseTo(step == 0 ? 0 : 0.03, within(1e-9));
        }

        assertThat(check.feltHandling()).isEqualTo(felt);
    }

    @Test
    void aNudgeByHandIsNotTakenForDrift() {
        for (int step = 0; step <= 60; step++) {
            turn(0, step < 50 ? 0 : 0.002 * (step - 50), 0.05 * step);
        }

        assertThat(check.drift()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 0.1, true", "0.1, 0.12, false", "0, 0.01, false"})
    void aTurnThatTheWheelsDidNotMakeIsFelt(double wheelRadians, double gyroRadians, boolean felt) {
        turn(0, 0, 0);
        turn(wheelRadians, gyroRadians, 0.05);

        assertThat(check.feltHandling()).isEqualTo(felt);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # With no gap the gyro counts, whatever the wheels say.
            0.05, 0.0, 0.1, 0.1
            # The base turned on for a second, by more than half a turn, and the wheels are 12% out.
            1.0, 3.7, 3.3, 3.3
            # The gyro was reset meanwhile.
            1.0, 1.0, -2.0, 1.0
            # Its driver dropped the turn of a fifth of a second.
            0.2, 0.6, 0.0, 0.6
            """)
    void theGyroCountsAcrossAGapOnlyIfTheWheelsBearItOut(
            double gapSeconds, double wheelRadians, double gyroRadians, double turnRadians) {
        turn(0, 2, 0);

        assertThat(turn(wheelRadians, 2 + gyroRadians, gapSeconds)).isCloseTo(turnRadians, within(1e-12));
    }

    @Test
    void wheelsThatCreepBetweenCountsAreNotTakenToStand() {
        double rate = Math.toRadians(0.4);
        for (int step = 0; step <= 200; step++) {
            // One count in half a second.
            turn(step % 10 == 1 ? rate * 0.5 : 0, rate * 0.05 * step, 0.05 * step);
        }

        assertThat(check.drift()).isZero();
    }
}
