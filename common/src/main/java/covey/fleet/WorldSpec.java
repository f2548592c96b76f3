package covey.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonValue;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.input.Section;
import covey.input.Value;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code world} section: what is true in simulation, which no robot is told. A value is the first of the section's
 * own, the one that the file gives the robots, and the preset's. Errors are standard deviations.
 */
public final class WorldSpec {
    /**
     * One robot's drive.
     *
     * @param speedSpreadShare its speed at full duty is anywhere within this share of the chassis's
     * @param accelerationLimit the fastest that a wheel gains or loses speed, in m/s²; infinite if only its motor's lag limits it
     * @param speedLimit the fastest that a wheel runs, in m/s; infinite if only its motor's power limits it
     * @param deadbandShare the share of full duty below which a wheel does not turn
     */
    public record Drive(
            Chassis chassis,
            double wheelErrorShare,
            double trackErrorShare,
            double speedSpreadShare,
            double gyroScaleShare,
            double accelerationLimit,
            double speedLimit,
            double deadbandShare) {
        public Drive(
                Chassis chassis,
                double wheelErrorShare,
                double trackErrorShare,
                double speedSpreadShare,
                double gyroScaleShare) {
            this(
                    chassis,
                    wheelErrorShare,
                    trackErrorShare,
                    speedSpreadShare,
                    gyroScaleShare,
                    Double.POSITIVE_INFINITY,
                    Double.POSITIVE_INFINITY,
                    0);
        }
    }

    /** The misses are the share of near tags that are not read. With none, a tag within reach is always read. */
    public record Camera(double misses, double phantomsPerMinute) {}

    /** Without a limit, the frames a second are infinite. */
    public record Radio(
            double stallsPerMinute, double shortestStallSeconds, double longestStallSeconds, double framesPerSecond) {
        /** On each hop: the message, and half of a TCP acknowledgement. */
        public static final double FRAMES_PER_MESSAGE = 1.5;
    }

    /** Pololu's motor draws 0.13 A with no load, through 3.6 Ω, of the 5.6 V that a Romi gives it at full duty. */
    private static final double ROMI_DEADBAND_SHARE = 0.08;

    private static final List<String> KEYS =
            List.of("preset", "sensing", "chassis", "landmarks", "obstacles", "camera", "radio");

    /** Robots are never told these, since they learn them. */
    private static final List<String> OWN_CHASSIS_KEYS = List.of("deadband");

    /** These say what a robot is made of, or how everything was drawn. */
    private static final List<String> FIXED =
            List.of("preset", "sensing.frame", "sensing.heading", "sensing.scan", "chassis.diameter_m");

    private final Section file;

    /** The section, then each step of the script that has changed it. */
    private final List<Section> layers;

    private final Rules rules;
    private final Map<String, Section> ownChassis;
    private final WorldPreset preset;

    private WorldSpec(
            Section file, List<Section> layers, Rules rules, Map<String, Section> ownChassis, WorldPreset preset) {
        this.file = file;
        this.layers = layers;
        this.rules = rules;
        this.ownChassis = ownChassis;
        this.preset = rules.hasWheels() ? preset : WorldPreset.AS_TOLD;
    }

    /** Takes each robot's own {@code chassis}, by id. */
    static WorldSpec read(Section file, Rules rules, List<RobotSpec> robots, Map<String, Section> ownChassis) {
        Section world = file.section("world", KEYS.toArray(String[]::new));
        WorldSpec spec =
                new WorldSpec(file, List.of(world), rules, ownChassis, world.choice("preset", WorldPreset.TYPICAL));
        spec.check(robots);
        for (Value step : file.list("script")) {
            Value change = step.find("world");
            if (change != null) {
                spec.changedBy(change).check(robots);
            }
        }
        return spec;
    }

    /** Each part is read once now, so that a mistake is found with the rest of the file's. */
    private void check(List<RobotSpec> robots) {
        sensingOf(robots.get(0));
        robots.forEach(this::driveOf);
        camera();
        radio();
        landmarks();
        obstacles();
    }

    /** The world once a step of the script has changed it. What the step leaves out stays as it is. */
    public WorldSpec after(Cue.ChangeWorld change) {
        return changedBy(requireNonNull(file.list("script").get(change.step()).find("world")));
    }

    private WorldSpec changedBy(Value change) {
        Section keys = change.section(KEYS.toArray(String[]::new));
        for (String key : FIXED) {
            Value given = change.find(key.split("\\.", -1));
            if (given != null) {
                throw given.wrong(key + " cannot change in mid-run. Give it in the file's own 'world' section.");
            }
        }
        return new WorldSpec(
                file, Stream.concat(layers.stream(), Stream.of(keys)).toList(), rules, ownChassis, preset);
    }

