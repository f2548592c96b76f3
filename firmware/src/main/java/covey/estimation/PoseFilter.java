package covey.estimation;

import static java.util.Objects.requireNonNullElse;

import covey.device.Motion;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.message.Estimate;
import covey.message.Fusion;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** An extended Kalman filter of one robot's pose and its own errors. */
final class PoseFilter {
    private static final double DRAW_SECONDS = 0.2;

    private final StateLayout layout;
    private final MotionModel model;
    private final Correlations correlations;
    private final Matrix identity;
    private final RandomGenerator random;
    private Pose pose;
    /** The sum of all corrections, which for the robot's own errors is their estimate. */
    private Vector corrections;

    private Matrix covariance;
    private Matrix samples;
    /** Motion noise that has not yet been drawn for the samples: drawing it is the dearest part of a step. */
    private Matrix undrawn;

    private double undrawnSeconds;

    PoseFilter(Rules rules, StateLayout layout, Prior prior, Correlations correlations, RandomGenerator random) {
        this.random = random;
        this.correlations = correlations;
        this.layout = layout;
        model = new MotionModel(rules, layout);
        identity = Matrix.identity(layout.size());
        pose = prior.pose();
        corrections = Vector.zero(layout.size());
        covariance = model.firstCovariance(prior);
        samples = Ensemble.draw(covariance, random);
        undrawn = identity.times(0);
    }

    void move(Motion measured, double seconds) {
        Vector ofPath = layout.slope(OwnError.Quantity.PATH, error -> error.term(measured, seconds));
        Vector ofTurn = layout.slope(OwnError.Quantity.TURN, error -> error.term(measured, seconds));
        Vector way = measured.pathMetres().unit();
        Vector along = pose.heading().rotate(way);
        Pose next = pose.advanced(
                measured.pathMetres().plusScaled(ofPath.dot(corrections), way),
                measured.turnRadians() + ofTurn.dot(corrections));
        DMatrixRMaj transition = shear(next.position().minus(pose.position()));
        pose = next;
        for (int column = layout.firstError(); column < layout.size(); column++) {
            for (int axis = 0; axis < layout.dimension(); axis++) {
                transition.set(axis, column, along.get(axis) * ofPath.get(column));
            }
            transition.set(layout.heading(), column, ofTurn.get(column));
        }
        Matrix moved = Matrix.copyOf(transition);
        Matrix noise = model.noise(measured, along, seconds);
        covariance = moved.carry(covariance).plus(noise);
        samples = moved.times(samples);
        undrawn = undrawn.plus(noise);
        undrawnSeconds += seconds;
        if (undrawnSeconds >= DRAW_SECONDS) {
            samples = samples.plus(Ensemble.draw(undrawn, random));
            undrawn = identity.times(0);
            undrawnSeconds = 0;
        }
        correlations.carry(moved);
    }

    /** How a heading error becomes a position error over a path. */
    private DMatrixRMaj shear(Vector path) {
        DMatrixRMaj shear = identity.toEjml();
        for (int axis = 0; axis < layout.dimension(); axis++) {
            shear.set(axis, layout.heading(), StateLayout.swing(path, axis));
        }
        return shear;
    }

    /** Weighs and applies a measurement that involves no other robot. */
    Weighing measure(Vector residual, Matrix jacobian, Matrix noise) {
        Weighing weighing = Weighing.of(residual, jacobian.carry(covariance).plus(noise));
        if (!weighing.isWorthless()) {
            update(new Fusion.Evidence(
                    residual,
                    jacobian,
                    noise.plus(weighing.extraNoise()),
                    jacobian.times(samples).plus(Ensemble.draw(noise, random))));
        }
        return weighing;
    }

    /** Applies the evidence, unless that would not leave a usable state. Returns the shear that went with it. */
    @Nullable
    Matrix update(Fusion.Evidence evidence) {
        Matrix gain = covariance
                .timesTransposed(evidence.jacobian())
                .times(evidence.jacobian()
                        .carry(covariance)
                        .plus(evidence.noise())
                        .inverse());
        Vector correction = gain.times(evidence.residual());
        Vector shift = correction.slice(0, layout.dimension());
        // Carrying the covariance along a correction, as along a path, stops the filter from inventing knowledge
        // of a heading that the whole fleet shares and no one can see.
        Matrix shear = Matrix.copyOf(shear(shift));
        Matrix kept = shear.times(identity.minus(gain.times(evidence.jacobian())));
        Matrix next = kept.carry(covariance)
                .plus(shear.times(gain).carry(evidence.noise()))
                .symmetricPart();
        if (!next.isPositiveDefinite() || !(correction.norm() < Numbers.LARGEST)) {
            return null;
        }
        pose = pose.shifted(shift).turned(correction.get(layout.heading()));
        corrections = corrections.plus(correction);
        covariance = next;
        samples = shear.times(samples.minus(gain.times(evidence.samples())));
        correlations.carry(kept);
        return shear;
    }

    /** Begins again from a pose whose heading, if it is wrong, is wrong about the pivot. Keeps what it has learnt of itself. */
    void restart(Prior fresh, Vector pivot) {
        int errors = layout.firstError();
        int count = layout.size() - errors;
        pose = fresh.pose();
        covariance = Matrix.copyOf(shear(pose.position().minus(pivot)))
                .carry(model.firstCovariance(fresh))
                .withBlock(errors, errors, covariance.block(errors, errors, count, count));
        samples = Ensemble.draw(covariance, random);
        correlations.forget();
    }

    Fusion.Ray ray(Pose then, Sighting sighting, double inflation) {
        Double range = sighting.rangeMetres();
        double aside = layout.dimension() < 2 ? 0 : sighting.direction().y();
        ToDoubleFunction<OwnError> term = error -> error.term(requireNonNullElse(range, 0.0), aside);
        Vector direction = then.turned(
                        layout.slope(OwnError.Quantity.BEARING, term).dot(corrections))
                .heading()
                .rotate(sighting.direction());
        return new Fusion.Ray(
                then.position(),
                direction,
                range == null
                        ? null
                        : range + layout.slope(OwnError.Quantity.RANGE, term).dot(corrections),
                aside,
                pose.position(),
                inflation);
    }

    Pose pose() {
        return pose;
    }

    Vector corrections() {
        return corrections;
    }

    Matrix covariance() {
        return covariance;
    }

    Matrix samples() {
        return samples;
    }

    /** The pose, with the uncertainty that the samples show. */
    Estimate estimate(double residualMetres) {
        Matrix spread = Ensemble.covariance(samples.block(0, 0, layout.firstError(), Ensemble.SIZE));
        return new Estimate(
                pose.position(),
                pose.heading().radians(),
                spread.block(0, 0, layout.dimension(), layout.dimension()),
                Math.sqrt(spread.get(layout.heading(), layout.heading())),
                residualMetres);
    }
}
