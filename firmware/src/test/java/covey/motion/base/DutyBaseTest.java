package covey.motion.base;

import static org.assertj.core.api.Assertions.assertThat;

import covey.device.DriveCommand;
import covey.fleet.Chassis;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.testing.RandomFleet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The loops on a first-order motor with friction, whose speed at full duty they have not been told. */
class DutyBaseTest {
    private static final Chassis CHASSIS = RandomFleet.parse(
                    "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}]")
            .rules()
            .chassis();

    @ParameterizedTest
    @CsvSource({
        "0.4, 0, 0.08",
        "0.55, 0.05, 0.05",
        "0.66, 0.08, 0.08",
        "0.75, 0, 0.12",
        "0.9, 0, 0.08",
        "0.9, 0.08, 0.05"
    })
    void theSpeedLimitIsReachedAndHeldWithinFivePercent(double fullDutySpeed, double frictionDuty, double lagSeconds) {
        Base loops = new DutyBase(CHASSIS, 0.05);
        double metres = 0;
        double speed = 0;
        for (int period = 0; period < 200; period++) {
            double counted = Math.rint(metres / CHASSIS.metresPerCount()) * CHASSIS.metresPerCount();
            loops.measure(Pose.at(Vector.of(counted, 0)), 0.05 * period);
            double duty = DriveCommand.wheelsOf(
                            loops.follow(loops.reachable(new Twist(period % 100 < 70 ? 0.3 : 0, 0))))
                    .leftDuty();
            double target =
                    fullDutySpeed * Math.signum(duty) * Math.max(0, Math.abs(duty) - frictionDuty) / (1 - frictionDuty);
            for (int step = 0; step < 50; step++) {
                speed += 0.001 / lagSeconds * (target - speed);
                metres += 0.001 * speed;
                assertThat(speed).isLessThan(1.05 * 0.3);
            }
            if (period % 100 > 20 && period % 100 < 70) {
                assertThat(speed).isGreaterThan(0.95 * 0.3);
            }
        }
    }

    /** The motor is as the chassis declares, and nothing holds it back. */
    @ParameterizedTest
    @ValueSource(ints = {25, 40, 70})
    void aBaseThatTimedOutWhileTheFirmwareWasFrozenShowsNoLoad(int frozenPeriods) {
        Base loops = new DutyBase(CHASSIS, 0.05);
        double metres = 0;
        double speed = 0;
        double duty = 0;
        for (int period = 0; period < 200; period++) {
            if (period <= 60 || period >= 60 + frozenPeriods) {
                loops.measure(Pose.at(Vector.of(metres, 0)), 0.05 * period);
                assertThat(loops.load()).as("in period " + period).isZero();
                duty = DriveCommand.wheelsOf(loops.follow(loops.reachable(new Twist(0.3, 0))))
                        .leftDuty();
            } else if (0.05 * (period - 60) >= CHASSIS.timeoutSeconds()) {
                duty = 0;
            }
            Stopping.Roll roll = loops.stopping().roll(speed, duty * CHASSIS.fullDutySpeed(), 0.05);
            speed = roll.speed();
            metres += roll.metres();
        }
        assertThat(speed).isGreaterThan(0.95 * 0.3);
    }
}
