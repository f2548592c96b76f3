package covey.message;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * A matrix as short text, for the parts of a message that no one reads: {@code <rows>x<columns><form><Base64>}, row by
 * row. Form {@code d} has a big-endian double for each entry, and {@code f} the first three bytes of a float. Form
 * {@code b} has such a float for each row, then a signed byte for each entry, which counts 127ths of it.
 */
public final class PackedMatrix {
    private static final int MOST_SIDE = 999;
    private static final double LARGEST = 1e30;
    private static final VarHandle DOUBLES = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

    private final int rows;
    private final int columns;
    private final char form;
    private final byte[] bytes;

    private PackedMatrix(int rows, int columns, char form, byte[] bytes) {
        this.rows = rows;
        this.columns = columns;
        this.form = form;
        this.bytes = bytes;
    }

    private static int length(int rows, int columns, char form) {
        return switch (form) {
            case 'd' -> 8 * rows * columns;
            case 'f' -> 3 * rows * columns;
            case 'b' -> rows * (3 + columns);
            default -> -1;
        };
    }

    public static PackedMatrix exact(Matrix matrix) {
        return of(matrix, 'd');
    }

    /** Each entry to one part in 65,000. */
    public static PackedMatrix fine(Matrix matrix) {
        return of(matrix, 'f');
    }

    /** Each entry to one part in 250 of its row's largest. */
    public static PackedMatrix coarse(Matrix matrix) {
        return of(matrix, 'b');
    }

    private static PackedMatrix of(Matrix matrix, char form) {
        int rows = matrix.rows();
        int columns = matrix.columns();
        PackedMatrix packed = new PackedMatrix(rows, columns, form, new byte[length(rows, columns, form)]);
        for (int row = 0; row < rows; row++) {
            packed.write(matrix, row, length(row, columns, form));
        }
        return packed;
    }

    private void write(Matrix matrix, int row, int at) {
        if (form == 'b') {
            double largest = 0;
            for (int column = 0; column < columns; column++) {
                largest = Math.max(largest, Math.abs(matrix.get(row, column)));
            }
            putShortened(at, largest);
            double steps = largest == 0 ? 0 : Byte.MAX_VALUE / largest;
            for (int column = 0; column < columns; column++) {
                bytes[at + 3 + column] = (byte) Math.rint(steps * matrix.get(row, column));
            }
            return;
        }
        for (int column = 0; column < columns; column++) {
            if (form == 'f') {
                putShortened(at + 3 * column, matrix.get(row, column));
            } else {
                DOUBLES.set(bytes, at + 8 * column, matrix.get(row, column));
            }
        }
    }

    private void putShortened(int at, double value) {
        int bits = Float.floatToIntBits((float) value) + 0x80;
        bytes[at] = (byte) (bits >> 24);
        bytes[at + 1] = (byte) (bits >> 16);
        bytes[at + 2] = (byte) (bits >> 8);
    }

    private double shortened(int at) {
        return Float.intBitsToFloat(bytes[at] << 24 | (bytes[at + 1] & 0xFF) << 16 | (bytes[at + 2] & 0xFF) << 8);
    }

    public int rows() {
        return rows;
    }

    /** Null unless it has this shape, and no number that could turn an estimate into NaN. */
    public @Nullable Matrix unpack(int wantedRows, int wantedColumns) {
        if (rows != wantedRows || columns != wantedColumns) {
            return null;
        }
        MutableMatrix matrix = new MutableMatrix(rows, columns);
        for (int row = 0; row < rows; row++) {
            int at = length(row, columns, form);
            double step = form == 'b' ? shortened(at) / Byte.MAX_VALUE : 0;
            for (int column = 0; column < columns; column++) {
                double entry = form == 'b'
                        ? step * bytes[at + 3 + column]
                        : form == 'f' ? shortened(at + 3 * column) : (double) DOUBLES.get(bytes, at + 8 * column);
                if (!(Math.abs(entry) <= LARGEST)) {
                    return null;
                }
                matrix.set(row, column, entry);
            }
        }
        return matrix.view();
    }

    @JsonCreator
    static PackedMatrix parse(String text) {
        int cross = text.indexOf('x');
        int end = cross + 1;
        while (Character.isDigit(text.charAt(end))) {
            end++;
        }
        PackedMatrix packed = new PackedMatrix(
                Integer.parseInt(text, 0, cross, 10),
                Integer.parseInt(text, cross + 1, end, 10),
                text.charAt(end),
                Base64.getDecoder().decode(text.substring(end + 1)));
        if (Math.min(packed.rows, packed.columns) < 1
                || Math.max(packed.rows, packed.columns) > MOST_SIDE
                || packed.bytes.length != length(packed.rows, packed.columns, packed.form)) {
            throw new IllegalArgumentException("a packed matrix is not of the length that it claims");
        }
        return packed;
    }

    @JsonValue
    @Override
    public String toString() {
        return rows + "x" + columns + form + Base64.getEncoder().encodeToString(bytes);
    }
}
