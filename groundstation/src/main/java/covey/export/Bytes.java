package covey.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** MCAP's little-endian fields and records, built up in memory. */
final class Bytes {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    Bytes u16(int value) {
        return number(value, 2);
    }

    Bytes u32(long value) {
        return number(value, 4);
    }

    Bytes u64(long value) {
        return number(value, 8);
    }

    Bytes text(String value) {
        return sized(new Bytes().raw(value.getBytes(UTF_8)));
    }

    /** A map, an array or a blob: its length in bytes, then itself. */
    Bytes sized(Bytes content) {
        return u32(content.size()).raw(content.toArray());
    }

    Bytes record(int opcode, Bytes content) {
        return number(opcode, 1).u64(content.size()).raw(content.toArray());
    }

    Bytes raw(byte[] content) {
        bytes.writeBytes(content);
        return this;
    }

    private Bytes number(long value, int width) {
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
