package covey.estimation.fusion;

import static java.util.Objects.requireNonNullElse;

import covey.device.Motion;
import covey.estimation.ErrorSamples;
import covey.estimation.LandmarkMap;
import covey.estimation.lidar.MapCheck;
import covey.estimation.lidar.ScanMatch;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Cholesky;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.law.OdometryNoise;
import covey.measurement.Measurement;
import covey.measurement.Row;
import covey.message.Estimate;
import covey.message.Fusion;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** An extended Kalman filter of one robot's pose and its own errors. */
final class PoseFilter {
    /** Over so short a time, it matters little when within it the noise came. */
    private static final double LONGEST_SUM_SECONDS = 0.2;

    /** Walls that are out by some distance turn the heading as if they were this far away. */
    private static final double WALL_LEVER_METRES = 3;

    private final StateLayout layout;
    private final MotionModel model;
    private final CrossCovariances crossCovariances;
    private final BiasChangeDetector changes;
    private final RandomGenerator random;
    private Pose pose;
    /** The sum of all corrections, which for the robot's own errors is their estimate. */
    private Vector corrections;

    /** The same sum for each sample of the error. */
    private final MutableMatrix sampleCorrections;

    private final MutableMatrix covariance;
    private final MutableMatrix samples;

    /** The top rows of F, and Q, for the steps that the covariances have not yet been carried through. Most steps bring no sighting. */
    private final MutableMatrix summedTransition;

    private final MotionNoise summedNoise;
    private boolean moved;

    /** Motion noise that has not yet been drawn for the samples: drawing it is the dearest part of a step. */
    private final MotionNoise unsampledNoise;

    /** Workspace for one step or correction at a time. */
    private final TransitionJacobian transition;

    /** Kept until the state changes. */
    private @Nullable Estimate stated;

    PoseFilter(Rules rules, StateLayout layout, Prior prior, RandomGenerator random) {
        this.random = random;
        crossCovariances = new CrossCovariances(layout.size());
        this.layout = layout;
        changes = new BiasChangeDetector(layout.size());
        model = new MotionModel(rules, layout);
        pose = prior.pose();
        corrections = Vector.zero(layout.size());
        sampleCorrections = new MutableMatrix(layout.size(), ErrorSamples.SIZE);
        covariance = new MutableMatrix(model.widened(model.initialCovariance(prior)));
        samples = new MutableMatrix(ErrorSamples.draw(model.initialCovariance(prior), random));
        summedTransition = new MutableMatrix(layout.firstBias(), layout.size());
        summedTransition.setIdentity();
        summedNoise = new MotionNoise(layout, model);
        unsampledNoise = new MotionNoise(layout, model);
        transition = new TransitionJacobian(layout.firstBias(), layout.size());
    }

