package covey.estimation.beliefpropagation;

import covey.estimation.Diagnosis;
import covey.estimation.ErrorSamples;
import covey.estimation.Initiation;
import covey.estimation.InnovationStatistics;
import covey.estimation.Measurements;
import covey.estimation.Partners;
import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.WakeUp;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import covey.message.Belief;
import covey.message.Estimate;
import covey.message.Reply;
import covey.message.Request;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fusion for a network at rest: Gaussian belief propagation. A robot keeps the latest message from each neighbour and
 * replaces it at each exchange, so nothing lost or repeated is ever counted twice.
 */
public final class GaussianBeliefPropagation implements PoseEstimator {
    private static final double LEAST_NOISE_RADIANS = 1e-5;
    /** Of the prior, relative to a link's. More is counted again round the graph's loops; less is lost in rounding. */
    private static final double PRIOR_WEIGHT = 1e-7;

    /** A Gaussian in information form: its precision and its precision times its mean, and times samples of that mean's error. */
    private record Information(Matrix precision, Vector weightedMean, Matrix weightedSamples) {
        Information plus(Information other) {
            return new Information(
                    precision.plus(other.precision),
                    weightedMean.plus(other.weightedMean),
                    weightedSamples.plus(other.weightedSamples));
        }
    }

    private final RobotConfig config;
    private final int dimension;
    private final double noiseRadians;
    private final InnovationStatistics statistics = new InnovationStatistics();
    private final Map<String, BearingMean> bearings = new RecentMap<>();
    private final Map<String, Information> messages = new RecentMap<>();
    private final Partners partners;
    private Information ownPrior;
    private Belief belief;

    public GaussianBeliefPropagation(RobotConfig config) {
        this.config = config;
        dimension = config.rules().dimension();
        partners = new Partners(config);
        noiseRadians =
                Math.max(LEAST_NOISE_RADIANS, config.rules().sensing().sight().bearingNoiseRadians());
        Prior prior = config.prior();
        ownPrior = information(
                prior.pose().position(),
                prior.stdMetres() >= Prior.UNKNOWN_METRES ? noiseRadians / Math.sqrt(PRIOR_WEIGHT) : prior.stdMetres());
        belief = beliefWithout("");
    }

    private Information information(Vector position, double stdMetres) {
        Matrix precision = Matrix.identity(dimension)
                .times(1 / StrictMath.pow(Math.max(stdMetres, 1e-3 * LEAST_NOISE_RADIANS), 2));
        return new Information(
                precision, precision.times(position), ErrorSamples.draw(precision, ErrorSamples.noiseOf(config.id())));
    }

    @Override
    public void take(Measurements measured, double nowSeconds) {
        if (measured.fix() != null) {
            ownPrior = information(measured.fix(), config.rules().sensing().fixNoiseMetres());
            belief = beliefWithout("");
        }
        measured.sightings().forEach(this::see);
    }

    /** Every bearing goes into its link's mean, and waits for an exchange too. */
    private void see(StampedSighting stamped) {
        if (!bearings.computeIfAbsent(stamped.target(), target -> new BearingMean(noiseRadians))
                .add(stamped.sighting().direction())) {
            statistics.note(0, true);
        }
        partners.offer(stamped);
    }

    @Override
    public List<Begun> wake(WakeUp wakeUp) {
        Initiation call = partners.begin(partners.draw(wakeUp), wakeUp);
        if (call == null) {
            return List.of();
        }
        String partner = call.link().to();
        Vector landmark = config.rules().landmarks().get(partner);
        if (landmark == null) {
            return List.of(new Begun(partner, call.request().with(beliefWithout(partner))));
        }
        take(
                partner,
                new Belief(
                        landmark,
                        Matrix.zero(dimension, dimension),
                        Matrix.zero(dimension, ErrorSamples.SIZE),
                        null,
                        0));
        return List.of(new Begun(partner, null));
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        return take(request.from(), request.belief())
                ? request.emptyReply(boot).with(beliefWithout(request.from()))
                : null;
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        return take(reply.from(), reply.belief());
    }

    private Belief beliefWithout(String peer) {
        Information sum = ownPrior;
        for (Map.Entry<String, Information> information : messages.entrySet()) {
            sum = information.getKey().equals(peer) ? sum : sum.plus(information.getValue());
        }
        Matrix covariance = sum.precision.inverse().symmetricPart();
        BearingMean bearing = bearings.get(peer);
        return new Belief(
                covariance.times(sum.weightedMean),
                covariance,
                rounded(covariance.times(sum.weightedSamples)),
                bearing == null ? null : bearing.direction(),
                bearing == null ? 0 : bearing.count());
    }

    /** To three digits or so, which keeps messages short. */
    private static Matrix rounded(Matrix samples) {
        double[] scales = IntStream.range(0, samples.rows())
                .mapToDouble(row -> StrictMath.pow(
                        10, 3 - Math.floor(StrictMath.log10(samples.row(row).norm() + 1e-15))))
                .toArray();
        return Matrix.filled(
                samples.rows(),
                ErrorSamples.SIZE,
                (row, column) -> Math.rint(samples.get(row, column) * scales[row]) / scales[row]);
    }

    private boolean take(String peer, @Nullable Belief theirs) {
        if (theirs == null
                || theirs.mean().dimension() != dimension
                || !theirs.covariance().hasShape(dimension, dimension)
                || !theirs.samples().hasShape(dimension, ErrorSamples.SIZE)
                || (theirs.direction() != null && theirs.direction().dimension() != dimension)) {
            return false;
        }
        BearingMean ours = bearings.get(peer);
        Vector sum = (ours == null ? Vector.zero(dimension) : weighted(ours.direction(), ours.count()))
                .minus(weighted(theirs.direction(), theirs.sightings()));
        if (sum.norm() == 0) {
            return true;
        }
        Matrix across = GossipLaw.projector(sum.unit());
        // A bearing's error grows with distance. Until both ends are known, a unit distance stands in.
        double metres = belief.mean().distanceTo(theirs.mean());
        double range =
                Math.sqrt(belief.covariance().trace() + theirs.covariance().trace()) < metres ? metres : 1;
        Matrix noise = Matrix.identity(dimension).times(StrictMath.pow(noiseRadians * range, 2) / sum.norm());
        Matrix precision = across.carry(
                        across.carry(theirs.covariance()).plus(noise).inverse())
                .symmetricPart();
        if (!precision.isFinite() || precision.trace() < 0) {
            return false;
        }
        if (!config.beacon()) {
            boolean first = config.id().compareTo(peer) < 0;
            Matrix errors = ErrorSamples.draw(
                            noise, ErrorSamples.noiseOf(first ? config.id() + "/" + peer : peer + "/" + config.id()))
                    .times(first ? 1 : -1);
            messages.put(
                    peer,
                    new Information(
                            precision,
                            precision.times(theirs.mean()),
                            precision.times(theirs.samples().plus(errors))));
            belief = beliefWithout("");
        }
        statistics.note(across.times(belief.mean().minus(theirs.mean())).norm(), false);
        return true;
    }

    private Vector weighted(@Nullable Vector direction, long count) {
        return direction == null ? Vector.zero(dimension) : direction.times((double) count);
    }

    @Override
    public Estimate estimate() {
        return new Estimate(
                belief.mean(),
                0,
                ErrorSamples.covariance(belief.samples().toEjml(), dimension),
                null,
                statistics.residualMetres());
    }

    @Override
    public Diagnosis diagnosis() {
        return Diagnosis.ofOutliers(statistics.outliers());
    }
}
