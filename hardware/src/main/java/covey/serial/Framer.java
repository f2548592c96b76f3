package covey.serial;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** Finds frames in a stream. After damage it moves on by one byte, since the next frame may begin inside what seemed to be this one. */
final class Framer<T> {
    private static final int MOST_BYTES = 4096;

    private final Framing<T> framing;
    private final Consumer<T> taker;
    private final ByteBuffer held = ByteBuffer.allocate(2 * MOST_BYTES);

    Framer(Framing<T> framing, Consumer<T> taker) {
        this.framing = framing;
        this.taker = taker;
    }

    void feed(byte[] bytes, int count) {
        for (int from = 0; from < count; from += MOST_BYTES) {
            held.put(bytes, from, Math.min(MOST_BYTES, count - from)).flip();
            while (held.hasRemaining()) {
                ByteBuffer rest = held.slice().order(ByteOrder.LITTLE_ENDIAN);
                int length = framing.length(rest);
                if (length > rest.limit()) {
                    break;
                }
                T frame = length == Framing.NONE ? null : framing.parse(rest.limit(length));
                if (frame != null) {
                    taker.accept(frame);
                }
                held.position(held.position() + (frame == null ? 1 : length));
            }
            held.compact();
        }
    }
}
