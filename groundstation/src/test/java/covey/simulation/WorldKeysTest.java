package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.device.Devices;
import covey.device.DriveCommand;
import covey.fleet.Fleet;
import covey.fleet.ScriptStep;
import covey.fleet.file.RobotsCopy;
import covey.input.BadInputException;
import covey.message.Json;
import covey.provision.FleetSchema;
import covey.testing.RandomFleet;
import covey.trial.Field;
import covey.trial.TrialSink;
import covey.world.World;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/** Every key that the schema has under {@code world} changes the world, and nothing that robots or operators are told. */
class WorldKeysTest {
    /** Free of noise, so that a key which only shifts the random draws changes nothing. From a, b hides c. */
    private static final String EXACT = """
            task: formation
            model: romi
            estimator: fusion
            landmarks: [{id: post, at: [2, 1]}]
            robots:
              - {id: a, start: [0, 0], goal: [0, 1], beacon: true}
              - {id: b, start: [1, 0], goal: [1, 1], heading_deg: 180}
              - {id: c, start: [2, 0], goal: [2, -1], heading_deg: 180}
            sensing: {range_noise: 0, bearing_noise_deg: 0, outliers: 0, slip: 0, gyro_drift_deg_per_min: 0}
            chassis: {motor_mismatch: 0}
            world: {preset: as_told}
            """;

    /** For each key, another value, and what else the fleet needs for that key to matter. */
    private static final JsonNode CHANGES = yaml("""
            preset: {to: harsh}
            landmarks: {to: {post: [2, 0.8]}}
            obstacles: {to: [{at: [0.5, 0], radius: 0.1}]}
            chassis.deadband: {to: 0.2}
            sensing.min_range_m: {to: 1.2}
            camera.misses: {to: 0.5}
            camera.phantoms_per_min: {to: 60}
            radio.stalls_per_min: {to: 60}
            radio.stall_s: {to: 2, given: {world.radio.stalls_per_min: 60}}
            radio.frames_per_s: {to: 100}
            chassis.diameter_m: {to: 0.4}
            chassis.track_m: {to: 0.2}
            chassis.top_speed: {to: 0.2}
            chassis.full_duty_speed: {to: 0.5}
            chassis.acceleration: {to: 0.3}
            chassis.motor_lag_s: {to: 0.3}
            chassis.motor_mismatch: {to: 0.2}
            chassis.wheel_diameter_m: {to: 0.08}
            chassis.counts_per_turn: {to: 1000}
            chassis.timeout_s: {to: 0.3}
            sensing.frame:
              to: shared
              given: {model: ideal, sensing.frame: own, sensing.heading: none, robots: [{id: a, start: [0, 0], heading_deg: 90}, {id: b, start: [1, 0]}]}
            sensing.bearing_only: {to: true}
            sensing.range_only: {to: true}
            sensing.field_of_view_deg: {to: 20}
            sensing.range_m: {to: 1.2}
            sensing.rate_hz: {to: 5}
            sensing.delay_s: {to: 0.2}
            sensing.occlusion: {to: false}
            sensing.range_noise: {to: 0.05}
            sensing.range_noise_m: {to: 0.05}
            sensing.bearing_noise_deg: {to: 2}
            sensing.range_bias: {to: 0.05}
            sensing.bearing_bias_deg: {to: 2}
            sensing.distortion: {to: 0.05}
            sensing.outliers: {to: 0.5}
            sensing.correlation_s: {to: 1, given: {sensing.range_noise: 0.05}}
            sensing.slip: {to: 0.1}
            sensing.scrub_m: {to: 0.05}
            sensing.path_noise_m: {to: 0.05}
            sensing.turn_noise_deg: {to: 2}
            sensing.position_walk_m: {to: 0.05}
            sensing.heading_walk_deg: {to: 2}
            sensing.heading: {to: none}
            sensing.gyro_drift_deg_per_min: {to: 30}
            sensing.heading_noise_deg: {to: 10, given: {sensing.heading: compass}}
            sensing.fix_noise_m: {to: 0.05}
            sensing.scan.range_m: {to: 0.5, given: {sensing.scan.noise_m: 0}}
            sensing.scan.rate_hz: {to: 10, given: {sensing.scan.noise_m: 0}}
            sensing.scan.noise_m: {to: 0.05, given: {sensing.scan.noise_m: 0}}
            sensing.scan.beams: {to: 90, given: {sensing.scan.noise_m: 0}}
            sensing.scan.min_range_m: {to: 1.2, given: {sensing.scan.noise_m: 0}}
            sensing.scan.sweep_s: {to: 0, given: {sensing.scan.noise_m: 0}}
            sensing.scan.blind_deg: {to: [[-30, 30]], given: {sensing.scan.noise_m: 0}}
            chassis.scan_diameter_m: {to: 0.05, given: {sensing.scan.noise_m: 0}}
            """);

    static Stream<String> keys() throws IOException {
        JsonNode schema = Json.MAPPER.readTree(FleetSchema.text());
        return keysBelow(schema.at("/properties/world")).filter(key -> !key.equals("sensing.scan.match"));
    }

