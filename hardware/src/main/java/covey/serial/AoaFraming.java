package covey.serial;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Nooploop's LinkTrack AOA node frame 0. */
final class AoaFraming implements Framing<List<AoaFraming.Node>> {
    private static final int HEAD_BYTES = 21;
    private static final int NODE_BYTES = 11;

    record Node(int id, double rangeMetres, double angleDegrees) {}

    @Override
    public int length(ByteBuffer bytes) {
        if (bytes.get(0) != 0x55) {
            return NONE;
        }
        if (bytes.limit() < HEAD_BYTES) {
            return HEAD_BYTES;
        }
        int length = HEAD_BYTES + NODE_BYTES * Byte.toUnsignedInt(bytes.get(20)) + 1;
        return bytes.get(1) == 0x07 && bytes.getShort(2) == length ? length : NONE;
    }

    @Override
    public @Nullable List<Node> parse(ByteBuffer frame) {
        if (!Framing.sums(frame, 0)) {
            return null;
        }
        return IntStream.iterate(HEAD_BYTES, at -> at < frame.limit() - 1, at -> at + NODE_BYTES)
                .mapToObj(at -> new Node(
                        Byte.toUnsignedInt(frame.get(at + 1)),
                        RangeFraming.metresAt(frame, at + 2),
                        frame.getShort(at + 5) / 100.0))
                .toList();
    }
}
