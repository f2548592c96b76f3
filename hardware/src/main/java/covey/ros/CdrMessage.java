package covey.ros;

import static java.util.Objects.requireNonNull;

import covey.geometry.Vector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A message in CDR, the encoding that bags keep. */
public final class CdrMessage implements RosMessage {
    /** Two bytes name the encoding, and two are options. Fields are aligned as if these were not there. */
    private static final int HEADER_BYTES = 4;

    private final ByteBuffer bytes;
    /** Where each field's first element is, and how many it has. */
    private final Map<String, int[]> spans = new HashMap<>();

    private final List<RosMessage> nested = new ArrayList<>();

    /** Reads on from the buffer's position. */
    private CdrMessage(RosType type, ByteBuffer bytes) {
        this.bytes = bytes;
        for (int left = type.isNesting() ? count(1) : 0; left > 0; left--) {
            nested.add(new CdrMessage(type.nested(), bytes));
        }
        for (RosType.Field field : type.fields()) {
            boolean text = field.element() == RosType.Element.STRING;
            int size = text ? 1 : field.element().bytes;
            int count = text || field.count() == 0 ? count(size) : field.count();
            int at = skip(count == 0 ? 1 : size, count * size);
            spans.put(field.name(), new int[] {at, count});
        }
    }

    /** Throws {@link Unusable} if the bytes are no such message. */
    public static RosMessage of(RosType type, byte[] data) {
        if (data.length < HEADER_BYTES || data[0] != 0 || (data[1] != 0 && data[1] != 1)) {
            throw new Unusable("is not in ROS 2's encoding, CDR");
        }
        return new CdrMessage(
                type,
                ByteBuffer.wrap(data, HEADER_BYTES, data.length - HEADER_BYTES)
                        .slice()
                        .order(data[1] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
    }

    private int count(int elementBytes) {
        int count = bytes.getInt(skip(4, 4));
        if (count < 0 || count > bytes.remaining() / elementBytes) {
            throw new Unusable("has a message that is cut short");
        }
        return count;
    }

    /** Gives the place of what it has passed. */
    private int skip(int alignment, int length) {
        int at = (bytes.position() + alignment - 1) / alignment * alignment;
        if (length > bytes.limit() - at) {
            throw new Unusable("has a message that is cut short");
        }
        bytes.position(at + length);
        return at;
    }

    private int at(String field) {
        return requireNonNull(spans.get(field))[0];
    }

    @Override
    public int whole(String field) {
        return bytes.getInt(at(field));
    }

    @Override
    public double number(String field) {
        return bytes.getFloat(at(field));
    }

    /** Its length counts a closing zero. */
    @Override
    public String text(String field) {
        return StandardCharsets.UTF_8
                .decode(bytes.slice(at(field), Math.max(0, length(field) - 1)))
                .toString();
    }

    @Override
    public Vector vector(String field, int count) {
        double[] values = new double[count];
        sequence(field, Double.BYTES).asDoubleBuffer().get(values);
        return Vector.of(values);
    }

    @Override
    public int length(String field) {
        return requireNonNull(spans.get(field))[1];
    }

    @Override
    public ByteBuffer sequence(String field, int elementBytes) {
        return bytes.slice(at(field), elementBytes * length(field)).order(bytes.order());
    }

    @Override
    public List<RosMessage> messages(String field) {
        return nested;
    }
}