    private static Stream<String> keysBelow(JsonNode section) {
        return section.path("properties").properties().stream().flatMap(key -> {
            JsonNode value = key.getValue();
            return value.has("properties")
                    ? keysBelow(value).map(inner -> key.getKey() + "." + inner)
                    : Stream.of(key.getKey());
        });
    }

    @ParameterizedTest
    @MethodSource("keys")
    void itChangesTheWorld(String key) {
        // Only a running fleet uses the radio.
        if (key.startsWith("radio.")) {
            assertThat(run(fleet(key, false))).isEqualTo(run(fleet(key, false))).isNotEqualTo(run(fleet(key, true)));
        } else {
            assertThat(drive(fleet(key, false)))
                    .isEqualTo(drive(fleet(key, false)))
                    .isNotEqualTo(drive(fleet(key, true)));
        }
    }

    @ParameterizedTest
    @MethodSource("keys")
    void aScriptChangesItFromThenOnOrIsRefused(String key) {
        if (key.matches("preset|sensing.(frame|heading|scan.*)|chassis.(scan_)?diameter_m")) {
            assertThatThrownBy(() -> scripted(key, 1))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(key.replaceFirst("(?<=sensing.scan).*", "") + " cannot change in mid-run");
        } else if (key.startsWith("radio.")) {
            assertThat(run(scripted(key, 1))).isNotEqualTo(run(fleet(key, false)));
        } else {
            List<String> changed = drive(scripted(key, 0.1));
            List<String> unchanged = drive(fleet(key, false));
            assertThat(changed).startsWith(unchanged.subList(0, 5).toArray(String[]::new));
            assertThat(changed).isNotEqualTo(unchanged);
        }
    }

    @Test
    void theWorldDoesNotSayWhetherRobotsMatchScans() {
        assertThatThrownBy(() ->
                        drive(RandomFleet.parse(EXACT.replace("preset: as_told", "sensing: {scan: {match: false}}"))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not of the simulated world");
    }

    @Test
    void contactFollowsALandmarkThatMoves() {
        String kicked = EXACT + "script: [{at: 0.5, world: {landmarks: {post: [0, 0.1]}}}]";

        assertThat(run(RandomFleet.parse(kicked)).required("verdict_detail").asText())
                .contains("; a touched post at 0.");
    }

    @ParameterizedTest
    @MethodSource("keys")
    void nobodyIsToldOfIt(String key) {
        assertThat(told(fleet(key, true))).isEqualTo(told(fleet(key, false)));
    }

    @ParameterizedTest
    @MethodSource("keys")
    @Tag("long")
    void noFirmwareCrashesInIt(String key) {
        assertThat(run(fleet(key, true)).required("verdict_detail").asText()).doesNotContain("it failed");
    }

    private static Fleet fleet(String key, boolean changed) {
        assertThat(CHANGES.has(key)).as("CHANGES has a line for %s", key).isTrue();
        ObjectNode file = (ObjectNode) yaml(EXACT);
        for (Map.Entry<String, JsonNode> given : CHANGES.get(key).path("given").properties()) {
            set(file, given.getKey(), given.getValue());
        }
        if (changed) {
            set(file, "world." + key, CHANGES.get(key).get("to"));
        }
        return RandomFleet.parse(file.toString());
    }

    private static Fleet scripted(String key, double seconds) {
        ObjectNode file = (ObjectNode) yaml(fleet(key, false).text());
        set(
                file.putArray("script").addObject().put("at", seconds),
                "world." + key,
                CHANGES.get(key).get("to"));
        return RandomFleet.parse(file.toString());
    }

    private static void set(ObjectNode section, String path, JsonNode value) {
        String[] parts = path.split("\\.", 2);
        if (parts.length == 1) {
            section.set(path, value);
        } else {
            set(section.withObjectProperty(parts[0]), parts[1], value);
        }
    }

    private static JsonNode yaml(String text) {
        return Json.MAPPER.valueToTree(new Yaml().load(text));
    }

    /** Where a is and what it senses, as it drives an arc for a second with no firmware, and then gets no more commands. */
    private static List<String> drive(Fleet fleet) {
        World world = new World(fleet, 1);
        Devices devices = world.devicesOf("a");
        List<String> history = new ArrayList<>();
        for (int step = 0; step < 150; step++) {
            double seconds = step / 50.0;
            for (ScriptStep scriptStep : fleet.script()) {
                if (scriptStep.atSeconds() == seconds) {
                    world.change((ScriptStep.ChangeWorld) scriptStep.action(), seconds);
                }
            }
            if (seconds < 1) {
                devices.drive().command(seconds, new DriveCommand.Wheels(0.4, 0.45));
            }
            history.add(Json.write(List.of(world.truthOf("a", seconds), devices.readAll(seconds))));
        }
        return history;
    }

    private static JsonNode run(Fleet fleet) {
        try (Network network = new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 1)) {
            return Json.MAPPER.valueToTree(
                    new Simulation(fleet, network, 1, 1, TrialSink.NONE).run(RunLength.ofSeconds(12), () -> false));
        }
    }

    private static String told(Fleet fleet) {
        return Json.write(
                List.of(fleet.robots().stream().map(fleet::configOf).toList(), RobotsCopy.of(fleet), Field.of(fleet)));
    }
}
