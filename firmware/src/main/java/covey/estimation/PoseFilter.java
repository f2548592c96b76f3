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
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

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

    // These change at every step, and so in place.
    private final DMatrixRMaj covariance;
    private final DMatrixRMaj samples;
    private final Shear shear;

    /** Motion noise that has not yet been drawn for the samples: drawing it is the dearest part of a step. */
    private final DMatrixRMaj undrawn;

    /** Motion that the correlations have not yet been told of. */
    private final DMatrixRMaj untold;

    private double undrawnSeconds;

    PoseFilter(Rules rules, StateLayout layout, Prior prior, RandomGenerator random) {
        this.random = random;
        correlations = new Correlations(layout.size());
        this.layout = layout;
        model = new MotionModel(rules, layout);
        identity = Matrix.identity(layout.size());
        pose = prior.pose();
        corrections = Vector.zero(layout.size());
        covariance = model.firstCovariance(prior).toEjml();
        samples = Ensemble.draw(covariance(), random).toEjml();
        shear = new Shear(layout.size());
        undrawn = new DMatrixRMaj(layout.size(), layout.size());
        untold = identity.toEjml();
    }

    void move(Motion measured, double seconds) {
        Vector ofPath = layout.slope(OwnError.Quantity.PATH, error -> error.term(measured, seconds));
        Vector ofTurn = layout.slope(OwnError.Quantity.TURN, error -> error.term(measured, seconds));
        Vector way = measured.pathMetres().unit();
        Vector along = pose.heading().rotate(way);
        Pose next = pose.advanced(
                measured.pathMetres().plusScaled(ofPath.dot(corrections), way),
                measured.turnRadians() + ofTurn.dot(corrections));
        swingOver(next.position().minus(pose.position()));
        pose = next;
        for (int row = 0; row <= layout.heading(); row++) {
            for (int column = layout.firstError(); column < layout.size(); column++) {
                shear.add(
                        row,
                        column,
                        row == layout.heading() ? ofTurn.get(column) : along.get(row) * ofPath.get(column));
            }
        }
        shear.carry(covariance);
        shear.apply(samples);
        shear.apply(untold);
        model.addNoise(measured, along, seconds, covariance, undrawn);
        undrawnSeconds += seconds;
        if (undrawnSeconds >= DRAW_SECONDS) {
            samples.setTo(samples()
                    .plus(Ensemble.draw(Matrix.copyOf(undrawn), random))
                    .toEjml());
            undrawn.zero();
            undrawnSeconds = 0;
        }
    }

    /** Makes the shear say how a heading error becomes a position error over a path. */
    private void swingOver(Vector path) {
        shear.clear();
        for (int axis = 0; axis < layout.dimension(); axis++) {
            shear.add(axis, layout.heading(), StateLayout.swing(path, axis));
        }
    }

    private Matrix sheared(Matrix matrix) {
        DMatrixRMaj entries = matrix.toEjml();
        shear.apply(entries);
        return Matrix.copyOf(entries);
    }

    /** Its halves of the cross-covariances, as they stand now. */
    Correlations correlations() {
        if (!MatrixFeatures_DDRM.isIdentity(untold, 0)) {
            correlations.carry(Matrix.copyOf(untold));
            CommonOps_DDRM.setIdentity(untold);
        }
        return correlations;
    }

    /** Weighs and applies a measurement that involves no other robot. */
    Weighing measure(Vector residual, Matrix jacobian, Matrix noise) {
        Weighing weighing = Weighing.of(residual, jacobian.carry(covariance()).plus(noise));
        if (!weighing.isWorthless()) {
            update(new Evidence(
                    residual,
                    jacobian,
                    noise.plus(weighing.extraNoise()),
                    jacobian.times(samples()).plus(Ensemble.draw(noise, random))));
        }
        return weighing;
    }

    /** Applies the evidence, unless that would not leave a usable state. */
    boolean update(Evidence evidence) {
        Matrix before = covariance();
        Matrix seen = evidence.jacobian().times(before);
        Matrix spread = seen.timesTransposed(evidence.jacobian()).plus(evidence.noise());
        Matrix gain = seen.transpose().times(spread.inverse());
        Vector correction = gain.times(evidence.residual());
        Vector shift = correction.slice(0, layout.dimension());
        // Joseph's form, which rounding cannot make indefinite, in products with the gain's few columns.
        Matrix shrunk = before.minus(gain.times(seen));
        DMatrixRMaj next = shrunk.plus(gain.times(evidence.noise())
                        .minus(shrunk.timesTransposed(evidence.jacobian()))
                        .timesTransposed(gain))
                .symmetricPart()
                .toEjml();
        // Carrying the covariance along a correction, as along a path, stops the filter from inventing knowledge
        // of a heading that the whole fleet shares and no one can see.
        swingOver(shift);
        shear.carry(next);
        if (!Matrix.copyOf(next).isPositiveDefinite() || !(correction.norm() < Numbers.LARGEST)) {
            shear.clear();
            return false;
        }
        pose = pose.shifted(shift).turned(correction.get(layout.heading()));
        corrections = corrections.plus(correction);
        covariance.setTo(next);
        CommonOps_DDRM.multAdd(-1, gain.toEjml(), evidence.samples().toEjml(), samples);
        shear.apply(samples);
        CommonOps_DDRM.multAdd(
                -1,
                gain.toEjml(),
                evidence.jacobian().times(Matrix.copyOf(untold)).toEjml(),
                untold);
        shear.apply(untold);
        return true;
    }

    /** Notes a pair's factor as it stood just before the last update, whose shear it too must go through. */
    void confirm(String peer, String basis, Matrix factor) {
        correlations().confirm(peer, basis, sheared(factor));
    }

    /** Begins again from a pose whose heading, if it is wrong, is wrong about the pivot. Keeps what it has learnt of itself. */
    void restart(Prior fresh, Vector pivot) {
        int errors = layout.firstError();
        int count = layout.size() - errors;
        pose = fresh.pose();
        DMatrixRMaj first = model.firstCovariance(fresh).toEjml();
        swingOver(pose.position().minus(pivot));
        shear.carry(first);
        covariance.setTo(Matrix.copyOf(first)
                .withBlock(errors, errors, covariance().block(errors, errors, count, count))
                .toEjml());
        samples.setTo(Ensemble.draw(covariance(), random).toEjml());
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
        return Matrix.copyOf(covariance);
    }

    Matrix samples() {
        return Matrix.copyOf(samples);
    }

    /** The pose, with the uncertainty that the samples show. */
    Estimate estimate(double residualMetres) {
        return new Estimate(
                pose.position(),
                pose.heading().radians(),
                Ensemble.covariance(samples, layout.dimension()),
                Math.sqrt(Ensemble.covariance(samples, layout.heading(), layout.heading())),
                residualMetres);
    }
}
