package covey.bag;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Unpacks zstd. The library reports damage with several unchecked exceptions, which become an {@link IOException} here. */
final class ZstdStream extends FilterInputStream {
    ZstdStream(InputStream packed) {
        super(new ZstdInputStream(packed));
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        try {
            return in.read(bytes, offset, length);
        } catch (RuntimeException e) {
            throw new IOException("its zstd data is damaged", e);
        } catch (IOException e) {
            throw (EOFException) new EOFException("its zstd data is cut short").initCause(e);
        }
    }

    @Override
    public long skip(long count) throws IOException {
        return Math.max(0, read(new byte[(int) Math.min(count, 1 << 16)]));
    }
}
