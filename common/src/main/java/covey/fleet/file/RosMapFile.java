package covey.fleet.file;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.SourceFiles;
import covey.input.Value;
import covey.input.ValueType;
import covey.room.OccupancyMap;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Reads a map of ROS's {@code map_server}: a YAML file and the picture that it names. */
final class RosMapFile {
    /** What every map saver writes for unknown. Nav2's also writes a {@code free_thresh} by which it would be free. */
    private static final int UNKNOWN_GREY = 205;

    private enum Mode {
        TRINARY,
        SCALE,
        RAW
    }

    private RosMapFile() {}

    /** The value names the file or, in a robot's copy, holds the map. */
    static OccupancyMap read(Value given, SourceFiles files) {
        if (given.isList()) {
            try {
                return OccupancyMap.unpacked(
                        given.list().stream().map(Value::text).toList());
            } catch (IllegalArgumentException e) {
                throw given.wrong("this is not a map. Name the YAML file that ROS's map saver wrote.");
            }
        }
        Path file = named(given, files.folder());
        if (given.text().matches("(?i).*\\.(pgm|png|bmp)")) {
            throw given.wrong("a picture alone has no scale. Name the YAML file beside it.");
        }
        Value map = Value.parse(file.toString(), files.text(file));
        Pose origin = originOf(required(map, "origin"));
        double cellMetres =
                required(map, "resolution").as(ValueType.between(0.005, 1)).number();
        Value image = required(map, "image");
        Path pictureFile = named(image, file.resolveSibling(""));
        MapPicture picture = MapPicture.read(pictureFile, files.bytes(pictureFile));
        IntToDoubleFunction occupancy = occupancyOf(map);
        double mostFree = threshold(map, "free_thresh", 0.196);
        double leastOccupied = threshold(map, "occupied_thresh", 0.65);
        return cropped(
                picture,
                level -> occupancy.applyAsDouble(level) < mostFree,
                level -> occupancy.applyAsDouble(level) > leastOccupied,
                origin,
                cellMetres,
                image);
    }

    /** ROS 1's map saver writes a yaw of {@code -nan} for a map whose orientation was never set. */
    private static Pose originOf(Value origin) {
        List<Value> parts = origin.list();
        if (parts.size() != 3) {
            throw origin.wrong("origin has " + parts.size() + " numbers. Write it like [x, y, yaw].");
        }
        double yawRadians = parts.get(2).text().matches("(?i)[+-]?\\.?nan")
                ? 0
                : parts.get(2).number();
        return new Pose(Vector.of(parts.get(0).number(), parts.get(1).number()), Rotation.ofRadians(yawRadians));
    }

    /** A saver may have written a path of its own machine, so the picture is also looked for beside the file. */
    private static Path named(Value name, Path folder) {
        String text = name.text().replace('\\', '/');
        return Stream.of(text, text.replaceFirst(".*/", ""))
                .filter(each -> each.indexOf(0) < 0)
                .map(folder::resolve)
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> name.wrong("there is no file '" + name.text() + "' in " + folder.toAbsolutePath()
                        + ". Copy the map's YAML file and its picture there."));
    }

    private static Value required(Value map, String key) {
        Value value = map.find(key);
        if (value == null) {
            throw map.wrong("'" + key + "' is missing. A ROS map has image, resolution and origin.");
        }
        return value;
    }

    private static double threshold(Value map, String key, double otherwise) {
        Value given = map.find(key);
        return given == null ? otherwise : given.as(ValueType.between(0, 1)).number();
    }

    /** The chance that a cell of each grey level is occupied; NaN where that is unknown. */
    private static IntToDoubleFunction occupancyOf(Value map) {
        Value negate = map.find("negate");
        Value mode = map.find("mode");
        boolean negated = negate != null && (negate.text().matches("[01]") ? negate.whole() == 1 : negate.flag());
        if (mode != null && mode.choice(Mode.class) == Mode.RAW) {
            return level -> level == MapPicture.TRANSPARENT || level > 100 ? Double.NaN : level / 100.0;
        }
        return level -> level == MapPicture.TRANSPARENT || (negated ? 255 - level : level) == UNKNOWN_GREY
                ? Double.NaN
                : (negated ? level : 255 - level) / 255.0;
    }

    /** To the free cells and the walls round them, since a saved map has wide margins of unknown. */
    private static OccupancyMap cropped(
            MapPicture picture,
            IntPredicate isFree,
            IntPredicate isOccupied,
            Pose origin,
            double cellMetres,
            Value source) {
        IntSummaryStatistics columns = new IntSummaryStatistics();
        IntSummaryStatistics rows = new IntSummaryStatistics();

        for (int row = 0; row < picture.height; row++) {
            for (int column = 0; column < picture.width; column++) {
                if (isFree.test(picture.level(column, picture.height - 1 - row))) {
                    columns.accept(column);
                    rows.accept(row);
                }
            }
        }
        if (columns.getCount() == 0) {
            throw source.wrong("this picture has no free floor. Check 'negate' and 'free_thresh'.");
        }
        int width = columns.getMax() - columns.getMin() + 1;
        int height = rows.getMax() - rows.getMin() + 1;
        if (width * height > OccupancyMap.MOST_CELLS) {
            throw source.wrong("its floor spans " + width + " by " + height
                    + " cells, and the limit is 2048 by 2048. Crop it, or save it at a coarser resolution.");
        }
        int left = columns.getMin() - OccupancyMap.BORDER_CELLS;
        int bottom = rows.getMin() - OccupancyMap.BORDER_CELLS;
        int across = width + 2 * OccupancyMap.BORDER_CELLS;
        int up = height + 2 * OccupancyMap.BORDER_CELLS;
        BitSet free = new BitSet();
        BitSet occupied = new BitSet();
        for (int row = Math.max(0, bottom); row < Math.min(picture.height, bottom + up); row++) {
            for (int column = Math.max(0, left); column < Math.min(picture.width, left + across); column++) {
                int level = picture.level(column, picture.height - 1 - row);
                int at = (row - bottom) * across + column - left;
                free.set(at, isFree.test(level));
                occupied.set(at, isOccupied.test(level) && !isFree.test(level));
            }
        }
        Vector corner = origin.toOuter(Vector.of(left, bottom).times(cellMetres));
        return new OccupancyMap(new Pose(corner, origin.heading()), cellMetres, across, up, free, occupied);
    }
}
