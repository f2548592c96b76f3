package covey.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns messages into payloads and back. Nothing that arrives can make it throw. */
public final class MessageCodec {
    public static final int VERSION = 1;

    /** A longer payload is dropped by whoever receives it. */
    public static final int MOST_BYTES = 256 << 10;

    private static final byte[] OPENING = ("{\"v\":" + VERSION + ",").getBytes(UTF_8);

    private static final ClassValue<ObjectReader> READERS = new ClassValue<>() {
        @Override
        protected ObjectReader computeValue(Class<?> type) {
            return Json.MAPPER.readerFor(type);
        }
    };
    private static final ClassValue<ObjectWriter> WRITERS = new ClassValue<>() {
        @Override
        protected ObjectWriter computeValue(Class<?> type) {
            return Json.MAPPER.writerFor(type);
        }
    };

    private MessageCodec() {}

    public static byte[] encode(Message message) {
        try {
            byte[] fields = WRITERS.get(message.getClass()).writeValueAsBytes(message);
            return ByteBuffer.allocate(OPENING.length + fields.length - 1)
                    .put(OPENING)
                    .put(fields, 1, fields.length - 1)
                    .array();
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The topic is the part below {@code covey/<fleet>/}. */
    public static Message decode(String topic, byte[] payload) {
        Class<? extends Message> type = typeOf(topic.split("/", -1));
        if (type == null) {
            return new Message.Unreadable(topic, "no such topic");
        }
        if (payload.length > MOST_BYTES) {
            return new Message.Unreadable(topic, "larger than " + MOST_BYTES + " bytes");
        }
        try {
            if (!hasOurVersion(payload)) {
                return new Message.Unreadable(topic, "not of protocol version " + VERSION);
            }
            Message message = READERS.get(type).readValue(payload);
            // A broker's access list vouches for the topic, so the payload may name no one else.
            return message.topic().equals(topic)
                    ? message
                    : new Message.Unreadable(topic, "the payload belongs on " + message.topic());
        } catch (JsonProcessingException e) {
            return new Message.Unreadable(topic, String.valueOf(e.getOriginalMessage()));
        } catch (IOException e) {
            return new Message.Unreadable(topic, "not JSON");
        }
    }

    private static boolean hasOurVersion(byte[] payload) throws IOException {
        if (Arrays.equals(payload, 0, Math.min(payload.length, OPENING.length), OPENING, 0, OPENING.length)) {
            return true;
        }
        try (JsonParser parser = Json.MAPPER.createParser(payload)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                return false;
            }
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                if (parser.nextToken() == JsonToken.VALUE_NUMBER_INT && key.equals("v")) {
                    return parser.getIntValue() == VERSION;
                }
                parser.skipChildren();
            }
            return false;
        }
    }

    private static @Nullable Class<? extends Message> typeOf(String[] levels) {
        String kind = levels[0].equals("robot") && levels.length > 2
                ? levels[2]
                : levels[0].equals("station") && levels.length > 1 ? levels[1] : levels[0];
        return switch (kind) {
            case "request" -> Request.class;
            case "reply" -> Reply.class;
            case "near" -> Announcement.class;
            case "state" -> Telemetry.class;
            case "presence" -> levels[0].equals("station") ? StationPresence.class : Presence.class;
            case "orders" -> Orders.class;
            case "goal" -> Goal.class;
            case "lease" -> Lease.class;
            case "truth" -> Truth.class;
            case "inputs" -> Inputs.class;
            case "receipt" -> Receipt.class;
            case "sightings" -> Sightings.class;
            case "service" -> levels[0].equals("robot") ? ServiceAnswer.class : ServiceCall.class;
            default -> null;
        };
    }
}
