package covey.replay;

import covey.device.Devices;
import covey.device.Motion;
import covey.device.Readings;
import covey.estimation.OdometryBuffer;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.law.OdometryNoise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * The yardstick: one extended Kalman filter of all robots, which hears every sighting at once and keeps every correlation. Its biases,
 * noise and outlier weights are {@code fusion}'s own, so the two differ only in being central or pairwise.
 */
public final class CentralFilter {
    private static final double STEP_SECONDS = 0.05;
    private static final double KNEE = 16;

    private final Rules rules;
    private final List<String> ids;
    private final List<Bias> biases;
    private final int size;
    private final double[] state;
    private final DMatrixRMaj covariance;
    private final Map<String, Double> usedSeconds = new HashMap<>();
    private final List<OdometryBuffer> trails = new ArrayList<>();

    private CentralFilter(Replay replay) {
        rules = replay.fleet().rules();
        ids = replay.fleet().ids();
        biases = Stream.of(Bias.values()).filter(bias -> bias.std(rules) > 0).toList();
        size = 3 + biases.size();
        state = new double[size * ids.size()];
        covariance = new DMatrixRMaj(state.length, state.length);
        for (int robot = 0; robot < ids.size(); robot++) {
            Prior prior = replay.fleet().robots().get(robot).prior();
            place(robot, prior.pose());
            trails.add(new OdometryBuffer(2));
            for (int part = 0; part < size; part++) {
                double std = part < 2
                        ? prior.stdMetres()
                        : part == 2
                                ? prior.stdRadians()
                                : Math.sqrt(2) * biases.get(part - 3).std(rules);
                covariance.set(size * robot + part, size * robot + part, std * std);
            }
        }
    }

    public static double rmseMetres(Recording recording, Set<String> landmarkUsers) {
        Replay replay = new Replay(recording);
        CentralFilter filter = new CentralFilter(replay);
        List<Devices> devices = filter.ids.stream()
                .map(id -> replay.devicesOf(id)
                        .devices(seen -> landmarkUsers.contains(id) || filter.ids.contains(seen.target()), false))
                .toList();
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (int step = 0; step * STEP_SECONDS < recording.seconds(); step++) {
            double seconds = step * STEP_SECONDS;
            List<Readings> readings =
                    devices.stream().map(each -> each.readAll(seconds)).toList();
            IntStream.range(0, devices.size())
                    .forEach(robot -> filter.move(robot, readings.get(robot).motion(), seconds));
            IntStream.range(0, devices.size())
                    .forEach(robot ->
                            readings.get(robot).frame().forEach(sighting -> filter.see(robot, sighting, seconds)));
            IntStream.range(0, devices.size())
                    .forEach(robot -> squares.accept(Math.pow(
                            filter.pose(robot)
                                    .position()
                                    .distanceTo(replay.truthAt(filter.ids.get(robot), seconds)
                                            .position()),
                            2)));
        }
        return Math.sqrt(squares.getAverage());
    }

    private Pose pose(int robot) {
        return new Pose(
                Vector.of(state[size * robot], state[size * robot + 1]), Rotation.ofRadians(state[size * robot + 2]));
    }

    private void place(int robot, Pose pose) {
        System.arraycopy(
                new double[] {
                    pose.position().x(), pose.position().y(), pose.heading().radians()
                },
                0,
                state,
                size * robot,
                3);
    }

    /** The change of a measured quantity by each part of the whole state. */
    private Vector terms(int robot, Bias.Quantity quantity, ToDoubleFunction<Bias> term) {
        double[] terms = new double[state.length];
        IntStream.range(0, biases.size())
                .filter(index -> biases.get(index).quantity() == quantity)
                .forEach(index -> terms[size * robot + 3 + index] = term.applyAsDouble(biases.get(index)));
        return Vector.of(terms);
    }

