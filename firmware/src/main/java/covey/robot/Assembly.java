package covey.robot;

import static java.util.Objects.requireNonNull;

import covey.estimation.OwnLinks;
import covey.estimation.PoseEstimator;
import covey.estimation.beliefpropagation.GaussianBeliefPropagation;
import covey.estimation.fusion.PairwiseKalmanFilter;
import covey.estimation.gossip.LawOverNavigation;
import covey.estimation.gossip.PointGossip;
import covey.estimation.gossip.RandomizedGossip;
import covey.estimation.locating.StartMark;
import covey.estimation.navigation.Navigation;
import covey.estimation.navigation.Supervisor;
import covey.estimation.tracks.Tracks;
import covey.fleet.EstimatorKind;
import covey.fleet.RobotConfig;
import covey.fleet.Task;
import covey.law.RecordedValues;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Builds a robot's parts from its configuration. The kind of robot and of estimator is chosen here, and nothing else asks. */
public final class Assembly {
    /**
     * What one boot begins with.
     *
     * @param name must differ from that of every earlier boot
     * @param latchedStop the emergency stop that an earlier boot left uncleared
     * @param driven whether an earlier boot drove, so that this one may not begin on its mark
     * @param scanning whether the last boot ended while the fleet was locating, so that this one faces any way
     */
    public record Boot(String name, long seed, @Nullable String latchedStop, boolean driven, boolean scanning) {}

    final RobotConfig config;
    final Boot boot;
    final SplittableRandom random;
    final SensorInput sensors;
    final Tracks tracks;
    final OwnLinks links;
    final RecordedValues records = new RecordedValues();

    final @Nullable RandomizedGossip law;
    private final RandomGenerator filterRandom;

    private Assembly(RobotConfig config, Boot boot) {
        this.config = config;
        this.boot = boot;
        random = new SplittableRandom(boot.seed);
        filterRandom = random.split();
        links = new OwnLinks(config);
        sensors = new SensorInput(config.rules());
        tracks = new Tracks(config.rules(), sensors.odometry());
        // A sweep may choose gossip for any wheeled robot.
        law = config.rules().estimator() == EstimatorKind.GOSSIP
                        || config.rules().hasWheels()
                ? new RandomizedGossip(config, sensors.odometry(), new SplittableRandom(boot.seed + 3))
                : null;
    }

    public static Robot robot(RobotConfig config, Boot boot) {
        Assembly parts = new Assembly(config, boot);
        return config.rules().hasWheels() ? parts.wheeled() : new PointRobot(parts, parts.pointEstimator());
    }

    private Robot wheeled() {
        Supervisor supervisor = supervisor();
        Navigation navigation = navigation(supervisor);
        return new WheeledRobot(
                this, new LawOverNavigation(config, links, requireNonNull(law), navigation), navigation, supervisor);
    }

    private PoseEstimator pointEstimator() {
        if (law != null) {
            return new PointGossip(config, law);
        }
        boolean atRest = config.rules().task() == Task.LOCALIZATION
                && !config.rules().sensing().ownFrame();
        return atRest ? new GaussianBeliefPropagation(config) : navigation(supervisor());
    }

    private Supervisor supervisor() {
        return new Supervisor(
                config,
                sensors.odometry(),
                tracks,
                new StartMark(config, boot.driven, boot.scanning),
                new SplittableRandom(~boot.seed));
    }

    private Navigation navigation(Supervisor supervisor) {
        return new Navigation(config, new PairwiseKalmanFilter(config, sensors.odometry(), filterRandom), supervisor);
    }
}
