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
    private final Map<Integer, McapBytes> messageIndexes = new TreeMap<>();
    private final McapBytes schemas = new McapBytes();
    private final McapBytes channels = new McapBytes();
    private final McapBytes chunkIndexes = new McapBytes();
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private LongSummaryStatistics chunkTimes = new LongSummaryStatistics();
    private McapBytes chunk = new McapBytes();
    private long written;
    private int chunks;

    McapWriter(OutputStream out) throws IOException {
        this.out = out;
        emit(new McapBytes().raw(MAGIC).record(HEADER, new McapBytes().text("").text("covey " + Release.VERSION)));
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
                .computeIfAbsent(channel, unused -> new McapBytes())
                .u64(nanos)
                .u64(chunk.size());
        chunk.record(
                MESSAGE,
                new McapBytes()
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
    private int declare(McapBytes summary, int opcode, int id, UnaryOperator<McapBytes> fields) {
        McapBytes content = fields.apply(new McapBytes().u16(id));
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
        emit(new McapBytes()
                .record(
                        CHUNK,
                        new McapBytes()
                                .u64(chunkTimes.getMin())
                                .u64(chunkTimes.getMax())
                                .u64(chunk.size())
                                .u32(checksum.getValue())
                                .text("")
                                .u64(chunk.size())
                                .raw(chunk.toArray())));
        long end = written;
        McapBytes offsets = new McapBytes();
        for (Map.Entry<Integer, McapBytes> index : messageIndexes.entrySet()) {
            offsets.u16(index.getKey()).u64(written);
            emit(new McapBytes()
                    .record(MESSAGE_INDEX, new McapBytes().u16(index.getKey()).sized(index.getValue())));
        }
        chunkIndexes.record(
                CHUNK_INDEX,
                new McapBytes()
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
        chunk = new McapBytes();
        messageIndexes.clear();
    }

    void finish() throws IOException {
        closeChunk();
        emit(new McapBytes().record(DATA_END, new McapBytes().u32(0)));
        McapBytes perChannel = new McapBytes();
        counts.forEach((channel, count) -> perChannel.u16(channel).u64(count));
        McapBytes statistics = new McapBytes()
                .u64(times.getCount())
                .u16(schemaIds.size())
                .u32(channelIds.size())
                .u32(0)
                .u32(0)
                .u32(chunks)
                .u64(chunks == 0 ? 0 : times.getMin())
                .u64(chunks == 0 ? 0 : times.getMax())
                .sized(perChannel);
        emit(new McapBytes()
                .raw(schemas.toArray())
                .raw(channels.toArray())
                .record(STATISTICS, statistics)
                .raw(chunkIndexes.toArray())
                .record(FOOTER, new McapBytes().u64(written).u64(0).u32(0))
                .raw(MAGIC));
        out.flush();
    }

    private void emit(McapBytes bytes) throws IOException {
        out.write(bytes.toArray());
        written += bytes.size();
    }
}
