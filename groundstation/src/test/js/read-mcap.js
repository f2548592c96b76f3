// Reads an MCAP file through its index with the format's own library, and prints what it holds as JSON.
import { McapIndexedReader } from "@mcap/core";
import { readFileSync } from "node:fs";

const bytes = readFileSync(process.argv[2]);
const reader = await McapIndexedReader.Initialize({
  readable: {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
  },
});
const parse = (data) => JSON.parse(new TextDecoder().decode(data));
const counts = {};
const last = {};
for await (const message of reader.readMessages({ validateCrcs: true })) {
  const { topic } = reader.channelsById.get(message.channelId);
  counts[topic] = (counts[topic] ?? 0) + 1;
  last[topic] = parse(message.data);
}
const schemas = Object.fromEntries([...reader.schemasById.values()].map(({ name, data }) => [name, parse(data).type]));
console.log(JSON.stringify({ chunks: reader.chunkIndexes.length, stated: Number(reader.statistics.messageCount), counts, last, schemas }));
