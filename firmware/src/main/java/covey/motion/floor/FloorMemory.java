package covey.motion.floor;

import covey.fleet.Rules;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.UnlistedObstacles;
import covey.room.Arena;
import covey.room.FloorPlan;
import covey.room.OpenFloor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a robot knows to stand on the floor, like Nav2's costmap: the room, what its lidar has shown, and what robots have bumped into.
 * What the lidar has shown is forgotten when it is seen to be free, and not when it goes out of sight. Places are in the fleet's frame.
 */
public final class FloorMemory {
    private static final double CELL_METRES = 0.05;
    /** Cells are kept by squares of this side. No question looks farther than that from its point. */
    private static final double TILE_METRES = 0.5;
    /** Past this many, the square that is farthest from the robot is forgotten. */
    private static final int MOST_TILES = 2000;
    /** A cell is free once the beams have gone this much past it. */
    private static final double PASSED_METRES = 0.08;
    /** Farther than this, a scan's beams are too far apart to show that a cell is free. */
    private static final double CLEARED_METRES = 3;
    /** What surrounds a point within this stands on it. It is the radius of a large bin, or of a person. */
    private static final double SURROUNDING_METRES = 0.45;
    /** A way round what the lidar has shown is sought over at least 150 m² of floor. */
    private static final int MOST_SEARCHED = 60_000;

    private record Tile(int column, int row) {
        static Tile of(double x, double y) {
            return new Tile((int) Math.floor(x / TILE_METRES), (int) Math.floor(y / TILE_METRES));
        }

        Vector centre() {
            return Vector.of((column + 0.5) * TILE_METRES, (row + 0.5) * TILE_METRES);
        }
    }

    private final FloorPlan plan;
    private final @Nullable Arena arena;
    private final Map<Tile, List<Vector>> tiles = new LinkedHashMap<>();
    private UnlistedObstacles bumped = UnlistedObstacles.NONE;

    public FloorMemory(Rules rules) {
        plan = rules.floorPlan();
        arena = rules.arena();
    }

    /** The room's walls and listed obstacles. */
    public FloorPlan plan() {
        return plan;
    }

    /** A lidar cannot clear these, since what was touched may be below its plane. */
    public UnlistedObstacles bumped() {
        return bumped;
    }

    /** The operator's order to forget covers the lidar's cells too. */
    public void learn(UnlistedObstacles more) {
        UnlistedObstacles merged = bumped.merged(more);
        if (!Objects.equals(merged.since(), bumped.since())) {
            forgetSeen();
        }
        bumped = merged;
    }

    /** Forgets the cells that a scan has seen past, or that a robot now stands on. The function gives how far past a point the beams went. */
    public void clear(
            Vector lidar, double reachMetres, ToDoubleFunction<Vector> metresPast, Predicate<Vector> isRobot) {
        double metres = Math.min(CLEARED_METRES, reachMetres - 2 * PASSED_METRES);
        tiles.forEach((tile, cells) -> {
            if (tile.centre().distanceTo(lidar) < metres + TILE_METRES) {
                cells.removeIf(cell -> cell.distanceTo(lidar) < metres
                        && (metresPast.applyAsDouble(cell) > PASSED_METRES || isRobot.test(cell)));
            }
        });
        tiles.values().removeIf(List::isEmpty);
    }

    /** Takes an echo of something that stands. One that is within the robot's own error of the room is the room. */
    public void mark(Vector echo, double errorMetres) {
        if (toRoomMetres(echo.x(), echo.y(), 2 * errorMetres) < errorMetres) {
            return;
        }
        List<Vector> cells = tiles.computeIfAbsent(Tile.of(echo.x(), echo.y()), tile -> new ArrayList<>());
        if (cells.stream().allMatch(cell -> cell.distanceTo(echo) > CELL_METRES)) {
            cells.add(echo);
        }
        if (tiles.size() > MOST_TILES) {
            tiles.remove(Collections.max(
                    tiles.keySet(),
                    Comparator.comparingDouble(tile -> tile.centre().distanceTo(echo))));
        }
    }

    public void forgetSeen() {
        tiles.clear();
    }

    /** Whether the lidar has shown anything that is not in the room. */
    public boolean hasSeen() {
        return !tiles.isEmpty();
    }

    /** To the nearest cell that the lidar has shown, and no more than half a metre. */
    public double toSeenMetres(double x, double y) {
        if (tiles.isEmpty()) {
            return TILE_METRES;
        }
        double least = TILE_METRES * TILE_METRES;
        Tile own = Tile.of(x, y);
        for (int index = 0; index < 9; index++) {
            for (Vector cell :
                    tiles.getOrDefault(new Tile(own.column + index % 3 - 1, own.row + index / 3 - 1), List.of())) {
                least = Math.min(least, Scalars.square(cell.x() - x) + Scalars.square(cell.y() - y));
            }
        }
        return Math.sqrt(least);
    }

    private double toRoomMetres(double x, double y, double limitMetres) {
        return plan.clearanceMetres(
                x, y, arena == null ? limitMetres : Math.min(limitMetres, arena.clearanceMetres(x, y)));
    }

    /** To the nearest thing that is not in the fleet file, and no more than half a metre. */
    public double toUnlistedMetres(double x, double y) {
        double least = toSeenMetres(x, y);
        for (UnlistedObstacles.Spot spot : bumped.spots()) {
            least = Math.min(least, spot.at().distanceTo(Vector.of(x, y)) - spot.radius());
        }
        return least;
    }

    /** A way round all that it holds, for a disc of this radius. Null if there is none nearby. */
    public @Nullable List<Vector> way(Vector from, Vector to, double radiusMetres) {
        return OpenFloor.way(
                from, to, MOST_SEARCHED, (x, y) -> toRoomMetres(x, y, toUnlistedMetres(x, y)) - radiusMetres);
    }

    /** Whether a point is inside something, of which a lidar shows only the near half. */
    public boolean surrounds(Vector point) {
        double[] bearings = cellsNear(point, SURROUNDING_METRES)
                .mapToDouble(cell -> Rotation.toward(cell.minus(point)).radians())
                .sorted()
                .toArray();
        // From a step or two away, a lidar sees a little less than half way round.
        return bearings.length > 2
                && IntStream.range(0, bearings.length)
                        .allMatch(
                                index -> (index + 1 < bearings.length ? bearings[index + 1] : bearings[0] + 2 * Math.PI)
                                                - bearings[index]
                                        < Math.toRadians(210));
    }

    /** The nearest come first. */
    public Stream<Vector> cellsNear(Vector point, double metres) {
        return tiles.entrySet().stream()
                .filter(tile -> tile.getKey().centre().distanceTo(point) < metres + TILE_METRES)
                .flatMap(tile -> tile.getValue().stream())
                .filter(cell -> cell.distanceTo(point) < metres)
                .sorted(Comparator.comparingDouble(point::distanceTo));
    }
}
