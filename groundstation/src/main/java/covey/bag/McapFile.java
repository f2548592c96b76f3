package covey.bag;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.compress.utils.ByteUtils;

/** Reads an MCAP file (mcap.dev/spec) from its first record to its last. It needs no index, so a file that is cut short is read as far as it goes. */
final class McapFile {
    private static final byte[] MAGIC = {(byte) 0x89, 'M', 'C', 'A', 'P', '0', '\r', '\n'};
    private static final int FOOTER = 0x02;
    private static final int SCHEMA = 0x03;
    private static final int CHANNEL = 0x04;
    private static final int MESSAGE = 0x05;
    private static final int CHUNK = 0x06;
    /** Before a message's data come its channel, its number and two times. */
    private static final int MESSAGE_HEADER_BYTES = 22;

    private static final int LONGEST_NAME_BYTES = 4096;
    /** The recorder's chunks are under a megabyte, plus one message. */
    private static final long MOST_CHUNK_BYTES = 1L << 30;

    private final Path file;
    private final Bag.Topics topics;
    private final Map<Integer, String> schemas = new HashMap<>();
    private final Map<Integer, Optional<Bag.Sink>> channels = new HashMap<>();

    private McapFile(Path file, Bag.Topics topics) {
        this.file = file;
        this.topics = topics;
    }

    /** False if it is cut short. */
    static boolean read(Path file, boolean packed, Bag.Topics topics) throws IOException {
        try (InputStream stored = Files.newInputStream(file);
                InputStream in = new BufferedInputStream(packed ? new ZstdStream(stored) : stored)) {
            byte[] magic = in.readNBytes(MAGIC.length);
            if (!Arrays.equals(magic, 0, magic.length, MAGIC, 0, magic.length)) {
                throw new IOException("it is not an MCAP file");
            }
            return new McapFile(file, topics).readRecords(in, false);
        } catch (EOFException e) {
            return false;
        }
    }

    /** True if they end with the footer. */
    private boolean readRecords(InputStream in, boolean inChunk) throws IOException {
        for (int kind = in.read(); kind >= 0; kind = in.read()) {
            long length = number(in, 8);
            if (kind == FOOTER && !inChunk) {
                return true;
            }
            // A recorder that lost power may have left zeros.
            if (kind == 0 && !inChunk) {
                return false;
            }
            if (length < 0) {
                throw new IOException("a record is damaged");
            }
            Span record = new Span(in, length);
            switch (kind) {
                case SCHEMA -> schemas.put((int) number(record, 2), name(record));
                case CHANNEL -> readChannel(record);
                case MESSAGE -> readMessage(record, length);
                case CHUNK -> {
                    if (inChunk) {
                        throw new IOException("a chunk holds another");
                    }
                    readChunk(record);
                }
                default -> {}
            }
            in.skipNBytes(record.left);
        }
        return false;
    }

    private void readChannel(InputStream record) throws IOException {
        int id = (int) number(record, 2);
        String type = schemas.getOrDefault((int) number(record, 2), "message of no known type");
        channels.put(id, Optional.ofNullable(topics.open(name(record), type)));
    }

    private void readMessage(InputStream record, long length) throws IOException {
        Bag.Sink sink =
                channels.getOrDefault((int) number(record, 2), Optional.empty()).orElse(null);
        if (sink != null) {
            Bag.requireSmall(file, length - MESSAGE_HEADER_BYTES);
            record.skipNBytes(4);
            long arrivedNanos = number(record, 8);
            record.skipNBytes(8);
            sink.take(record.readAllBytes(), arrivedNanos);
        }
    }

    private void readChunk(InputStream record) throws IOException {
        record.skipNBytes(16);
        long bytes = number(record, 8);
        long checksum = number(record, 4);
        String compression = name(record);
        InputStream stored = new Span(record, number(record, 8));
        if (bytes < 0 || bytes > MOST_CHUNK_BYTES) {
            throw new IOException("a chunk is over " + (MOST_CHUNK_BYTES >> 20) + " MB");
        }
        CheckedInputStream checked = new CheckedInputStream(
                new Span(
                        switch (compression) {
                            case "" -> stored;
                            case "zstd" -> new ZstdStream(stored);
                            case "lz4" -> new FramedLZ4CompressorInputStream(stored);
                            default ->
                                throw new IOException("its compression '" + compression + "' is neither zstd nor lz4");
                        },
                        bytes),
                new CRC32());
        readRecords(new BufferedInputStream(checked), true);
        if (checksum != 0 && checksum != checked.getChecksum().getValue()) {
            throw new IOException("a chunk does not match its checksum");
        }
    }

    /** Unsigned, with the lowest byte first. */
    private static long number(InputStream in, int bytes) throws IOException {
        return ByteUtils.fromLittleEndian(exactly(in, bytes));
    }

    private static String name(InputStream in) throws IOException {
        long length = number(in, 4);
        if (length > LONGEST_NAME_BYTES) {
            throw new IOException("a name is damaged");
        }
        return new String(exactly(in, (int) length), StandardCharsets.UTF_8);
    }

    private static byte[] exactly(InputStream in, int count) throws IOException {
        byte[] bytes = new byte[count];
        new DataInputStream(in).readFully(bytes);
        return bytes;
    }

    /** The next so many bytes of a stream, which must have them. */
    private static final class Span extends InputStream {
        private final InputStream in;
        long left;

        Span(InputStream in, long length) {
            this.in = in;
            left = length;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            if (length == 0 || left <= 0) {
                return length == 0 ? 0 : -1;
            }
            int count = in.read(bytes, offset, (int) Math.min(length, left));
            if (count < 0) {
                throw new EOFException();
            }
            left -= count;
            return count;
        }
    }
}