    private void move(int robot, Motion motion, double seconds) {
        trails.get(robot).extend(seconds, motion);
        ToDoubleFunction<Bias> term = bias -> bias.term(motion.pathMetres(), motion.turnRadians(), STEP_SECONDS);
        Vector ofPath = terms(robot, Bias.Quantity.PATH, term);
        Vector ofTurn = terms(robot, Bias.Quantity.TURN, term);
        Pose before = pose(robot);
        Vector along = before.heading().rotate(motion.pathMetres().unit());
        place(
                robot,
                before.advanced(
                        motion.pathMetres()
                                .plusScaled(
                                        ofPath.dot(Vector.of(state)),
                                        motion.pathMetres().unit()),
                        motion.turnRadians() + ofTurn.dot(Vector.of(state))));
        Vector swing = pose(robot).position().minus(before.position()).left();
        int first = size * robot;
        OdometryNoise noise =
                OdometryNoise.of(rules, motion.pathMetres().norm(), motion.turnRadians(), STEP_SECONDS, 0, 0.001);
        for (int row = 0; row < 3; row++) {
            for (int column = first + 2; column < first + size; column++) {
                shear(
                        first + row,
                        column,
                        row == 2
                                ? ofTurn.get(column)
                                : column == first + 2 ? swing.get(row) : along.get(row) * ofPath.get(column));
            }
        }
        for (int row = 0; row < 2; row++) {
            for (int column = 0; column < 2; column++) {
                covariance.add(
                        first + row,
                        first + column,
                        noise.lengthwise() * along.get(row) * along.get(column)
                                + (row == column ? noise.anywise() : 0));
            }
        }
        for (int part = 2; part < size; part++) {
            covariance.add(
                    first + part,
                    first + part,
                    part == 2
                            ? noise.heading()
                            : STEP_SECONDS
                                    * Math.pow(0.005 * biases.get(part - 3).std(rules), 2));
        }
    }

    /** P becomes F P Fᵀ, for the F that adds a multiple of one part of the state to another. */
    private void shear(int to, int from, double factor) {
        for (int other = 0; factor != 0 && other < state.length; other++) {
            covariance.add(to, other, factor * covariance.get(from, other));
        }
        for (int other = 0; factor != 0 && other < state.length; other++) {
            covariance.add(other, to, factor * covariance.get(other, from));
        }
    }

    private Pose poseAt(int robot, double seconds) {
        return trails.get(robot).rewind(pose(robot), trails.get(robot).at(seconds));
    }

    private void see(int robot, Sighting sighting, double nowSeconds) {
        double seconds = nowSeconds - sighting.ageSeconds();
        int other = ids.indexOf(sighting.target());
        Pose then = poseAt(robot, seconds);
        Vector apart = (other < 0
                        ? rules.landmarks().get(sighting.target())
                        : poseAt(other, seconds).position())
                .minus(then.position());
        Vector ofRange = terms(
                robot,
                Bias.Quantity.RANGE,
                bias -> bias.term(apart.norm(), sighting.direction().y()));
        Vector ofBearing = terms(
                robot,
                Bias.Quantity.BEARING,
                bias -> bias.term(apart.norm(), sighting.direction().y()));
        Matrix ofTarget = Matrix.ofRows(apart.unit(), apart.left().times(1 / apart.dot(apart)));
        Matrix own = Matrix.ofRows(ofRange, ofBearing)
                .times(-1)
                .withBlock(0, size * robot, ofTarget.times(-1))
                .withBlock(1, size * robot + 2, Matrix.diagonal(-1));
        Matrix jacobian = other < 0 ? own : own.withBlock(0, size * other, ofTarget);
        Vector residual = Vector.of(
                sighting.rangeMetres() + ofRange.dot(Vector.of(state)) - apart.norm(),
                Rotation.toward(sighting.direction())
                        .plus(then.turned(ofBearing.dot(Vector.of(state))).heading())
                        .minus(Rotation.toward(apart))
                        .radians());
        Sensing.Sight sight = rules.sensing().sight();
        Double last = usedSeconds.put(robot + " " + sighting.target(), seconds);
        double inflation =
                last == null ? 1 : 1 / Math.tanh(Math.max(0.01, seconds - last) / sight.correlationSeconds() / 2);
        Matrix noise = Matrix.diagonal(
                Math.pow(sight.rangeStdMetres(apart.norm()), 2), Math.pow(sight.bearingNoiseRadians(), 2));
        Matrix seen = jacobian.times(Matrix.copyOf(covariance));
        Matrix expected = seen.timesTransposed(jacobian);
        double surprise = expected.plus(noise.times(Math.min(2, inflation)))
                .inverse()
                .times(residual)
                .dot(residual);
        Matrix gain = seen.transpose()
                .times(expected.plus(noise.times(inflation))
                        .times(Math.max(1, Math.pow(surprise / KNEE, 2)))
                        .inverse());
        Vector correction = gain.times(residual);
        Arrays.setAll(state, index -> state[index] + correction.get(index));
        covariance.setTo(Matrix.copyOf(covariance)
                .minus(gain.times(seen))
                .symmetricPart()
                .toEjml());
    }
}
