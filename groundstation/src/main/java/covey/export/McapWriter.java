package covey.export;

import covey.message.Json;
import covey.message.Release;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;

/** Writes JSON messages as a chunked and indexed MCAP file. No Java library does. */
final class McapWriter {
    private static final byte[] MAGIC = {(byte) 0x89, 'M', 'C', 'A', 'P', '0', '\r', '\n'};
    private static final int CHUNK_BYTES = 1 << 20;
    private static final int HEADER = 0x01;
    private static final int FOOTER = 0x02;
    private static final int SCHEMA = 0x03;
    private static final int CHANNEL = 0x04;
    private static final int MESSAGE = 0x05;
    private static final int CHUNK = 0x06;
    private static final int MESSAGE_INDEX = 0x07;
    private static final int CHUNK_INDEX = 0x08;
    private static final int STATISTICS = 0x0B;
    private static final int DATA_END = 0x0F;

    /** A JSON Schema, by the name that viewers know it by. */
    record Schema(String name, String json) {}

    private final OutputStream out;
    private final Map<Schema, Integer> schemaIds = new HashMap<>();
    private final Map<String, Integer> channelIds = new HashMap<>();
    private final Map<Integer, Long> counts = new TreeMap<>();
    private final Map<Integer, Bytes> messageIndexes = new TreeMap<>();
    private final Bytes schemas = new Bytes();
    private final Bytes channels = new Bytes();
    private final Bytes chunkIndexes = new Bytes();
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private LongSummaryStatistics chunkTimes = new LongSummaryStatistics();
    private Bytes chunk = new Bytes();
    private long written;
    private int chunks;

    McapWriter(OutputStream out) throws IOException {
        this.out = out;
        emit(new Bytes().raw(MAGIC).record(HEADER, new Bytes().text("").text("covey " + Release.VERSION)));
    }

    void add(String topic, Schema schema, long nanos, Object message) throws IOException {
        int schemaId = schemaIds.computeIfAbsent(
                schema,
                unused -> declare(
                        schemas,
                        SCHEMA,
                        schemaIds.size() + 1,
                        fields -> fields.text(schema.name).text("jsonschema").text(schema.json)));
        int channel = channelIds.computeIfAbsent(
                topic,
                unused -> declare(
                        channels,
                        CHANNEL,
                        channelIds.size() + 1,
                        fields -> fields.u16(schemaId).text(topic).text("json").u32(0)));
        messageIndexes
                .computeIfAbsent(channel, unused -> new Bytes())
                .u64(nanos)
                .u64(chunk.size());
        chunk.record(
                MESSAGE,
                new Bytes()
                        .u16(channel)
                        .u32(counts.merge(channel, 1L, Long::sum))
                        .u64(nanos)
                        .u64(nanos)
                        .raw(Json.MAPPER.writeValueAsBytes(message)));
        chunkTimes.accept(nanos);
        if (chunk.size() >= CHUNK_BYTES) {
            closeChunk();
        }
    }

    /** A definition stands before its first use, and again in the summary. */
    private int declare(Bytes summary, int opcode, int id, UnaryOperator<Bytes> fields) {
        Bytes content = fields.apply(new Bytes().u16(id));
        chunk.record(opcode, content);
        summary.record(opcode, content);
        return id;
    }

    private void closeChunk() throws IOException {
        if (chunk.size() == 0) {
            return;
        }
        CRC32 checksum = new CRC32();
        checksum.update(chunk.toArray());
        long start = written;
        emit(new Bytes()
                .record(
                        CHUNK,
                        new Bytes()
                                .u64(chunkTimes.getMin())
                                .u64(chunkTimes.getMax())
                                .u64(chunk.size())
                                .u32(checksum.getValue())
                                .text("")
                                .u64(chunk.size())
                                .raw(chunk.toArray())));
        long end = written;
        Bytes offsets = new Bytes();
        for (Map.Entry<Integer, Bytes> index : messageIndexes.entrySet()) {
            offsets.u16(index.getKey()).u64(written);
            emit(new Bytes()
                    .record(MESSAGE_INDEX, new Bytes().u16(index.getKey()).sized(index.getValue())));
        }
        chunkIndexes.record(
                CHUNK_INDEX,
                new Bytes()
                        .u64(chunkTimes.getMin())
                        .u64(chunkTimes.getMax())
                        .u64(start)
                        .u64(end - start)
                        .sized(offsets)
                        .u64(written - end)
                        .text("")
                        .u64(chunk.size())
                        .u64(chunk.size()));
        chunks++;
        times.combine(chunkTimes);
        chunkTimes = new LongSummaryStatistics();
        chunk = new Bytes();
        messageIndexes.clear();
    }

    void finish() throws IOException {
        closeChunk();
        emit(new Bytes().record(DATA_END, new Bytes().u32(0)));
        Bytes perChannel = new Bytes();
        counts.forEach((channel, count) -> perChannel.u16(channel).u64(count));
        Bytes statistics = new Bytes()
                .u64(times.getCount())
                .u16(schemaIds.size())
                .u32(channelIds.size())
                .u32(0)
                .u32(0)
                .u32(chunks)
                .u64(chunks == 0 ? 0 : times.getMin())
                .u64(chunks == 0 ? 0 : times.getMax())
                .sized(perChannel);
        emit(new Bytes()
                .raw(schemas.toArray())
                .raw(channels.toArray())
                .record(STATISTICS, statistics)
                .raw(chunkIndexes.toArray())
                .record(FOOTER, new Bytes().u64(written).u64(0).u32(0))
                .raw(MAGIC));
        out.flush();
    }

    private void emit(Bytes bytes) throws IOException {
        out.write(bytes.toArray());
        written += bytes.size();
    }
}
