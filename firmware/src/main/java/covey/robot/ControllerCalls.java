package covey.robot;

import covey.control.Observation;
import covey.estimation.StampedSighting;
import covey.estimation.tracks.Tracks;
import covey.fleet.RobotConfig;
import covey.fleet.Tuning;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Telemetry;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks the robot's controller what it wants, and keeps what it shares and why it failed. */
final class ControllerCalls {
    private static final double OBSERVED_SECONDS = 5;

    private final RobotConfig config;
    private final Tracks tracks;
    private final Map<String, Double> records = new TreeMap<>();
    private final Map<String, Double> unreported = new TreeMap<>();
    private Map<String, Double> parameters;
    private double sigma;
    private final @Nullable Neighbourhood neighbourhood;
    private ControllerHost host;
    private double firstSeconds = Double.NaN;
    private @Nullable String failure;

    ControllerCalls(RobotConfig config, Tracks tracks, @Nullable Neighbourhood neighbourhood) {
        this.tracks = tracks;
        this.config = config;
        this.neighbourhood = neighbourhood;
        sigma = config.rules().gains().sigma();
        parameters =
                config.controller() == null ? Map.of() : config.controller().parameters();
        host = config.controller() == null
                ? input -> new ControllerHost.Outcome(new SigmaController(sigma).velocity(input), null, null)
                : input -> new ControllerHost.Outcome(null, null, "nothing here runs its controller");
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

    /** The last value of each name in this run. */
    Map<String, Double> records() {
        return new TreeMap<>(records);
    }

    /** Those that have been recorded since the last report; null if none has. */
    @Nullable
    Map<String, Double> takeUnreported() {
        Map<String, Double> taken = unreported.isEmpty() ? null : new TreeMap<>(unreported);
        unreported.clear();
        return taken;
    }

    void restart() {
        records.clear();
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
                config.id(),
                nowSeconds - firstSeconds,
                pose,
                observations(nowSeconds),
                goal,
                neighbourhood == null ? List.of() : neighbourhood.around(pose.position(), nowSeconds),
                parameters));
        failure = outcome.failure();
        if (outcome.records() != null) {
            if (Stream.concat(records.keySet().stream(), outcome.records().keySet().stream())
                            .distinct()
                            .count()
                    > Telemetry.MOST_RECORDS) {
                failure = "its controller records more than " + Telemetry.MOST_RECORDS + " names";
            } else {
                records.putAll(outcome.records());
                unreported.putAll(outcome.records());
            }
        }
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
