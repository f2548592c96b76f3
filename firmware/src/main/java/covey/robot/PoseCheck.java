package covey.robot;

import covey.estimation.LandmarkMap;
import covey.estimation.Odometry;
import covey.estimation.PoseEstimator;
import covey.estimation.SensorError;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.ConstraintWindow;
import covey.estimation.integrity.ExpectedView;
import covey.estimation.integrity.IntegrityMonitor;
import covey.estimation.integrity.PoseConstraint;
import covey.estimation.integrity.Thresholds;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.measurement.Heading;
import covey.measurement.Measurement;
import covey.measurement.Position;
import covey.message.Estimate;

/** The integrity check of one located spell: it turns what the robot measures into constraints, and keeps track of a look round to settle a doubt. */
final class PoseCheck {
    /** Two turns on the spot. */
    private static final double LOOK_SECONDS = 3 * Thresholds.LASTING_SECONDS;

    /** The radius of a 95% region, in standard deviations. */
    private static final double STDS_95 = 2.45;

    /** No two robots' estimates are better than this, against each other. */
    private static final double LEAST_BETWEEN_METRES = 0.03;

    private final Rules rules;
    private final Odometry odometry;
    private final IntegrityMonitor monitor;
    private final ExpectedView view;
    private double lookedSeconds;

    /** Whether its pose has been mended, but not yet well enough to drive by. */
    private boolean vague;

    PoseCheck(Rules rules, Odometry odometry, boolean looks) {
        this.rules = rules;
        this.odometry = odometry;
        monitor = new IntegrityMonitor(rules, looks);
        view = new ExpectedView(rules, odometry);
    }

    IntegrityMonitor monitor() {
        return monitor;
    }

    ExpectedView view() {
        return view;
    }

    void takeInstruments(SensorInput.Measured measured, double nowSeconds) {
        if (measured.compass() != null) {
            Heading compass =
                    new Heading(measured.compass(), rules.sensing().heading().noiseRadians());
            monitor.add(
                    "its compass",
                    ConstraintWindow.Kind.COMPASS,
                    PoseConstraint.of(compass, monitor.pose()),
                    Double.NaN,
                    nowSeconds);
        }
        if (measured.fix() != null) {
            Position fix = new Position(measured.fix(), rules.sensing().fixNoiseMetres());
            monitor.add(
                    "its position fix",
                    ConstraintWindow.Kind.FIX,
                    PoseConstraint.of(fix, monitor.pose()),
                    Double.NaN,
                    nowSeconds);
        }
    }

    /** Each sighting comes with its sensor's learnt errors taken out, besides. */
    void seeLandmark(StampedSighting stamped, Sighting corrected, LandmarkMap.Place place) {
        PoseConstraint constraint = ownConstraint(stamped, corrected, place.position(), place.stdMetres());
        monitor.add(stamped.target(), ConstraintWindow.Kind.LANDMARK, constraint, Double.NaN, stamped.takenSeconds());
    }

    void seeNeighbour(StampedSighting stamped, Sighting corrected, PoseEstimator.Innovation innovation) {
        PoseConstraint constraint = ownConstraint(stamped, corrected, innovation.position(), betweenMetres(innovation));
        monitor.add(
                stamped.target(),
                ConstraintWindow.Kind.NEIGHBOUR,
                constraint,
                innovation.surprise(),
                stamped.takenSeconds());
    }

    void beSeen(String peer, PoseEstimator.PeerSighting seen, PoseEstimator.Innovation innovation, double nowSeconds) {
        double takenSeconds = nowSeconds - seen.sighting().ageSeconds();
        PoseConstraint constraint = new PoseConstraint(
                Measurement.of(seen.sighting(), rules.sensing().sight()),
                Pose.at(seen.origin()),
                odometry.rewind(monitor.pose(), odometry.at(takenSeconds)).position(),
                false,
                new PoseConstraint.Allowance(1, SensorError.NONE, betweenMetres(innovation), 0));
        monitor.add(peer, ConstraintWindow.Kind.WITNESS, constraint, innovation.surprise(), takenSeconds);
    }

    private PoseConstraint ownConstraint(StampedSighting stamped, Sighting corrected, Vector place, double stdMetres) {
        return new PoseConstraint(
                Measurement.of(corrected, rules.sensing().sight()),
                odometry.rewind(monitor.pose(), stamped.reckoned()),
                place,
                true,
                new PoseConstraint.Allowance(1, SensorError.NONE, stdMetres, 0));
    }

    /** The residual over its Mahalanobis distance is the estimator's own standard deviation for it, about half of whose variance is noise. */
    private static double betweenMetres(PoseEstimator.Innovation innovation) {
        return Math.max(LEAST_BETWEEN_METRES, innovation.metres() / Math.sqrt(2 * Math.max(1, innovation.surprise())));
    }

    void noteEstimate(Estimate estimate, boolean mended) {
        vague = (vague || mended) && estimate.stdMetres() > rules.safety().maxStdMetres() / 2;
    }

    private boolean isInDoubt() {
        return monitor.doubt() != null || view.isInDoubt() || vague;
    }

    boolean wantsLook() {
        return isInDoubt() && lookedSeconds < LOOK_SECONDS;
    }

    /** It has looked round for this much longer. True if that is the end of a look which has settled nothing. */
    boolean look(double seconds) {
        lookedSeconds = isInDoubt() ? lookedSeconds + seconds : 0;
        if (seconds == 0 || lookedSeconds < LOOK_SECONDS) {
            return false;
        }
        IntegrityMonitor.Doubt doubt = monitor.doubt();
        boolean unsettled = (doubt != null && doubt.isLasting()) || (view.isInDoubt() && view.missesTheKnown());
        view.settle();
        return unsettled;
    }

    /** With an uncertainty that covers both explanations, while two remain. */
    Estimate widen(Estimate estimate) {
        double metres = monitor.rivalMetres();
        Matrix covariance = estimate.covariance();
        if (metres == 0) {
            return estimate;
        }
        return new Estimate(
                estimate.position(),
                estimate.headingRadians(),
                covariance == null
                        ? null
                        : covariance.plus(
                                Matrix.identity(covariance.rows()).times(metres * metres / (STDS_95 * STDS_95))),
                estimate.headingStdRadians(),
                Math.max(estimate.residualMetres(), metres));
    }
}
