package covey.serial;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The frames of Nooploop's LinkTrack that give ranges from the radio itself: tag frame 0, node frames 2, 3 and 5, and the AOA's. */
final class RangeFraming implements Framing<List<RangeFraming.Node>> {
    private static final byte TAG_FRAME = 0x01;
    private static final int TAG_FRAME_BYTES = 128;
    private static final int TAG_RANGES_AT = 22;
    private static final int TAG_ANCHORS = 8;

    /** By a frame's second byte. */
    private static final Map<Integer, StartLayout> NODE_FRAMES = Map.of(
            0x04, new StartLayout(119, 13, 1),
            0x05, new StartLayout(21, 7, 1),
            0x07, new StartLayout(21, 11, 1),
            0x08, new StartLayout(24, 10, 4));

    record Node(int id, double rangeMetres) {}

    /** The head ends in the count of nodes. A node begins with its role, its id and its range. */
    private record StartLayout(int headBytes, int nodeBytes, int idBytes) {
        Node nodeAt(ByteBuffer frame, int at) {
            return new Node(
                    idBytes == 1 ? Byte.toUnsignedInt(frame.get(at + 1)) : frame.getInt(at + 1),
                    metresAt(frame, at + 1 + idBytes));
        }
    }

    @Override
    public int length(ByteBuffer bytes) {
        if (bytes.get(0) != 0x55) {
            return NONE;
        }
        if (bytes.limit() < 2 || bytes.get(1) == TAG_FRAME) {
            return TAG_FRAME_BYTES;
        }
        StartLayout layout = NODE_FRAMES.get((int) bytes.get(1));
        if (layout == null) {
            return NONE;
        }
        if (bytes.limit() < layout.headBytes) {
            return layout.headBytes;
        }
        int length = layout.headBytes + layout.nodeBytes * Byte.toUnsignedInt(bytes.get(layout.headBytes - 1)) + 1;
        return bytes.getShort(2) == length ? length : NONE;
    }

    @Override
    public @Nullable List<Node> parse(ByteBuffer frame) {
        if (!Framing.sums(frame, 0)) {
            return null;
        }
        StartLayout layout = NODE_FRAMES.get((int) frame.get(1));
        return layout == null
                ? ofTagFrame(frame)
                : IntStream.iterate(layout.headBytes, at -> at < frame.limit() - 1, at -> at + layout.nodeBytes)
                        .mapToObj(at -> layout.nodeAt(frame, at))
                        .toList();
    }

    /** It has no length to check, so its role must be a tag's. An anchor that was not heard has a range of 0. */
    private static @Nullable List<Node> ofTagFrame(ByteBuffer frame) {
        return frame.get(3) != 0x02
                ? null
                : IntStream.range(0, TAG_ANCHORS)
                        .mapToObj(anchor -> new Node(anchor, metresAt(frame, TAG_RANGES_AT + 3 * anchor)))
                        .filter(node -> node.rangeMetres != 0)
                        .toList();
    }

    /** Millimetres in 24 signed bits: they are read with the byte below them, which the shift then drops. */
    static double metresAt(ByteBuffer frame, int at) {
        return (frame.getInt(at - 1) >> 8) / 1000.0;
    }
}
