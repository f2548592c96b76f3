package covey.ros;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import covey.geometry.Quaternions;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One sample in Cyclone's memory. One that was received is valid only while its handler runs. */
public final class RosMessage {
    private static final int FRAME_BYTES = 32;

    private final RosType type;
    private final Pointer data;

    RosMessage(RosType type, Pointer data) {
        this.type = type;
        this.data = data;
    }

    /** All zeros, with room behind it for the name of a frame. */
    static RosMessage blank(RosType type) {
        Memory memory = new Memory(type.bytes() + FRAME_BYTES);
        memory.clear();
        return new RosMessage(type, memory);
    }

    Pointer data() {
        return data;
    }

    RosMessage stamped(String frame) {
        Instant now = Instant.now();
        data.write(type.offset("sec"), new int[] {(int) now.getEpochSecond(), now.getNano()}, 0, 2);
        data.setString(type.bytes(), frame, "US-ASCII");
        data.setPointer(type.offset("frame"), data.share(type.bytes()));
        return this;
    }

    RosMessage with(String field, double... values) {
        data.write(type.offset(field), values, 0, values.length);
        return this;
    }

    double stampSeconds() {
        return whole("sec") + whole("nanosec") / 1e9;
    }

    /** By its stamp, unless that is unset or of another clock. */
    double ageSeconds(double otherwise) {
        double seconds = System.currentTimeMillis() / 1e3 - stampSeconds();
        return seconds > -0.005 && seconds < 2 ? Math.max(0, seconds) : otherwise;
    }

    int whole(String field) {
        return data.getInt(type.offset(field));
    }

    double number(String field) {
        return data.getFloat(type.offset(field));
    }

    String text(String field) {
        return data.getPointer(type.offset(field)).getString(0, "UTF-8");
    }

    /** The first elements of an array. */
    public Vector vector(String field, int count) {
        return Vector.of(data.getDoubleArray(type.offset(field), count));
    }

    /** Of a sequence. */
    int length(String field) {
        return data.getInt(type.offset(field) + 4L);
    }

    ByteBuffer sequence(String field, int elementBytes) {
        return length(field) == 0
                ? ByteBuffer.allocate(0)
                : data.getPointer(type.offset(field) + 8L).getByteBuffer(0, (long) elementBytes * length(field));
    }

    /** The turn about z of its {@code orientation}; null if that is no unit quaternion. */
    @Nullable
    Rotation yaw() {
        Vector turn = vector("orientation", 4);
        return Math.abs(turn.norm() - 1) < 0.05 ? Rotation.toward(Quaternions.rotate(turn, Vector.axis(3, 0))) : null;
    }
}
