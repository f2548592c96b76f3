package covey.fleet.file;

import static covey.input.Key.key;
import static covey.input.ValueType.POSITIVE;
import static covey.input.ValueType.Plain.ID;
import static covey.input.ValueType.Plain.POINT;
import static covey.input.ValueType.Plain.TEXT;
import static covey.input.ValueType.between;
import static covey.input.ValueType.keys;
import static covey.input.ValueType.whole;

import covey.fleet.Fleet;
import covey.input.ValueType;
import covey.input.ValueType.Keys;
import covey.input.ValueType.ListOf;

/** Declares the floor, and what stands on it. */
final class RoomKeys {
    static final int MOST_OBSTACLES = 200;
    static final ValueType TAG = whole(0, Fleet.MOST_ROBOTS);

    static final Keys ARENA = keys(
            key("x", POINT, "The least and the most x of a rectangle."),
            key("y", POINT, "The least and the most y of a rectangle."),
            key("corners", new ListOf(POINT, 3, 200), "The corners of a room, in order."),
            key("map", TEXT, "The YAML file of a ROS map. Its occupied and unknown cells are walls."));

    static final Keys OBSTACLE = keys(
            key("at", POINT, "The centre of a disc."),
            key("radius", POSITIVE, "The radius of a disc."),
            key("corners", new ListOf(POINT, 3, 100), "The corners of a polygon, in order."));

    static final Keys LANDMARK = keys(
            key("id", ID, "The landmark's name.").required(),
            key("at", POINT, "Its position. If you leave this out, wheeled robots survey it."),
            key("std_m", between(0, 10), "0.02", "The standard deviation of that position.")
                    .otherwise("0 for points"),
            key("diameter_m", between(0, 10), "0.1", "The width of its post.").otherwise("0 for points"),
            key("tag", TAG, "Its AprilTag or LinkTrack number.").otherwise("the lowest that is free"),
            key("tag_size_m", HardwareKeys.TAG_SIZE, "The side of its tag's black square.")
                    .otherwise("the fleet's"));

    private RoomKeys() {}
}
