package covey.estimation.locating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.estimation.StampedSighting;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.testing.RandomFleet;
import org.junit.jupiter.api.Test;

class ScannerTest {
    private static final Sensing SENSING = RandomFleet.parse(
                    "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}]")
            .rules()
            .sensing();

    private Vector post = Rotation.ofRadians(1).direction().times(2);

    private Scanner scanner = new Scanner(SENSING, Pose.origin(2));

    /** At 2 rad/s, with a gyro that overmeasures by a share. A phantom shows for the first two seconds. */
    private void turn(double seconds, double overShare) {
        for (int frame = 1; frame <= 10 * seconds; frame++) {
            Pose truth = Pose.origin(2).turned(0.2 * frame);
            Pose reckoned = Pose.origin(2).turned(0.2 * frame * (1 + overShare));
            scanner.advance(reckoned, 0.1);
            Vector seen = truth.toOwn(post);
            if (SENSING.sight().covers(seen)) {
                scanner.see(new StampedSighting(new Sighting("post", seen.unit(), 2.0, 0), 0.1 * frame, reckoned));
            }
            if (frame < 20) {
                scanner.see(new StampedSighting(new Sighting("phantom", seen.unit(), 1.0, 0), 0.1 * frame, reckoned));
            }
        }
    }

    private void removeTheGyro() {
        scanner = new Scanner(
                RandomFleet.parse(
                                "task: formation\nmodel: romi\nsensing: {heading: none}\nrobots: [{id: a, start: [0, 0]}]")
                        .rules()
                        .sensing(),
                Pose.origin(2));
    }

    /** Two turns later, the first tolerance for an unknown scale admits a sighting in any direction. */
    @Test
    void withoutAGyroAPhantomOfTheFirstTurnDoesNotPassForAnErrorOfScale() {
        removeTheGyro();
        for (double seconds : new double[] {-0.2, -0.1}) {
            scanner.see(new StampedSighting(
                    new Sighting("post", Rotation.ofRadians(-0.8).direction(), 2.0, 0), seconds, Pose.origin(2)));
        }
        // The post is first in view more than half a turn later.
        post = Rotation.ofRadians(4.2).direction().times(2);
        turn(6.3, 0);
        assertThat(scanner.summarize())
                .singleElement()
                .satisfies(seen -> assertThat(seen.bearingRadians()).isCloseTo(4.2 - 2 * Math.PI, within(0.01)));
        assertThat(scanner.place(Pose.origin(2).turned(12.6)).heading().radians())
                .isCloseTo(12.6 - 4 * Math.PI, within(0.01));
    }

    @Test
    void withoutAGyroTurnsThatAreAFifthTooLongAreCorrectedToo() {
        removeTheGyro();
        turn(6.3, 0.22);
        assertThat(scanner.summarize())
                .singleElement()
                .satisfies(seen -> assertThat(seen.bearingRadians()).isCloseTo(1, within(0.15)));
    }

    @Test
    void nothingCountsUntilItHasBeenSeenOnASecondTurn() {
        turn(3, 0);
        assertThat(scanner.summarize()).isEmpty();
    }

    @Test
    void twoTurnsKeepWhatLastsAndTakeMostOfTheGyrosScaleErrorOut() {
        turn(6.3, 0.02);
        assertThat(scanner.passes()).isEqualTo(2);
        assertThat(scanner.summarize()).singleElement().satisfies(seen -> {
            assertThat(seen.target()).isEqualTo("post");
            assertThat(seen.rangeMetres()).isCloseTo(2, within(1e-3));
            // Uncorrected, its mean bearing would be 0.08 rad out.
            assertThat(seen.bearingRadians()).isCloseTo(1, within(0.015));
        });
    }
}
