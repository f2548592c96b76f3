package covey.serial;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One device's frames. */
interface Framing<T> {
    int NONE = -1;

    /** The length of the frame that the bytes begin with: {@link #NONE} if they begin none, and more than there are if it is too soon to say. */
    int length(ByteBuffer bytes);

    /** Null if the frame is damaged. */
    @Nullable
    T parse(ByteBuffer frame);

    /** Whether the last byte is the sum of the others, from the given one on. */
    static boolean sums(ByteBuffer frame, int from) {
        int sum = 0;
        for (int index = from; index < frame.limit() - 1; index++) {
            sum += frame.get(index);
        }
        return (byte) sum == frame.get(frame.limit() - 1);
    }
}
