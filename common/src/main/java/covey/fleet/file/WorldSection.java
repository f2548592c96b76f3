package covey.fleet.file;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Chassis;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.ScriptStep;
import covey.fleet.Sensing;
import covey.fleet.WorldPreset;
import covey.fleet.WorldSpec;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;
import covey.room.Walker;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code world}. A value is the first of the section's own, the one that the file gives the robots, and the preset's. */
final class WorldSection implements WorldSpec {

    /** These say what a robot is made of, or how everything was drawn. */
    private static final List<String> FIXED = List.of(
            "preset",
            "sensing.frame",
            "sensing.heading",
            "sensing.scan",
            "chassis.diameter_m",
            "chassis.scan_diameter_m");

    private final Section file;

    /** The section, then each step of the script that has changed it. */
    private final List<Section> layers;

    private final Rules rules;
    private final Map<String, Section> ownChassis;
    private final WorldPreset preset;

    private WorldSection(
            Section file, List<Section> layers, Rules rules, Map<String, Section> ownChassis, WorldPreset preset) {
        this.file = file;
        this.layers = layers;
        this.rules = rules;
        this.ownChassis = ownChassis;
        this.preset = rules.hasWheels() ? preset : WorldPreset.AS_TOLD;
    }

    /** Takes each robot's own {@code chassis}, by id. */
    static WorldSection read(Section file, Rules rules, List<RobotSpec> robots, Map<String, Section> ownChassis) {
        Section world = file.section("world");
        WorldSection spec =
                new WorldSection(file, List.of(world), rules, ownChassis, world.choice("preset", WorldPreset.class));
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

    @Override
    public WorldSection after(ScriptStep.ChangeWorld change) {
        return changedBy(requireNonNull(file.list("script").get(change.step()).find("world")));
    }

    private WorldSection changedBy(Value change) {
        Section keys = change.as(WorldKeys.WORLD).section();
        for (String key : FIXED) {
            Value given = change.find(key.split("\\.", -1));
            if (given != null) {
                throw given.wrong(key + " cannot change in mid-run. Give it in the file's own 'world' section.");
            }
        }
        return new WorldSection(
                file, Stream.concat(layers.stream(), Stream.of(keys)).toList(), rules, ownChassis, preset);
    }

    /** One part of the world, with the latest value of each of its keys. */
    private Section latest(UnaryOperator<Section> part) {
        return layers.stream()
                .map(part)
                .reduce((earlier, later) -> later.over(earlier))
                .orElseThrow();
    }

    @Override
    public WorldSection with(WorldPreset other) {
        return new WorldSection(file, layers, rules, ownChassis, other);
    }

    @Override
    public WorldPreset preset() {
        return preset;
    }

    @Override
    public Sensing sensingOf(RobotSpec robot) {
        Section scan = layers.get(0).section("sensing").section("scan");
        if (scan.has("match")) {
            throw scan.get("match")
                    .wrong(
                            "scan matching is a setting of the robots, not of the simulated world. Give it under the file's own 'sensing'.");
        }
        return SensingSection.read(
                latest(world -> world.section("sensing")).over(file.section("sensing")),
                file,
                rules.task(),
                rules.model(),
                rules.dimension(),
                robot.hardware().sight() instanceof HardwareConfig.LinkTrack,
                preset);
    }

    @Override
    public Drive driveOf(RobotSpec robot) {
        Section real = latest(world -> world.section("chassis"));
        Section given = real.over(requireNonNull(ownChassis.get(robot.id()))).over(file.section("chassis"));
        boolean drawsSpeed = preset != WorldPreset.AS_TOLD && !given.has("full_duty_speed");
        Chassis chassis = ChassisSection.read(given, drawsSpeed ? 0.65 : ChassisSection.FULL_DUTY_SPEED);
        // No key of the file shortens the time-out of a real base, so none but the world's own does here.
        double heldSeconds = real.has("timeout_s")
                ? 0
                : requireNonNullElse(robot.chassis(), rules.chassis()).timeoutSeconds();
        return new Drive(
                chassis.holdingFor(heldSeconds),
                given.has("wheel_diameter_m") ? 0 : 0.02 * preset.errors(),
                given.has("track_m") ? 0 : 0.03 * preset.errors(),
                drawsSpeed ? 0.1 / 0.65 * preset.errors() : 0,
                0.005 * preset.errors(),
                given.has("acceleration") ? chassis.acceleration() : Double.POSITIVE_INFINITY,
                // The file's top speed is an order to the firmware, and says nothing of what the body can do.
                real.has("top_speed") ? chassis.topSpeed() : Double.POSITIVE_INFINITY,
                real.scaled("deadband", preset.errors()));
    }

    @Override
    public Camera camera() {
        Section given = latest(world -> world.section("camera"));
        return new Camera(given.scaled("misses", preset.errors()), given.scaled("phantoms_per_min", preset.mishaps()));
    }

    @Override
    public Radio radio() {
        Section given = latest(world -> world.section("radio"));
        Value lengths = given.get("stall_s");
        DoubleSummaryStatistics seconds = (lengths.isList() ? lengths.list() : List.of(lengths))
                .stream().mapToDouble(Value::number).summaryStatistics();
        return new Radio(
                given.scaled("stalls_per_min", preset.mishaps()),
                seconds.getMin(),
                seconds.getMax(),
                given.number("frames_per_s", Double.POSITIVE_INFINITY));
    }

    @Override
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

    @Override
    public List<Walker> obstacles() {
        Section latest = layers.stream()
                .reduce((earlier, later) -> later.has("obstacles") ? later : earlier)
                .orElseThrow();
        return RoomSection.listed(latest, rules.model()).stream()
                .map(RoomSection::walker)
                .toList();
    }

    @Override
    public double landmarkErrorMetres() {
        return 0.02 * preset.errors();
    }

    /** The rest is in the fleet's text. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WorldSection spec && spec.preset == preset;
    }

    @Override
    public int hashCode() {
        return preset.hashCode();
    }
}