    void move(Motion measured, double seconds) {
        ToDoubleFunction<Bias> term = bias -> bias.term(measured.pathMetres(), measured.turnRadians(), seconds);
        Vector way = measured.pathMetres().unit();
        Vector along = pose.heading().rotate(way);
        Pose next = pose.advanced(
                measured.pathMetres().plusScaled(correction(Bias.Quantity.PATH, term), way),
                measured.turnRadians() + correction(Bias.Quantity.TURN, term));
        transition.setToPath(next.position().minus(pose.position()));
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            Bias bias = layout.biasAt(part);
            if (bias.quantity() == Bias.Quantity.TURN) {
                transition.add(layout.heading(), part, term.applyAsDouble(bias));
            }
            for (int axis = 0; bias.quantity() == Bias.Quantity.PATH && axis < layout.dimension(); axis++) {
                transition.add(axis, part, along.get(axis) * term.applyAsDouble(bias));
            }
        }
        pose = next;
        stated = null;
        moved = true;
        changes.pass(seconds);
        transition.apply(samples);
        transition.follow(summedTransition);
        summedNoise.carry(transition);
        OdometryNoise noise = model.noiseOf(measured, seconds);
        summedNoise.add(noise, along, seconds);
        unsampledNoise.add(noise, along, seconds);
        if (unsampledNoise.seconds() >= LONGEST_SUM_SECONDS) {
            unsampledNoise.drawInto(samples, random);
        }
        if (summedNoise.seconds() >= LONGEST_SUM_SECONDS) {
            propagate();
        }
    }

    /** What the learnt biases add to a measured quantity. */
    private double correction(Bias.Quantity quantity, ToDoubleFunction<Bias> term) {
        double sum = 0;
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            Bias bias = layout.biasAt(part);
            if (bias.quantity() == quantity) {
                sum += term.applyAsDouble(bias) * corrections.get(part);
            }
        }
        return sum;
    }

    /** P becomes F P Fᵀ + Q, for all the steps since it last did. */
    private void propagate() {
        if (moved) {
            transition.setTo(summedTransition, layout.size());
            transition.carry(covariance);
            summedNoise.drainInto(covariance);
            crossCovariances.carry(transition);
            summedTransition.setIdentity();
            moved = false;
            stated = null;
        }
    }

    /** Its halves of the cross-covariances, as they stand now. */
    CrossCovariances crossCovariances() {
        propagate();
        return crossCovariances;
    }

    /** Weighs and applies a measurement of the robot's own pose. */
    void measure(Measurement measurement) {
        List<Row> rows = measurement.linearize(pose, pose.position());
        double[] residuals = new double[rows.size()];
        double[] variances = new double[rows.size()];
        var ofState = new MutableMatrix(rows.size(), layout.size());
        for (int index = 0; index < rows.size(); index++) {
            Row row = rows.get(index);
            residuals[index] = row.residual();
            variances[index] = row.std() * row.std();
            layout.setJacobian(ofState, index, 1, row, Vector.zero(layout.dimension()), 0);
        }
        Vector residual = Vector.of(residuals);
        Matrix jacobian = ofState.view();
        Matrix noise = Matrix.diagonal(variances);
        Matrix innovationCovariance = jacobian.carry(covariance()).plus(noise);
        RobustWeight weight = RobustWeight.of(residual, innovationCovariance);
        if (!weight.isRejected()) {
            update(new LinearMeasurement(
                    residual,
                    jacobian,
                    noise.plus(weight.extraNoise(innovationCovariance)),
                    jacobian.times(samples()).plus(ErrorSamples.draw(noise, random))));
        }
    }

    /** The same for a sighting of a landmark, whose own error is weighed as if this many sightings shared it. */
    RobustWeight measureLandmark(SightingModel sighting, LandmarkMap.Place place, double sightings) {
        Matrix misplaced =
                sighting.target().timesTransposed(sighting.target()).times(place.stdMetres() * place.stdMetres());
        Matrix expected = sighting.observer().carry(covariance());
        RobustWeight weight = RobustWeight.of(
                sighting.residual(), expected.plus(sighting.singleNoise()).plus(misplaced));
        if (!weight.isRejected()) {
            Matrix noise = sighting.noise().plus(misplaced.times(sightings));
            update(new LinearMeasurement(
                    sighting.residual(),
                    sighting.observer(),
                    noise.plus(weight.extraNoise(expected.plus(noise))),
                    sighting.observer()
                            .times(samples())
                            .minus(sighting.target().times(place.samples()))
                            .plus(ErrorSamples.draw(sighting.noise(), random))));
        }
        return weight;
    }

    /** Applies a scan's match. The walls' own error is the same in every scan and for every robot, so it stays in the samples. */
    void measureWalls(ScanMatch match) {
        Matrix directions = Matrix.ofRows(match.directions().toArray(Vector[]::new));
        Matrix jacobian = Matrix.zero(directions.rows(), layout.size()).withBlock(0, 0, directions);
        Matrix noise = Matrix.identity(directions.rows());
        double std = match.wallStdMetres();
        Matrix misplaced = ErrorSamples.draw(
                new Prior(pose, std, std / WALL_LEVER_METRES).covariance(), ErrorSamples.noiseOf(MapCheck.NAME));
        Vector residual = directions.times(match.offsetFrom(pose));
        Matrix innovationCovariance = jacobian.carry(covariance()).plus(noise);
        // The supervisor has tested the match. A surprise then shows that the wheels have slipped, and it is the
        // prediction that gives way.
        double surprise = RobustWeight.of(residual, innovationCovariance).mahalanobisSquared();
        if (RobustWeight.isOutlier(surprise)) {
            Vector offset = match.offsetFrom(pose);
            for (int part = 0; part < layout.firstBias(); part++) {
                reopen(part, Math.abs(offset.get(part)));
            }
        }
        update(new LinearMeasurement(
                residual,
                jacobian,
                noise,
                jacobian.times(samples()).minus(directions.times(misplaced)).plus(ErrorSamples.draw(noise, random))));
    }

    /** Applies the measurement, unless that would not leave a usable state. */
    boolean update(LinearMeasurement measurement) {
        Matrix jacobian = measurement.jacobian();
        Matrix seen = jacobian.times(covariance());
        changes.note(corrections, covariance.view());
        // Kᵀ, so that every product runs along rows.
        Matrix gain = seen.timesTransposed(jacobian)
                .plus(measurement.noise())
                .inverse()
                .times(seen);
        Vector correction = gain.transpose().times(measurement.residual());
        Vector shift = correction.slice(0, layout.dimension());
        // Joseph's form, which rounding cannot make indefinite, in products with the gain's few columns.
        MutableMatrix next = new MutableMatrix(covariance()).addOuterProducts(-1, gain, seen);
        next.addOuterProducts(1, measurement.noise().times(gain).minus(jacobian.timesTransposed(next.view())), gain)
                .symmetrize();
        // Carrying the covariance along a correction, as along a path, stops the filter from inventing knowledge
        // of a heading that the whole fleet shares and no one can see.
        transition.setToPath(shift);
        transition.carry(next);
        if (!Cholesky.of(next.view()).isDefinite() || !(correction.norm() < Scalars.LARGEST)) {
            transition.setToPath(Vector.zero(layout.dimension()));
            return false;
        }
        pose = pose.shifted(shift).turned(correction.get(layout.heading()));
        stated = null;
        corrections = corrections.plus(correction);
        covariance.set(next.view());
        sampleCorrections.addOuterProducts(1, gain, measurement.samples());
        transition.apply(samples.addOuterProducts(-1, gain, measurement.samples()));
        crossCovariances.correct(gain, jacobian);
        crossCovariances.carry(transition);
        reopenJumpedBiases();
        return true;
    }

    private void reopen(int part, double std) {
        covariance.add(part, part, std * std);
        ErrorSamples.addDraws(samples, part, std, random);
    }

    /** Only odometry has passing faults. A lens does not change. */
    private void reopenJumpedBiases() {
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            double jump = layout.bearsOnSightings(part)
                    ? 0
                    : changes.takeJump(
                            part, corrections.get(part), covariance.view().get(part, part));
            if (jump > 0) {
                reopen(part, Math.max(jump, model.biasStd(part)));
            }
        }
    }

    /** Notes a pair's factor as it stood just before the last update, whose Jacobian it too must go through. */
    void confirm(String peer, String basis, Matrix factor) {
        MutableMatrix carried = new MutableMatrix(factor);
        transition.apply(carried);
        crossCovariances().confirm(peer, basis, carried.view());
    }

    /** Begins again from a new pose. Keeps what it has learnt of itself. */
    void restart(Pose found, Matrix ofPose) {
        int firstBias = layout.firstBias();
        Matrix before = covariance();
        Matrix kept = samples.copy();
        pose = found;
        stated = null;
        covariance.set(Matrix.filled(
                layout.size(),
                layout.size(),
                (row, column) -> row >= firstBias && column >= firstBias
                        ? before.get(row, column)
                        : row < firstBias && column < firstBias
                                ? ofPose.get(row, column)
                                        + (row == column ? MotionModel.LEAST_STD * MotionModel.LEAST_STD : 0)
                                : 0));
        samples.set(kept.withBlock(0, 0, ErrorSamples.draw(ofPose, random)));
        crossCovariances.forget();
        // Whatever led the pose astray may have taught it wrong errors of its odometry too.
        for (int part = firstBias; part < layout.size(); part++) {
            double lostVariance = model.biasStd(part) * model.biasStd(part)
                    - covariance.view().get(part, part);
            if (!layout.bearsOnSightings(part) && lostVariance > 0) {
                reopen(part, Math.sqrt(lostVariance));
            }
        }
    }

    double harshness() {
        return model.harshness(corrections, covariance.view());
    }

    /** Of one part of the state, as the samples show it. */
    double statedStd(int part) {
        return Math.sqrt(harshness() * ErrorSamples.covariance(samples(), part, part));
    }

    /** Its direction is zero for a range alone. */
    Fusion.Ray ray(Pose then, Sighting sighting, double inflation) {
        Double range = sighting.rangeMetres();
        double aside = layout.dimension() < 2 ? 0 : sighting.direction().y();
        ToDoubleFunction<Bias> term = bias -> bias.term(requireNonNullElse(range, 0.0), aside);
        return new Fusion.Ray(
                then.position(),
                then.turned(correction(Bias.Quantity.BEARING, term)).heading().rotate(sighting.direction()),
                range == null ? null : range + correction(Bias.Quantity.RANGE, term),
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

    /** The sums of the corrections up to some moment. */
    record Corrected(Vector state, Matrix samples) {}

    Corrected corrected() {
        return new Corrected(corrections, sampleCorrections.copy());
    }

    /** A measurement that was worked out for the state as it was then. Whatever has been corrected since must not be corrected again. */
    LinearMeasurement broughtUpToDate(LinearMeasurement old, Corrected then) {
        return corrections.equals(then.state)
                ? old
                : new LinearMeasurement(
                        old.residual().minus(old.jacobian().times(corrections.minus(then.state))),
                        old.jacobian(),
                        old.noise(),
                        old.samples()
                                .minus(old.jacobian()
                                        .times(sampleCorrections.view().minus(then.samples))));
    }

    /** Like {@link #samples}, it is no copy, and must not be kept past the filter's next change. */
    Matrix covariance() {
        propagate();
        return covariance.view();
    }

    Matrix samples() {
        return samples.view();
    }

    /** The pose, with the uncertainty that the samples show. It propagates nothing, so that to ask does not change a run. */
    Estimate estimate(double residualMetres) {
        if (stated == null || stated.residualMetres() != residualMetres) {
            double harshness = harshness();
            stated = new Estimate(
                    pose.position(),
                    pose.heading().radians(),
                    ErrorSamples.covariance(samples(), layout.dimension()).times(harshness),
                    Math.sqrt(harshness * ErrorSamples.covariance(samples(), layout.heading(), layout.heading())),
                    residualMetres);
        }
        return stated;
    }
}
