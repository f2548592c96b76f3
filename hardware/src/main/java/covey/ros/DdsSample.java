package covey.ros;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import covey.geometry.Vector;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** One sample in Cyclone's memory. One that was received is valid only while its handler runs. */
final class DdsSample implements RosMessage {
    private static final int FRAME_BYTES = 32;

    private final RosType type;
    private final Pointer data;

    DdsSample(RosType type, Pointer data) {
        this.type = type;
        this.data = data;
    }

    /** All zeros, with room behind it for the name of a frame. */
    static DdsSample blank(RosType type) {
        Memory memory = new Memory(type.bytes() + FRAME_BYTES);
        memory.clear();
        return new DdsSample(type, memory);
    }

    Pointer data() {
        return data;
    }

    DdsSample stamped(String frame) {
        Instant now = Instant.now();
        data.write(type.offset("sec"), new int[] {(int) now.getEpochSecond(), now.getNano()}, 0, 2);
        data.setString(type.bytes(), frame, "US-ASCII");
        data.setPointer(type.offset("frame"), data.share(type.bytes()));
        return this;
    }

    DdsSample with(String field, double... values) {
        data.write(type.offset(field), values, 0, values.length);
        return this;
    }

    @Override
    public int whole(String field) {
        return data.getInt(type.offset(field));
    }

    @Override
    public double number(String field) {
        return data.getFloat(type.offset(field));
    }

    @Override
    public String text(String field) {
        return data.getPointer(type.offset(field)).getString(0, "UTF-8");
    }

    @Override
    public Vector vector(String field, int count) {
        return Vector.of(data.getDoubleArray(type.offset(field), count));
    }

    @Override
    public int length(String field) {
        return data.getInt(type.offset(field) + 4L);
    }

    @Override
    public ByteBuffer sequence(String field, int elementBytes) {
        return length(field) == 0
                ? ByteBuffer.allocate(0)
                : data.getPointer(type.offset(field) + 8L).getByteBuffer(0, (long) elementBytes * length(field));
    }

    @Override
    public List<RosMessage> messages(String field) {
        RosType element = type.nested();
        return IntStream.range(0, length(field))
                .<RosMessage>mapToObj(index -> new DdsSample(
                        element, data.getPointer(type.offset(field) + 8L).share((long) index * element.bytes())))
                .toList();
    }
}
