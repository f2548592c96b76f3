package covey.estimation.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.device.Motion;
import covey.estimation.ErrorSamples;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.message.Fusion;
import covey.testing.RandomFleet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The linearized models against finite differences of the geometry that they stand for. */
class JacobiansTest {
    private static final double STEP = 1e-6;
    private static final Rules RULES = RandomFleet.parse("""
            task: formation
            model: romi
            sensing: {heading: none, scrub_m: 0.01, range_bias: 0.03, bearing_bias_deg: 2, distortion: 0.03}
            robots: [{id: a, start: [0, 0]}]
            """).rules();
    private static final StateLayout LAYOUT = StateLayout.of(RULES);

    /** A filter whose state is this pose plus an offset, with a covariance of its own. */
    private static PoseFilter filterAt(Pose pose, Vector offset) {
        PoseFilter filter = new PoseFilter(RULES, LAYOUT, new Prior(pose, 0.1, 0.1), new SplittableRandom(0));
        // A measurement of the whole state, as sure as the filter is, moves it by half of the residual.
        assertThat(filter.update(new LinearMeasurement(
                        offset.times(2),
                        Matrix.identity(LAYOUT.size()),
                        filter.covariance(),
                        Matrix.zero(LAYOUT.size(), ErrorSamples.SIZE))))
                .isTrue();
        return filter;
    }

    private static Matrix differences(Function<Vector, Vector> ofOffset) {
        return Matrix.ofRows(IntStream.range(0, LAYOUT.size())
                        .mapToObj(part -> Vector.axis(LAYOUT.size(), part).times(STEP))
                        .map(step -> ofOffset.apply(step)
                                .minus(ofOffset.apply(step.times(-1)))
                                .times(0.5 / STEP))
                        .toArray(Vector[]::new))
                .transpose();
    }

    private static Pose anyPose(Random random) {
        return new Pose(Vector.gaussian(2, random), Rotation.ofRadians(random.nextDouble(-3, 3)));
    }

    private static void assertClose(Matrix actual, Matrix expected, double tolerance) {
        assertThat(actual.toEjml().data).containsExactly(expected.toEjml().data, within(tolerance));
    }

    @Property(tries = 20, seed = "1")
    void aSightingsJacobianIsTheSlopeOfWhereItPutsItsTarget(@ForAll long seed) {
        Random random = new Random(seed);
        Pose pose = anyPose(random);
        Sighting sighting = new Sighting(
                "b", Rotation.ofRadians(random.nextDouble(-0.8, 0.8)).direction(), random.nextDouble(0.5, 3), 0);
        // The frame was taken a moment ago, a little way back.
        Pose earlier = new Pose(Vector.of(-0.05, 0.01), Rotation.ofRadians(-0.1));
        Function<Vector, Fusion.Ray> ray = offset -> {
            PoseFilter filter = filterAt(pose, offset);
            return filter.ray(filter.pose().then(earlier), sighting, 1);
        };
        Function<Fusion.Ray, Vector> end = each -> each.origin().plusScaled(each.rangeMetres(), each.direction());
        Fusion.Ray nominal = ray.apply(Vector.zero(LAYOUT.size()));

        SightingModel model = SightingModel.of(
                nominal, end.apply(nominal), LAYOUT, RULES.sensing().sight(), 0);

        assertThat(model.residual().norm()).isLessThan(1e-12);
        assertClose(model.alongSharedAxes(model.observer()), differences(ray.andThen(end)), 1e-6);
    }

    @Property(tries = 20, seed = "1")
    void aMotionsJacobianIsTheSlopeOfWhereItEnds(@ForAll long seed) {
        Random random = new Random(seed);
        Pose pose = anyPose(random);
        Motion motion = new Motion(Vector.of(random.nextDouble(0.005, 0.015), 0), random.nextDouble(-0.05, 0.05));
        Matrix expected = differences(offset -> {
            PoseFilter filter = filterAt(pose, offset);
            filter.move(motion, 0.05);
            return Vector.of(
                    filter.pose().position().x(),
                    filter.pose().position().y(),
                    filter.pose().heading().minus(pose.heading()).radians());
        });

        // A cross-covariance factor that starts as the identity is carried to the Jacobian itself.
        PoseFilter filter = filterAt(pose, Vector.zero(LAYOUT.size()));
        filter.crossCovariances().offer("b", "basis");
        filter.move(motion, 0.05);

        // The model leaves out terms in path × turn / 2, which is at most 0.015 × 0.05 / 2 times a few.
        assertClose(filter.crossCovariances().factor("b", "basis").block(0, 0, 3, LAYOUT.size()), expected, 0.002);
    }

    @Test
    void stepsThatAreSummedGiveWhatEachAloneGives() {
        Pose pose = anyPose(new Random(0));
        PoseFilter summed = filterAt(pose, Vector.zero(LAYOUT.size()));
        PoseFilter stepped = filterAt(pose, Vector.zero(LAYOUT.size()));
        summed.crossCovariances().offer("b", "basis");
        stepped.crossCovariances().offer("b", "basis");
        for (int step = 1; step <= 5; step++) {
            // In no time, the biases do not wander.
            Motion motion = new Motion(Vector.of(0.1 * step, 0), 0.2);
            summed.move(motion, 0);
            stepped.move(motion, 0);
            stepped.covariance();
        }
        assertClose(summed.covariance(), stepped.covariance(), 1e-12);
        assertClose(
                summed.crossCovariances().factor("b", "basis"),
                stepped.crossCovariances().factor("b", "basis"),
                1e-12);
    }

    @Test
    void theSparseProductIsTheDenseOne() {
        Random random = new Random(0);
        Matrix dense =
                Matrix.filled(5, 5, (row, column) -> row == column ? 1 : row < column ? random.nextGaussian() : 0);
        TransitionJacobian sparse = new TransitionJacobian(5, 5);
        for (int row = 0; row < 5; row++) {
            for (int column = row + 1; column < 5; column++) {
                sparse.add(row, column, dense.get(row, column));
            }
        }
        Matrix covariance =
                Matrix.filled(5, 5, (row, column) -> random.nextGaussian()).symmetricPart();
        MutableMatrix carried = new MutableMatrix(covariance);
        sparse.carry(carried);
        assertClose(carried.view(), dense.times(covariance).times(dense.transpose()), 1e-12);
    }
}
