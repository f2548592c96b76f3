package covey.robot;

import covey.control.Observation;
import covey.estimation.StampedSighting;
import covey.estimation.tracks.Tracks;
import covey.fleet.CodeParameters;
import covey.fleet.RobotConfig;
import covey.fleet.Tuning;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.law.RecordedValues;
import covey.law.UserCall;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Asks the robot's controller what it wants, and keeps what it shares and why it failed. */
final class ControllerCalls {
    private static final double OBSERVED_SECONDS = 5;

    private final RobotConfig config;
    private final Tracks tracks;
    private final RecordedValues records;
    private final SplittableRandom random;
    private CodeParameters parameters;
    private double sigma;
    private final @Nullable Neighbourhood neighbourhood;
    private ControllerHost host;
    private double firstSeconds = Double.NaN;
    private @Nullable String failure;

    ControllerCalls(Assembly parts, RobotConfig config, @Nullable Neighbourhood neighbourhood, long seed) {
        tracks = parts.tracks;
        this.config = config;
        records = parts.records;
        random = new SplittableRandom(seed);
        this.neighbourhood = neighbourhood;
        sigma = config.rules().gains().sigma();
        parameters = Tuning.of(config, Map.of()).controller();
        host = input -> new ControllerHost.Outcome(new SigmaController(sigma).velocity(input), null, null);
    }

    void use(ControllerHost other) {
        host = other;
    }

    void retune(Tuning tuning) {
        sigma = tuning.gains().sigma();
        parameters = tuning.controller();
    }

    private List<Observation> observations(double nowSeconds) {
        return config.controller() == null
                ? List.of()
                : tracks.targets().stream()
                        .map(Tracks.Target::latest)
                        .filter(stamped -> nowSeconds < stamped.takenSeconds() + OBSERVED_SECONDS)
                        .sorted(Comparator.comparing(StampedSighting::target))
                        .map(stamped -> new Observation(
                                stamped.target(),
                                nowSeconds - stamped.takenSeconds(),
                                stamped.sighting().rangeMetres(),
                                stamped.sighting().hasBearing()
                                        ? Rotation.toward(stamped.sighting()
                                                        .direction()
                                                        .resized(2))
                                                .radians()
                                        : null,
                                stamped.sighting().offset()))
                        .toList();
    }

    void restart() {

        host.restart();
        firstSeconds = Double.NaN;
        if (neighbourhood != null) {
            neighbourhood.restart();
        }
    }

    /** Zero if the controller is late or has failed. */
    Vector velocity(Pose pose, @Nullable Vector goal, double nowSeconds) {
        firstSeconds = Double.isNaN(firstSeconds) ? nowSeconds : firstSeconds;
        ControllerHost.Outcome outcome = host.run(new ControllerInput(
                new UserCall.Basis("controller", config.id(), nowSeconds - firstSeconds, parameters, random.split()),
                pose,
                observations(nowSeconds),
                goal,
                neighbourhood == null ? List.of() : neighbourhood.around(pose.position(), nowSeconds)));
        String excess = records.add(outcome.records());
        failure = excess == null ? outcome.failure() : "its controller " + excess;
        if (outcome.shared() != null && neighbourhood != null) {
            neighbourhood.share(outcome.shared());
        }
        return outcome.velocity() == null ? Vector.zero(pose.position().dimension()) : outcome.velocity();
    }

    /** Once for each failure. */
    @Nullable
    String takeFailure() {
        String cause = failure;
        failure = null;
        return cause;
    }
}