    /** One part of the world, with the latest value of each of its keys. */
    private Section latest(UnaryOperator<Section> part) {
        return layers.stream()
                .map(part)
                .reduce((earlier, later) -> later.over(earlier))
                .orElseThrow();
    }

    WorldSpec with(WorldPreset other) {
        return new WorldSpec(file, layers, rules, ownChassis, other);
    }

    @JsonValue
    public WorldPreset preset() {
        return preset;
    }

    public Sensing sensingOf(RobotSpec robot) {
        return SensingSection.read(
                latest(SensingSection::of).over(SensingSection.of(file)),
                rules.task(),
                rules.model(),
                rules.dimension(),
                robot.kit().sight() instanceof Kit.LinkTrack,
                preset);
    }

    public Drive driveOf(RobotSpec robot) {
        Section real = latest(world -> world.section(
                "chassis",
                Stream.concat(Chassis.KEYS.stream(), OWN_CHASSIS_KEYS.stream()).toArray(String[]::new)));
        Section given = real.over(requireNonNull(ownChassis.get(robot.id()))).over(Chassis.sectionOf(file));
        boolean drawsSpeed = preset != WorldPreset.AS_TOLD && !given.has("full_duty_speed");
        Chassis chassis = Chassis.read(given, drawsSpeed ? 0.65 : Chassis.FULL_DUTY_SPEED, 0.01);
        // No key of the file shortens the time-out of a real base, so none but the world's own does here.
        double heldSeconds = real.has("timeout_s")
                ? 0
                : requireNonNullElse(robot.chassis(), rules.chassis()).timeoutSeconds();
        return new Drive(
                chassis.holdingFor(heldSeconds),
                given.has("wheel_diameter_m") ? 0 : 0.02 * preset.errors,
                given.has("track_m") ? 0 : 0.03 * preset.errors,
                drawsSpeed ? 0.1 / 0.65 * preset.errors : 0,
                0.005 * preset.errors,
                given.has("acceleration") ? chassis.acceleration() : Double.POSITIVE_INFINITY,
                // The file's top speed is an order to the firmware, and says nothing of what the body can do.
                real.has("top_speed") ? chassis.topSpeed() : Double.POSITIVE_INFINITY,
                real.between("deadband", 0, 0.5, ROMI_DEADBAND_SHARE * preset.errors));
    }

    public Camera camera() {
        Section given = latest(world -> world.section("camera", "misses", "phantoms_per_min"));
        return new Camera(
                given.between("misses", 0, 1, 0.05 * preset.errors),
                given.between("phantoms_per_min", 0, 60, 0.2 * preset.mishaps));
    }

    public Radio radio() {
        Section given = latest(world -> world.section("radio", "stalls_per_min", "stall_s", "frames_per_s"));
        List<Value> lengths = given.optional("stall_s")
                .map(value -> value.isList() ? value.list() : List.of(value))
                .orElse(List.of());
        DoubleSummaryStatistics seconds = lengths.isEmpty()
                ? DoubleStream.of(0.2, 0.6).summaryStatistics()
                : lengths.stream().mapToDouble(value -> value.between(0, 60)).summaryStatistics();
        return new Radio(
                given.between("stalls_per_min", 0, 60, preset.mishaps),
                seconds.getMin(),
                seconds.getMax(),
                given.between("frames_per_s", 1, Numbers.LARGEST, Double.POSITIVE_INFINITY));
    }

    /** The true places that the section gives. */
    public Map<String, Vector> landmarks() {
        Map<String, Vector> places = new LinkedHashMap<>();
        layers.stream()
                .flatMap(world -> world.optional("landmarks").stream())
                .forEach(given -> given.entries()
                        .forEach(entry -> places.put(
                                entry.getKey().oneOf(rules.room().posts().keySet()),
                                entry.getValue().vector(rules.dimension()))));
        return places;
    }

    /** Those that the robots are not told of. A step of the script that has a list replaces the one before. */
    public List<Walker> obstacles() {
        Section latest = layers.stream()
                .reduce((earlier, later) -> later.has("obstacles") ? later : earlier)
                .orElseThrow();
        return Room.listed(latest, rules.model()).stream().map(Walker::read).toList();
    }

    /** How far the other landmarks are from their {@code at}, along each axis. */
    public double landmarkErrorMetres() {
        return 0.02 * preset.errors;
    }

    /** The rest is in the fleet's text. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WorldSpec spec && spec.preset == preset;
    }

    @Override
    public int hashCode() {
        return preset.hashCode();
    }
}
