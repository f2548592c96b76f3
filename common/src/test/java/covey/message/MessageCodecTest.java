package covey.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageCodecTest {
    private static final Request REQUEST = Request.empty("a", "b", "x1", 7)
            .with(new Gossip.Question(Vector.of(0.1, 1e-300), Vector.of(1, 2), Matrix.identity(2), 0.08, null));
    private static final String LEASE =
            "{\"v\":1,\"robot\":\"a\",\"boot\":\"x1\",\"time_seconds\":2.5,\"travelled_seconds\":0.0}";

    private static Message decodeLease(String payload) {
        return MessageCodec.decode("station/lease/a", payload.getBytes(UTF_8));
    }

    @Test
    void thePayloadIsTheDocumentedJson() {
        assertThat(new String(
                        MessageCodec.encode(new Lease("a", "x1", 2.5, null, 0, null, null, null, null, null, null)),
                        UTF_8))
                .isEqualTo(LEASE);
    }

    @Test
    void numbersSurviveToTheLastBit() {
        assertThat(MessageCodec.decode("robot/a/request/b", MessageCodec.encode(REQUEST)))
                .isEqualTo(REQUEST);
    }

    @Test
    void keysFromALaterReleaseAreIgnored() {
        assertThat(decodeLease(LEASE.replace("{", "{\"new\":{\"v\":2},"))).isInstanceOf(Lease.class);
    }

    @Test
    void aRobotCannotSpeakAsAnother() {
        assertThat(MessageCodec.decode("robot/c/request/b", MessageCodec.encode(REQUEST)))
                .isInstanceOf(Message.Unreadable.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "v":1         | "v":2
            "v":1,        | ''
            "boot":"x1",  | ''
            "x1"          | null
            2.5           | null
            2.5           | "NaN"
            2.5           | 1e999
            2.5           | [2.5]
            }             | }}
            """)
    void aMalformedPayloadIsUnreadable(String part, String damaged) {
        assertThat(decodeLease(LEASE.replace(part, damaged))).isInstanceOf(Message.Unreadable.class);
    }

    @Property(tries = 2000, seed = "1")
    void noDamageMakesDecodingThrow(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] payload = MessageCodec.encode(REQUEST);
        payload[random.nextInt(payload.length)] =
                random.nextBoolean() ? (byte) random.nextInt() : (byte) "[]{},:\"n".charAt(random.nextInt(8));
        assertThat(MessageCodec.decode(
                        REQUEST.topic(),
                        Arrays.copyOf(
                                payload, random.nextInt(4) == 0 ? random.nextInt(payload.length) : payload.length)))
                .isInstanceOfAny(Request.class, Message.Unreadable.class);
    }

    @Test
    void theLongestPayloadIsReadAndALongerOneIsDropped() {
        byte[] payload = MessageCodec.encode(REQUEST);
        byte[] padded = Arrays.copyOf(payload, 256 * 1024 + 1);
        Arrays.fill(padded, payload.length, padded.length, (byte) ' ');
        assertThat(MessageCodec.decode(REQUEST.topic(), Arrays.copyOf(padded, 256 * 1024)))
                .isInstanceOf(Request.class);
        assertThat(MessageCodec.decode(REQUEST.topic(), padded))
                .isEqualTo(new Message.Unreadable(REQUEST.topic(), "larger than 262144 bytes"));
    }
}
