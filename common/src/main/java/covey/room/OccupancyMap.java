package covey.room;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Which cells of a grid are free floor, and which are occupied. A robot keeps off all that is not free, and all beyond the grid. Rows count upwards. */
public final class OccupancyMap {
    /** A little over 100 by 100 m at 5 cm. */
    public static final int MOST_CELLS = 2048 * 2048;

    public static final int LONGEST_SIDE = 4096;

    /** The grid may reach this many cells beyond the floor on each side, to hold the walls. Those do not count towards the limits. */
    public static final int BORDER_CELLS = 4;

    private static final int VERSION = 2;
    private static final int LINE_CHARACTERS = 4096;
    private static final int MOST_DRAWN_EDGES = 20_000;

    /** Distances are kept in this fraction of a cell, which leaves room for the farthest in 16 bits. */
    private static final int STEPS_PER_CELL = 32;

    final Pose origin;
    final double cellMetres;
    final int columns;
    final int rows;
    private final BitSet free;
    private final BitSet occupied;

    private @Nullable Walls walls;

    /** From each corner of a cell to the nearest edge between floor and wall. Worked out when it is first needed. */
    private volatile char @Nullable [] distances;

    /** The origin is the grid's lower left corner. */
    public OccupancyMap(Pose origin, double cellMetres, int columns, int rows, BitSet free, BitSet occupied) {
        this.occupied = occupied;
        this.origin = origin;
        this.cellMetres = cellMetres;
        this.columns = columns;
        this.rows = rows;
        this.free = free;
    }

