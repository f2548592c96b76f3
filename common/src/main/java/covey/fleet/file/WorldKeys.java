package covey.fleet.file;

import static covey.input.Key.key;
import static covey.input.ValueType.Plain.POINT;
import static covey.input.ValueType.between;
import static covey.input.ValueType.choice;
import static covey.input.ValueType.keys;
import static covey.input.ValueType.listOf;

import covey.fleet.WorldPreset;
import covey.geometry.Scalars;
import covey.input.ValueType.Either;
import covey.input.ValueType.Keys;
import covey.input.ValueType.ListOf;
import covey.input.ValueType.MapOf;

/** Declares what is true in simulation. The defaults are those of the typical world. */
final class WorldKeys {
    private static final Keys CAMERA = keys(
            key("misses", between(0, 1), "0.05", "The fraction of nearby tags that are not read."),
            key("phantoms_per_min", between(0, 60), "0.2", "How often each robot sees a real id at a wrong place."));

    private static final Keys RADIO = keys(
            key("stalls_per_min", between(0, 60), "1", "How often each robot's connection stalls."),
            key(
                    "stall_s",
                    new Either(between(0, 60), new ListOf(between(0, 60), 1, 2)),
                    "[0.2, 0.6]",
                    "The length of a stall, or its least and its most."),
            key("frames_per_s", between(1, Scalars.LARGEST), "How many frames the one shared channel carries.")
                    .otherwise("no limit"));

    private static final Keys OBSTACLE = RoomKeys.OBSTACLE.plus(
            key("path", listOf(POINT), "The points that the obstacle walks through, once. It steps round robots."),
            key("speed", between(0.01, 5), "0.5", "How fast it walks, in m/s."));

    private static final Keys CHASSIS = DeviceKeys.CHASSIS.plus(
            key(
                    "deadband",
                    between(0, 0.5),
                    "0.08",
                    "The fraction of full power below which a wheel does not turn. An unloaded Romi motor drops 0.47 V of its 5.6 V."));

    static final Keys WORLD = keys(
            key("preset", choice(WorldPreset.class), "typical", "How much the world differs from the fleet file.")
                    .otherwise("as_told for points"),
            key("sensing", DeviceKeys.SENSING, "The keys of sensing, as they really are."),
            key("chassis", CHASSIS, "The keys of chassis, as they really are."),
            key("landmarks", new MapOf(POINT), "The true places of landmarks, by id."),
            key(
                    "obstacles",
                    new ListOf(OBSTACLE, 0, RoomKeys.MOST_OBSTACLES),
                    "Obstacles that the robots do not know about. A list in a script step replaces the previous list."),
            key("camera", CAMERA, "The faults of the tag reader."),
            key("radio", RADIO, "The faults of the network."));

    private WorldKeys() {}
}
