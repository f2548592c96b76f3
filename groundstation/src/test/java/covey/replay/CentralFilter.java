package covey.replay;

import covey.device.Devices;
import covey.device.Motion;
import covey.device.Readings;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The yardstick: one extended Kalman filter of all poses, which hears every sighting at once and learns no bias. */
public final class CentralFilter {
    private static final double STEP_SECONDS = 0.02;
    private static final double WALK_METRES = 0.02;
    private static final double WALK_RADIANS = 0.035;
    private static final double BEARING_STD_RADIANS = 0.02;
    private static final double KNEE = 25;

    private final List<String> ids;
    private final Map<String, Vector> landmarks;
    private final Pose[] poses;
    private Matrix covariance;

    private CentralFilter(Replay replay) {
        ids = replay.fleet().ids();
        landmarks = replay.fleet().rules().landmarks();
        poses = ids.stream().map(id -> replay.truthAt(id, 0)).toArray(Pose[]::new);
        covariance = Matrix.identity(3 * poses.length).times(1e-4);
    }

    public static double rmseMetres(Recording recording, Set<String> landmarkUsers) {
        Replay replay = new Replay(recording);
        CentralFilter filter = new CentralFilter(replay);
        List<Devices> devices = filter.ids.stream()
                .map(id -> replay.devicesOf(id)
                        .devices(target -> landmarkUsers.contains(id) || filter.ids.contains(target)))
                .toList();
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (double seconds = 0; seconds < recording.seconds(); seconds += STEP_SECONDS) {
            for (int robot = 0; robot < devices.size(); robot++) {
                Readings readings = devices.get(robot).readAll(seconds);
                filter.move(robot, readings.motion());
                for (Sighting sighting : readings.frame()) {
                    filter.see(robot, sighting);
                }
                squares.accept(Math.pow(
                        filter.poses[robot]
                                .position()
                                .distanceTo(replay.truthAt(filter.ids.get(robot), seconds)
                                        .position()),
                        2));
            }
        }
        return Math.sqrt(squares.getAverage());
    }

    private void move(int robot, Motion motion) {
        Vector from = poses[robot].position();
        poses[robot] = poses[robot].advanced(motion.pathMetres(), motion.turnRadians());
        Vector swing = poses[robot].position().minus(from).left();
        Matrix noise = Matrix.diagonal(
                        WALK_METRES * WALK_METRES, WALK_METRES * WALK_METRES, WALK_RADIANS * WALK_RADIANS)
                .times(STEP_SECONDS);
        covariance = Matrix.identity(covariance.rows())
                .withBlock(3 * robot, 3 * robot + 2, Matrix.ofRows(swing).transpose())
                .carry(covariance)
                .plus(covariance.times(0).withBlock(3 * robot, 3 * robot, noise));
    }

    private void see(int robot, Sighting sighting) {
        int other = ids.indexOf(sighting.target());
        Vector apart =
                (other < 0 ? landmarks.get(sighting.target()) : poses[other].position()).minus(poses[robot].position());
        Matrix ofTarget = Matrix.ofRows(apart.unit(), apart.left().times(1 / apart.dot(apart)));
        Matrix own = Matrix.zero(2, covariance.rows())
                .withBlock(0, 3 * robot, ofTarget.times(-1))
                .withBlock(1, 3 * robot + 2, Matrix.diagonal(-1));
        Matrix jacobian = other < 0 ? own : own.withBlock(0, 3 * other, ofTarget);
        Vector residual = Vector.of(
                sighting.rangeMetres() - apart.norm(),
                Rotation.toward(sighting.direction())
                        .plus(poses[robot].heading())
                        .minus(Rotation.toward(apart))
                        .radians());
        Matrix spread = jacobian.carry(covariance)
                .plus(Matrix.diagonal(
                        Math.pow(0.04 + 0.03 * apart.norm(), 2), BEARING_STD_RADIANS * BEARING_STD_RADIANS));
        spread = spread.times(Math.max(1, spread.inverse().times(residual).dot(residual) / KNEE));
        Matrix gain = covariance.timesTransposed(jacobian).times(spread.inverse());
        Vector correction = gain.times(residual);
        Arrays.setAll(
                poses,
                index -> poses[index].shifted(correction.slice(3 * index, 2)).turned(correction.get(3 * index + 2)));
        covariance = covariance.minus(gain.carry(spread)).symmetricPart();
    }
}