    /** As robots' copies and trial logs hold it: lines of Base64. */
    @JsonValue
    public List<String> packed() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new DeflaterOutputStream(bytes))) {
            out.writeByte(VERSION);
            for (double number : List.of(
                    origin.position().x(),
                    origin.position().y(),
                    origin.heading().cos(),
                    origin.heading().sin(),
                    cellMetres)) {
                out.writeDouble(number);
            }
            out.writeShort(columns);
            out.writeShort(rows);
            out.write(Arrays.copyOf(free.toByteArray(), bytesOf(columns * rows)));
            out.write(occupied.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String text = Base64.getEncoder().encodeToString(bytes.toByteArray());
        return IntStream.iterate(0, at -> at < text.length(), at -> at + LINE_CHARACTERS)
                .mapToObj(at -> text.substring(at, Math.min(text.length(), at + LINE_CHARACTERS)))
                .toList();
    }

    /** Throws {@link IllegalArgumentException} for anything that {@link #packed} did not give. */
    @JsonCreator
    public static OccupancyMap unpacked(List<String> lines) {
        byte[] bytes = Base64.getDecoder().decode(String.join("", lines));
        try (DataInputStream in = new DataInputStream(new InflaterInputStream(new ByteArrayInputStream(bytes)))) {
            int version = in.readByte();
            Pose origin = new Pose(
                    Vector.of(in.readDouble(), in.readDouble()), new Rotation(in.readDouble(), in.readDouble()));
            double cellMetres = in.readDouble();
            int columns = in.readUnsignedShort();
            int rows = in.readUnsignedShort();
            if (version < 1
                    || version > VERSION
                    || !(cellMetres > 0)
                    || Math.max(columns, rows) > LONGEST_SIDE + 2 * BORDER_CELLS
                    || (columns - 2 * BORDER_CELLS) * (rows - 2 * BORDER_CELLS) > MOST_CELLS) {
                throw new IllegalArgumentException("not a map of this release");
            }
            BitSet free = BitSet.valueOf(in.readNBytes(bytesOf(columns * rows)));
            BitSet occupied = BitSet.valueOf(in.readNBytes(bytesOf(columns * rows)));
            if (version == 1) { // It did not tell unknown cells from occupied ones.
                occupied.set(0, columns * rows);
                occupied.andNot(free);
            }
            return new OccupancyMap(origin, cellMetres, columns, rows, free, occupied);
        } catch (IOException e) {
            throw new IllegalArgumentException("not a map", e);
        }
    }

    private static int bytesOf(int cells) {
        return (cells + 7) / 8;
    }

    boolean isFree(int column, int row) {
        return has(free, column, row);
    }

    boolean isOccupied(int column, int row) {
        return has(occupied, column, row);
    }

    private boolean has(BitSet cells, int column, int row) {
        return column >= 0 && column < columns && row >= 0 && row < rows && cells.get(row * columns + column);
    }

    /** All robots of a simulation share them. */
    synchronized Walls walls() {
        if (walls == null) {
            walls = WallTracer.of(this);
        }
        return walls;
    }

    private Vector place(int column, int row) {
        return origin.toOuter(Vector.of(column * cellMetres, row * cellMetres));
    }

    /** Of the rectangle round its floor. */
    public List<Vector> corners() {
        IntSummaryStatistics across = free.stream().map(at -> at % columns).summaryStatistics();
        int bottom = free.nextSetBit(0) / columns;
        int top = (free.length() - 1) / columns + 1;
        return List.of(
                place(across.getMin(), bottom),
                place(across.getMax() + 1, bottom),
                place(across.getMax() + 1, top),
                place(across.getMin(), top));
    }

    /** Negative in a wall. It is exact at the cells' corners, and interpolated between them. */
    double clearanceMetres(double x, double y) {
        Vector cell = origin.toOwn(Vector.of(x, y)).times(1 / cellMetres);
        double u = Math.max(0, Math.min(columns, cell.x()));
        double v = Math.max(0, Math.min(rows, cell.y()));
        int column = Math.min(columns - 1, (int) u);
        int row = Math.min(rows - 1, (int) v);
        char[] known = distances();
        int at = row * (columns + 1) + column;
        double below = known[at] + (u - column) * (known[at + 1] - known[at]);
        double above = known[at + columns + 1] + (u - column) * (known[at + columns + 2] - known[at + columns + 1]);
        double cells = (below + (v - row) * (above - below)) / STEPS_PER_CELL;
        double beyond = cell.distanceTo(Vector.of(u, v));
        // All four corners of a thin wall's cell are on its edge.
        return cellMetres * (beyond == 0 && isFree(column, row) ? cells : -Math.max(0.01, cells + beyond));
    }

    private char[] distances() {
        char[] known = distances;
        if (known == null) {
            known = DistanceTransform.of(columns + 1, rows + 1, STEPS_PER_CELL, (column, row) -> {
                boolean first = isFree(column, row);
                return first != isFree(column - 1, row)
                        || first != isFree(column, row - 1)
                        || first != isFree(column - 1, row - 1);
            });
            distances = known;
        }
        return known;
    }

    /** The edges between floor and wall. Where there are too many to draw, cells are skipped. */
    List<List<Vector>> outline() {
        for (int stride = 1; ; stride *= 2) {
            List<List<Vector>> edges = new ArrayList<>();
            if (addEdges(edges, stride, true) && addEdges(edges, stride, false)) {
                return edges;
            }
        }
    }

    private boolean addEdges(List<List<Vector>> edges, int stride, boolean alongRows) {
        int length = alongRows ? columns : rows;
        for (int line = 0;
                line < (alongRows ? rows : columns) + stride && edges.size() <= MOST_DRAWN_EDGES;
                line += stride) {
            int begun = -1;
            for (int at = 0; at < length + stride; at += stride) {
                boolean edge = alongRows
                        ? isFree(at, line) != isFree(at, line - stride)
                        : isFree(line, at) != isFree(line - stride, at);
                if (!edge && begun >= 0) {
                    edges.add(List.of(
                            (alongRows ? place(begun, line) : place(line, begun)).rounded(3),
                            (alongRows ? place(at, line) : place(line, at)).rounded(3)));
                }
                begun = !edge ? -1 : begun < 0 ? at : begun;
            }
        }
        return edges.size() <= MOST_DRAWN_EDGES;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof OccupancyMap map
                && origin.equals(map.origin)
                && cellMetres == map.cellMetres
                && columns == map.columns
                && rows == map.rows
                && free.equals(map.free)
                && occupied.equals(map.occupied);
    }

    @Override
    public int hashCode() {
        return Objects.hash(origin, cellMetres, columns, rows);
    }
}
