package covey.estimation.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.measurement.Position;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A robot at a known pose sees exact points, some of which are not where they are said to be. */
class ConsensusTest {
    private static final Pose TRUTH = new Pose(Vector.of(1, -2), Rotation.ofRadians(2.5));

    private static Source point(String id, Vector seen, Vector wrongBy) {
        return new Source(
                id,
                List.of(PoseConstraint.of(new Position(TRUTH.toOuter(seen).plus(wrongBy), 0.02), Pose.at(seen))),
                false,
                0);
    }

    private static Consensus of(List<Source> sources) {
        return Consensus.of(sources, Pose.origin(2), true, each -> each.cost() < 0);
    }

    @Property(tries = 200, seed = "1")
    void oneWrongSourceOfManyIsLeftOutAndThePoseIsExact(@ForAll long seed) {
        Random random = new Random(seed);
        int count = random.nextInt(4, 9);
        Vector wrongBy = Rotation.ofDegrees(random.nextDouble(360)).direction().times(random.nextDouble(0.3, 2));
        List<Source> sources = IntStream.range(0, count)
                .mapToObj(index -> point(
                        "m" + index,
                        Rotation.ofDegrees(360.0 * index / count).direction().times(random.nextDouble(1, 3)),
                        index == 0 ? wrongBy : Vector.zero(2)))
                .toList();

        Explanation best = of(sources).best();

        assertThat(best.agreeing()).containsExactlyInAnyOrderElementsOf(sources.subList(1, count));
        assertThat(best.fit().pose().position().distanceTo(TRUTH.position())).isLessThan(1e-3);
    }

    @Test
    void twoPairsThatContradictEachOtherLeaveARival() {
        Consensus consensus = of(List.of(
                point("a", Vector.of(1, 0), Vector.zero(2)),
                point("b", Vector.of(0, 1), Vector.zero(2)),
                point("c", Vector.of(-1, 0), Vector.of(-1, -2)),
                point("d", Vector.of(0, -2), Vector.of(-1, -2))));
        assertThat(consensus
                        .rival()
                        .fit()
                        .pose()
                        .position()
                        .distanceTo(consensus.best().fit().pose().position()))
                .isCloseTo(Math.sqrt(5), within(1e-3));
    }

    @Test
    void onePointChecksNothing() {
        assertThat(of(List.of(point("a", Vector.of(1, 0), Vector.zero(2))))).isNull();
    }

    @Test
    void theFitOfFourPointsRoundTheRobotHasAQuarterOfTheirVariance() {
        PoseFit fit = of(Stream.of(0, 90, 180, 270)
                        .map(degrees -> point(
                                "m" + degrees,
                                Rotation.ofDegrees(degrees).direction().times(2),
                                Vector.zero(2)))
                        .toList())
                .best()
                .fit();
        assertThat(fit.stdMetres()).isCloseTo(0.01, withinPercentage(1));
        assertThat(fit.stdRadians()).isCloseTo(0.005, withinPercentage(1));
    }

    /** For two rows, the chance that χ² passes x is exp(-x / 2). */
    @Test
    void theLimitIsWhatNoisePassesAtTheFalseAlarmRate() {
        assertThat(Math.exp(-Thresholds.limit(2) / 2)).isCloseTo(Thresholds.FALSE_ALARM_RATE, withinPercentage(0.1));
    }
}
