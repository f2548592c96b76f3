package covey.estimation.lidar;

import covey.fleet.Prior;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Spectrum;
import covey.geometry.Vector;
import covey.room.Walls;
import java.util.ArrayList;
import java.util.List;

/** Lays a scan onto the walls from a first guess, by point-to-line Gauss-Newton steps (Censi, ICRA 2008). */
final class ScanMatcher {
    /** The errors of neighbouring beams are alike, since the map's are, so a scan is worth this many independent ones. */
    private static final double INDEPENDENT_BEAMS = 30;

    private static final int MOST_STEPS = 15;
    private static final double SETTLED_METRES = 0.001;
    /** A point's weight falls to a quarter at this many standard deviations from its wall, and soon after to nothing. */
    private static final double KERNEL_STDS = 2.5;
    /** The guess's uncertainty widens the kernel, by a variance that shrinks to this share at each step. */
    private static final double ANNEALING = 0.35;

    private static final double FARTHEST_PAIR_METRES = 0.6;
    /** Rough walls seem to say this share of all that a scan says, even along a corridor. It is taken off every direction. */
    private static final double ROUGHNESS_SHARE = 0.01;
    /** The unknowns are x, y, heading, and how far all walls are from where the map draws them. */
    private static final int UNKNOWNS = 4;
    /** The depth goes on being learnt, since it differs a little from room to room. */
    private static final double LEAST_DEPTH_STD_METRES = 0.002;

    private final Walls walls;
    private final double variance;

    /** How far all walls are behind their patches, and the information on that. It depends on how the map was made, so it is learnt. */
    private double knownDepthMetres;

    private double depthInformation;

    ScanMatcher(Walls walls, double noiseMetres) {
        this.walls = walls;
        variance = noiseMetres * noiseMetres + Scalars.square(walls.stdMetres());
        depthInformation = 1 / Scalars.square(2 * walls.stdMetres());
    }

    /** Takes a match that the robot goes by. */
    void learnDepth(ScanMatch match) {
        knownDepthMetres = match.depth().metres();
        depthInformation = Math.min(
                1 / Scalars.square(LEAST_DEPTH_STD_METRES),
                depthInformation + match.depth().information());
    }

    ScanMatch match(ScanShape scan, Prior guess) {
        // The guess only holds what the scan leaves open, so it is never taken to be tight.
        Matrix priorInformation = Matrix.diagonal(
                1 / (Scalars.square(guess.stdMetres()) + 0.01),
                1 / (Scalars.square(guess.stdMetres()) + 0.01),
                1 / (Scalars.square(guess.stdRadians()) + 0.01),
                depthInformation);
        Pose pose = guess.pose();
        double depthMetres = knownDepthMetres;
        double widening = 1;
        Matrix information = priorInformation;
        for (int steps = 0; steps < MOST_STEPS; steps++, widening *= ANNEALING) {
            double[][] sums = normalEquations(
                    scan,
                    pose,
                    depthMetres,
                    widening * Scalars.square(guess.stdMetres()),
                    widening * Scalars.square(guess.stdRadians()));
            information = Matrix.filled(UNKNOWNS, UNKNOWNS, (row, column) -> sums[row][column]);
            Vector strayed = ScanMatch.offset(guess.pose(), pose)
                    .resized(UNKNOWNS)
                    .plusScaled(depthMetres - knownDepthMetres, Vector.axis(UNKNOWNS, 3));
            Vector step = information
                    .plus(priorInformation)
                    .inverse()
                    .times(Vector.of(sums[UNKNOWNS]).minus(priorInformation.times(strayed)));
            pose = pose.shifted(step.slice(0, 2)).turned(step.get(2));
            depthMetres += step.get(3);
            if (step.norm() < SETTLED_METRES
                    && widening * (Scalars.square(guess.stdMetres()) + Scalars.square(guess.stdRadians())) < variance) {
                break;
            }
        }
        double learnt = 1 / information.plus(priorInformation).inverse().get(3, 3) - depthInformation;
        return new ScanMatch(
                pose,
                directionsOf(information, scan),
                ScanFit.of(scan, pose, walls),
                walls.stdMetres(),
                new ScanMatch.Depth(depthMetres, learnt));
    }

    /** The rows of JᵀWJ, and then JᵀWr. Geman-McClure weights leave people, robots and furniture out. */
    private double[][] normalEquations(
            ScanShape scan, Pose pose, double depthMetres, double placeVariance, double headingVariance) {
        double[][] sums = new double[UNKNOWNS + 1][UNKNOWNS];
        Vector lidar = pose.toOuter(scan.lidar());
        double beamWeight = Math.min(1, INDEPENDENT_BEAMS / scan.points().size()) / variance;
        for (Vector own : scan.points()) {
            Vector lever = pose.heading().rotate(own);
            Vector point = pose.position().plus(lever);
            double kernel = KERNEL_STDS * KERNEL_STDS * (variance + placeVariance + headingVariance * own.dot(own));
            int patch = walls.nearest(
                    point, lidar, Math.min(FARTHEST_PAIR_METRES, walls.cellMetres() + 2 * Math.sqrt(kernel)));
            if (patch != Walls.NONE) {
                Vector normal = walls.normal(patch);
                Vector offset = point.minus(walls.place(patch));
                double metres = normal.dot(offset) + depthMetres;
                // A point beyond the end of a wall is not on that wall, however well it lines up with it.
                double beyondMetres = Math.max(0, Math.abs(normal.left().dot(offset)) - walls.cellMetres());
                double weight =
                        beamWeight * Scalars.square(kernel / (kernel + metres * metres + beyondMetres * beyondMetres));
                double[] slope = {normal.x(), normal.y(), normal.dot(lever.left()), 1};
                for (int row = 0; row < UNKNOWNS; row++) {
                    for (int column = 0; column < UNKNOWNS; column++) {
                        sums[row][column] += weight * slope[row] * slope[column];
                    }
                    sums[UNKNOWNS][row] -= weight * slope[row] * metres;
                }
            }
        }
        return sums;
    }

    /** With the walls' depth eliminated, and headings counted by how far they move the points. */
    private List<Vector> directionsOf(Matrix information, ScanShape scan) {
        double leverMetres = Math.sqrt(scan.points().stream()
                .mapToDouble(point -> point.dot(point))
                .average()
                .orElse(1));
        double[] scale = {1, 1, leverMetres};
        Matrix ofPose = Matrix.filled(
                3,
                3,
                (row, column) -> (information.get(row, column)
                                - information.get(row, 3)
                                        * information.get(3, column)
                                        / (information.get(3, 3) + depthInformation))
                        / (scale[row] * scale[column]));
        Spectrum spectrum = Spectrum.of(ofPose);
        List<Vector> directions = new ArrayList<>();
        for (int index = 0; index < 3; index++) {
            double known = spectrum.values().get(index) - ROUGHNESS_SHARE * ofPose.trace();
            Vector way = spectrum.vectors().row(index);
            if (known > 0) {
                directions.add(
                        Vector.of(way.x(), way.y(), way.get(2) * leverMetres).times(Math.sqrt(known)));
            }
        }
        return directions;
    }
}
