package covey.reference;

import covey.fleet.Chassis;
import covey.fleet.Sensing;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.input.Value;
import covey.law.Bias;
import covey.room.Room;
import covey.trial.TrialReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a trial revealed of its robots and its room, in the fleet file's keys. Its components are the JSON keys of {@code covey fit}.
 *
 * @param robots each one's own lasting errors, for which a fleet file has no key
 * @param unrevealed what the trial could not tell, and is left out
 */
public record SensorFit(
        Map<String, Double> sensing,
        Map<String, Double> chassis,
        List<Map<String, Object>> landmarks,
        List<OfRobot> robots,
        List<String> unrevealed) {
    /** A quantity is revealed once the trial has brought its standard deviation below this share of what it was. */
    private static final double REVEALED_SHARE = 0.7;

    public record Measured(double value, double std) {}

    /** A bias is what the sensor adds to the true value. */
    public record OfRobot(String id, Map<String, Measured> biases) {}

    /** Progress is a share, and may come from any thread. */
    public static SensorFit of(TrialReader trial, DoubleConsumer progress) {
        FactorGraph graph = Reference.graphOf(trial);
        Reference reference = new Reference(graph, progress);
        double wheelMetres =
                toldWheelMetres(trial.fact("fleet_file"), graph.told.rules().chassis());
        List<OfRobot> robots = graph.unknowns.robots.values().stream()
                .map(robot -> ofRobot(robot, reference, wheelMetres))
                .toList();
        SensorFit fit = new SensorFit(
                new LinkedHashMap<>(), new LinkedHashMap<>(), new ArrayList<>(), robots, new ArrayList<>());
        fit.addSensing(SightingNoise.of(graph), graph.told.rules().sensing());
        double[] wheels = fit.valuesOf(
                "wheel_diameter_m", robot -> !graph.told.ownChassis().containsKey(robot.id));
        fit.put(
                fit.chassis,
                "wheel_diameter_m",
                wheels.length == 0 ? null : Arrays.stream(wheels).average().orElseThrow());
        double[] tracks =
                fit.valuesOf("track_m", robot -> !graph.told.ownChassis().containsKey(robot.id));
        fit.put(
                fit.chassis,
                "track_m",
                tracks.length == 0 ? null : Arrays.stream(tracks).average().orElseThrow());
        graph.unknowns.landmarkColumns.forEach((id, column) -> fit.addLandmark(id, column, reference));
        fit.unrevealed.addAll(List.of("slip", "full_duty_speed"));
        return fit;
    }

    /** A chassis keeps only the distance per count, and the file has the rest. */
    /** In simulated trials the fit finds wheels about this much too small, which its own covariance cannot know. */
    private static final double WHEEL_METHOD_SHARE = 0.005;

    private static double toldWheelMetres(String fleetFile, Chassis chassis) {
        Value counts = Value.parse("the log's fleet file", fleetFile).find("chassis", "counts_per_turn");
        return chassis.metresPerCount() * (counts == null ? Chassis.COUNTS_PER_TURN : counts.number()) / Math.PI;
    }

    private static OfRobot ofRobot(RobotUnknowns robot, Reference reference, double fleetWheelMetres) {
        Chassis chassis = robot.rules.chassis();
        double wheelMetres = fleetWheelMetres
                * chassis.metresPerCount()
                / reference.told.rules().chassis().metresPerCount();
        boolean gyro = robot.rules.sensing().heading().source() == Sensing.HeadingSource.GYRO;
        double pathGain = reference.unknowns.values[robot.columnOf(Bias.PATH_GAIN)];
        Map<String, Measured> biases = new LinkedHashMap<>();
        for (Bias bias : robot.biases) {
            double value = reference.unknowns.values[robot.columnOf(bias)];
            double std = Math.sqrt(reference.variances[robot.columnOf(bias)]);
            if (std < REVEALED_SHARE * robot.priorStd(bias)) {
                // The biases of motion are corrections, and so the opposite of the sensor's error.
                switch (bias) {
                    case PATH_GAIN ->
                        biases.put(
                                "wheel_diameter_m",
                                measured(wheelMetres * (1 + value), wheelMetres * Math.hypot(std, WHEEL_METHOD_SHARE)));
                    case SCRUB -> biases.put("scrub_m", measured(-value, std));
                    case TURN_GAIN ->
                        biases.put(
                                gyro ? "gyro_scale" : "track_m",
                                gyro
                                        ? measured(-value, std)
                                        : measured(
                                                chassis.trackMetres() * (1 + pathGain) / (1 + value),
                                                chassis.trackMetres()
                                                        * Math.sqrt(std * std
                                                                + reference
                                                                        .variances[robot.columnOf(Bias.PATH_GAIN)])));
                    case DRIFT ->
                        biases.put(
                                "gyro_drift_deg_per_min",
                                measured(-60 * Math.toDegrees(value), 60 * Math.toDegrees(std)));
                    case VEER -> biases.put("veer_deg_per_m", measured(Math.toDegrees(value), Math.toDegrees(std)));
                    case BEARING_BIAS ->
                        biases.put("bearing_bias_deg", measured(Math.toDegrees(value), Math.toDegrees(std)));
                    case RANGE_GAIN -> biases.put("range_bias", measured(value, std));
                    case RANGE_OFFSET -> biases.put("range_offset_m", measured(value, std));
                    case BEARING_BEND, RANGE_TILT, RANGE_BEND ->
                        biases.put(bias.name().toLowerCase(Locale.ROOT), measured(value, std));
                }
            }
        }
        return new OfRobot(robot.id, biases);
    }

    private static Measured measured(double value, double std) {
        return new Measured(Scalars.rounded(value, 5), Scalars.rounded(std, 5));
    }

    private void addSensing(@Nullable SightingNoise noise, Sensing told) {
        if (told.sight().ranges()) {
            if (told.sight().bearings()) {
                put(sensing, "range_noise", noise == null ? null : noise.rangeShare());
            } else {
                put(sensing, "range_noise_m", noise == null ? null : noise.rangeMetres());
                sensing.computeIfAbsent("range_noise", key -> sensing.containsKey("range_noise_m") ? 0.0 : null);
            }
            put(sensing, "range_bias", rootMeanSquare("range_bias"));
        }
        if (told.sight().bearings()) {
            Double radians = noise == null ? null : noise.bearingRadians();
            put(sensing, "bearing_noise_deg", radians == null ? null : Math.toDegrees(radians));
            put(sensing, "bearing_bias_deg", rootMeanSquare("bearing_bias_deg"));
        }
        put(sensing, "distortion", rootMeanSquare("bearing_bend", "range_offset_m", "range_tilt", "range_bend"));
        put(sensing, "outliers", noise == null ? null : noise.outlierShare());
        put(sensing, "correlation_s", noise == null ? null : noise.correlationSeconds());
        if (told.heading().source() == Sensing.HeadingSource.GYRO) {
            put(sensing, "gyro_drift_deg_per_min", rootMeanSquare("gyro_drift_deg_per_min"));
        }
        if (told.odometry().scrubMetres() > 0) {
            put(sensing, "scrub_m", rootMeanSquare("scrub_m"));
        }
    }

    private double[] valuesOf(String key, Predicate<OfRobot> which) {
        return robots.stream()
                .filter(which)
                .flatMap(robot -> Stream.ofNullable(robot.biases.get(key)))
                .mapToDouble(Measured::value)
                .toArray();
    }

    /** The fleet file's figure is the standard deviation from which each robot's error is drawn. */
    private @Nullable Double rootMeanSquare(String... keys) {
        OptionalDouble mean = Stream.of(keys)
                .flatMapToDouble(key -> Arrays.stream(valuesOf(key, robot -> true)))
                .map(value -> value * value)
                .average();
        return mean.isEmpty() ? null : Math.sqrt(mean.getAsDouble());
    }

    private void put(Map<String, Double> section, String key, @Nullable Double value) {
        if (value == null) {
            unrevealed.add(key);
        } else {
            section.put(key, Scalars.rounded(value, key.endsWith("_m") ? 5 : 4));
        }
    }

    /** One that the trial did not place is listed as it was, so that pasting the list loses none. */
    private void addLandmark(String id, int column, Reference reference) {
        Room.Post post =
                Objects.requireNonNull(reference.told.rules().room().posts().get(id));
        Vector told = reference.told.rules().landmarks().get(id);
        Vector found = Vector.of(reference.unknowns.values[column], reference.unknowns.values[column + 1]);
        double stdMetres = Math.sqrt((reference.variances[column] + reference.variances[column + 1]) / 2);
        boolean revealed = stdMetres < 0.25
                && (told == null || stdMetres < 0.9 * post.stdMetres() || told.distanceTo(found) > 3 * stdMetres);
        Map<String, Object> entry = new LinkedHashMap<>(Map.of("id", id));
        if (revealed || told != null) {
            entry.put("at", revealed ? found.rounded(3) : Objects.requireNonNull(told));
            entry.put("std_m", revealed ? Scalars.rounded(stdMetres, 4) : post.stdMetres());
        }
        entry.put("tag", Objects.requireNonNull(reference.told.landmarkTags().get(id)));
        entry.put("diameter_m", post.diameterMetres());
        landmarks.add(entry);
        if (!revealed && (told == null || post.stdMetres() > 0)) {
            unrevealed.add("the place of " + id);
        }
    }
}
