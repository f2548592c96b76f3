package covey.motion.guard;

import covey.geometry.Vector;
import covey.motion.floor.FloorMemory;
import covey.room.Arena;
import covey.room.FloorPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Where the robot's centre may be at one moment. Each gap is the room that is left after radii and margins, and is negative where there is none. */
public final class FreeSpace {
    /** Nothing farther matters to anyone who asks. */
    public static final double FAR_METRES = 0.3;

    private static final String UNLISTED = "something that is not in the fleet file, near ";

    public final List<Neighbour> neighbours;
    private final List<Disc> discs;
    private final ScanPoints echoes;
    private final List<Neighbour> standing = new ArrayList<>();
    private final @Nullable Arena arena;
    private final FloorMemory memory;
    private final FloorPlan plan;
    private final WallMargin keep;
    private final boolean countsStillAsParked;

    FreeSpace(
            @Nullable Arena arena,
            FloorMemory memory,
            WallMargin keep,
            List<Neighbour> neighbours,
            List<Disc> discs,
            ScanPoints echoes) {
        this(arena, memory, keep, neighbours, discs, echoes, false);
    }

    private FreeSpace(
            @Nullable Arena arena,
            FloorMemory memory,
            WallMargin keep,
            List<Neighbour> neighbours,
            List<Disc> discs,
            ScanPoints echoes,
            boolean countsStillAsParked) {
        this.echoes = echoes;
        this.countsStillAsParked = countsStillAsParked;
        this.arena = arena;
        this.memory = memory;
        plan = memory.plan();
        this.keep = keep;
        this.neighbours = neighbours;
        this.discs = discs;
        for (Neighbour other : neighbours) {
            if (other.standing) {
                standing.add(other);
            }
        }
    }

    /** For a robot that is stuck, and can no longer count on those in its way to move on. */
    public FreeSpace withStillRobotsParked() {
        return new FreeSpace(arena, memory, keep, neighbours, discs, echoes, true);
    }

    /** To the robots that stand still. */
    public double toParked(double x, double y) {
        double gap = FAR_METRES;
        for (Neighbour other : neighbours) {
            if (other.isParked() || (countsStillAsParked && !other.isMoving())) {
                double offX = x - other.position.x();
                double offY = y - other.position.y();
                gap = Math.min(gap, Math.sqrt(offX * offX + offY * offY) - other.keepMetres);
            }
        }
        return gap;
    }

    /** To what the lidar shows to be moving, and is no robot of the fleet. Infinite if there is none. */
    public double toWalkers(Vector point) {
        return echoes.toMoving(point.x(), point.y());
    }

    public FloorMemory memory() {
        return memory;
    }

    public double toWalls(double x, double y) {
        if (arena != null && arena.hasWalls()) {
            return Math.min(FAR_METRES, arena.clearanceMetres(x, y) - keep.widestMetres());
        }
        return arena == null
                ? FAR_METRES
                : Math.min(
                        FAR_METRES,
                        Math.min(
                                Math.min(x - arena.minX(), arena.maxX() - x) - keep.wallXMetres(),
                                Math.min(y - arena.minY(), arena.maxY() - y) - keep.wallYMetres()));
    }

    /** The gap to what is fixed that a swerve should leave. A robot that is stuck gives it up. */
    public double spareMetres() {
        return countsStillAsParked ? 0 : keep.spareMetres();
    }

    public double toObstacles(double x, double y) {
        return plan.gapMetres(x, y, keep.obstacleMetres(), keep.widestMetres(), FAR_METRES);
    }

    private static double toClaim(Neighbour other, double x, double y) {
        return other.region.metresTo(x, y) - other.keepMetres;
    }

    /** To all that will not get out of the way: walls, obstacles, posts and robots that cannot drive. */
    public double toFixed(double x, double y) {
        double gap = Math.min(Math.min(toWalls(x, y), toObstacles(x, y)), echoes.toStanding(x, y));
        gap = memory.hasSeen() ? Math.min(gap, memory.toSeenMetres(x, y) - echoes.keepMetres) : gap;
        for (Disc disc : discs) {
            gap = disc.fixed() ? Math.min(gap, disc.gapMetres(x, y)) : gap;
        }
        for (Neighbour other : standing) {
            gap = Math.min(gap, toClaim(other, x, y));
        }
        return gap;
    }

