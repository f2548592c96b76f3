package covey.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** MCAP's little-endian fields and records, built up in memory. */
final class McapBytes {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    McapBytes u16(int value) {
        return number(value, 2);
    }

    McapBytes u32(long value) {
        return number(value, 4);
    }

    McapBytes u64(long value) {
        return number(value, 8);
    }

    McapBytes text(String value) {
        return sized(new McapBytes().raw(value.getBytes(UTF_8)));
    }

    /** A map, an array or a blob: its length in bytes, then itself. */
    McapBytes sized(McapBytes content) {
        return u32(content.size()).raw(content.toArray());
    }

    McapBytes record(int opcode, McapBytes content) {
        return number(opcode, 1).u64(content.size()).raw(content.toArray());
    }

    McapBytes raw(byte[] content) {
        bytes.writeBytes(content);
        return this;
    }

    private McapBytes number(long value, int width) {
        for (int index = 0; index < width; index++) {
            bytes.write((int) (value >>> (8 * index)));
        }
        return this;
    }

    int size() {
        return bytes.size();
    }

    byte[] toArray() {
        return bytes.toByteArray();
    }
}