    /** Whether a robot that cannot drive claims this point. */
    public boolean isUnderStandingRobot(Vector point) {
        return standing.stream().anyMatch(other -> toClaim(other, point.x(), point.y()) < 0);
    }

    public double toFixed(Vector point) {
        return toFixed(point.x(), point.y());
    }

    /** Whether a point is clear of everything. A robot that is already too near to something may move, but no nearer to it. */
    public boolean admits(double x, double y, Vector from) {
        if (isNearer(toWalls(x, y), () -> toWalls(from.x(), from.y()))
                || isNearer(toObstacles(x, y), () -> toObstacles(from.x(), from.y()))
                || isNearer(echoes.toAny(x, y), () -> echoes.toAny(from.x(), from.y()))) {
            return false;
        }
        for (Disc disc : discs) {
            if (isNearer(disc.gapMetres(x, y), () -> disc.gapMetres(from.x(), from.y()))) {
                return false;
            }
        }
        for (Neighbour other : neighbours) {
            if (!other.isBeyond(x, y, 0) && isNearer(toClaim(other, x, y), () -> toClaim(other, from.x(), from.y()))) {
                return false;
            }
        }
        return true;
    }

    /** What is admitted to a robot that is at this point. */
    public Floor from(Vector position) {
        return (x, y) -> admits(x, y, position);
    }

    private static boolean isNearer(double gapMetres, DoubleSupplier presentGapMetres) {
        return gapMetres < 0 && gapMetres <= presentGapMetres.getAsDouble();
    }

    /** How far along a unit vector every point is admitted. */
    public double freeMetres(Vector from, Vector way, double limitMetres) {
        int steps = (int) Math.ceil(limitMetres / 0.04);
        for (int step = 1; step <= steps; step++) {
            double metres = limitMetres * step / steps;
            if (!admits(from.x() + metres * way.x(), from.y() + metres * way.y(), from)) {
                return limitMetres * (step - 1) / steps;
            }
        }
        return limitMetres;
    }

    /** The wall or listed obstacle that is nearest to a point, for an alarm. */
    public String nameOfRoomNear(Vector point) {
        return namesOfRoom(point).firstEntry().getValue();
    }

    /** By their gaps. */
    private NavigableMap<Double, String> namesOfRoom(Vector point) {
        double x = point.x();
        double y = point.y();
        NavigableMap<Double, String> names = new TreeMap<>();
        names.put(FAR_METRES, "an unknown cause: check its wheels");
        names.putIfAbsent(
                toWalls(x, y),
                arena != null && arena.hasWalls()
                        ? "a wall of the " + (arena.map() == null ? "room" : "map") + " near " + point.rounded(1)
                        : "the arena's edge");
        if (!plan.isEmpty()) {
            names.putIfAbsent(Math.min(FAR_METRES, toObstacles(x, y)), plan.nearest(point));
        }
        return names;
    }

    /** What is nearest to a point, for an alarm. */
    public String nameOfNearest(Vector point) {
        double x = point.x();
        double y = point.y();
        NavigableMap<Double, String> names = namesOfRoom(point);
        discs.forEach(disc -> names.putIfAbsent(disc.gapMetres(x, y), disc.id()));
        neighbours.forEach(other -> names.putIfAbsent(toClaim(other, x, y), other.id));
        // A robot, a post or a wall is better called by its name, though the lidar shows it too.
        names.putIfAbsent(echoes.toAny(x, y) + Margins.USUAL_BETWEEN_METRES, UNLISTED + point.rounded(1));
        memory.cellsNear(point, FAR_METRES + echoes.keepMetres)
                .findFirst()
                .ifPresent(cell ->
                        names.putIfAbsent(cell.distanceTo(point) - echoes.keepMetres, UNLISTED + cell.rounded(1)));
        return names.firstEntry().getValue();
    }
}
