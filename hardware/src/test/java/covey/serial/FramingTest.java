package covey.serial;

import static org.assertj.core.api.Assertions.assertThat;

import covey.emulation.Frames;
import covey.fleet.HardwareConfig;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FramingTest {
    private static <T> List<T> parse(Framing<T> framing, byte[] stream, long seed) {
        List<T> frames = new ArrayList<>();
        Framer<T> framer = new Framer<>(framing, frames::add);
        Random random = new Random(seed);
        for (int from = 0; from < stream.length; ) {
            byte[] chunk = Arrays.copyOfRange(stream, from, Math.min(stream.length, from + 1 + random.nextInt(60)));
            framer.feed(chunk, chunk.length);
            from += chunk.length;
        }
        return frames;
    }

    private static List<GgaFraming.Fix> fixes(String log) throws IOException {
        return parse(new GgaFraming(), Files.readAllBytes(Needs.data("nmea/pygpsdata-" + log + ".log")), 0);
    }

    @Test
    void theDatasheetsRvcFrameIsReadAfterABanner() {
        // Its roll is 20.85°, which no robot on a floor has.
        assertThat(parse(
                        new RvcFraming(),
                        HexFormat.of().parseHex("25486f7374aa" + "AAAADE010092FF25088DFEECFFD103000000E7"),
                        0))
                .containsExactly(new RvcFraming.Frame(222, 0.01, true));
    }

    @Test
    void aGyroThatIsResetOrWrapsDoesNotJump() {
        RvcGyro.Yaw yaw = new RvcGyro.Yaw();
        assertThat(Stream.of(
                                new RvcFraming.Frame(254, 179, false),
                                new RvcFraming.Frame(255, -179, false),
                                new RvcFraming.Frame(0, 0, false),
                                new RvcFraming.Frame(1, 1, false))
                        .map(yaw::after))
                .containsExactly(0.0, 2.0, 2.0, 3.0);
    }

    @Test
    void theVendorsAoaFrameIsFoundAmongItsOthers() throws IOException {
        assertThat(parse(new AoaFraming(), vendorsFrames(), 0))
                .containsExactly(List.of(
                        new AoaFraming.Node(0, 0.767, 28.5),
                        new AoaFraming.Node(1, 0.77, 1.73),
                        new AoaFraming.Node(2, 1.004, 9.71),
                        new AoaFraming.Node(3, 1.416, -49.67)));
    }

    private static byte[] vendorsFrames() throws IOException {
        return HexFormat.of()
                .parseHex(Files.readString(Needs.data("nooploop/frames.hex")).replaceAll("\\s", ""));
    }

    /** The ranges are those that the vendor's own tests expect. Its node frame 5 repeats those of node frame 3. */
    @Test
    void theVendorsRangeFramesAreFoundAmongItsOthers() throws IOException {
        assertThat(parse(new RangeFraming(), vendorsFrames(), 0))
                .containsExactly(
                        ranges(3.125, 5.539, 6.861, 4.684),
                        ranges(3.179, 5.548, 6.728, 4.651),
                        ranges(2.85, 6.051, 7.304, 5.35),
                        ranges(2.85, 6.051, 7.304, 5.35),
                        ranges(0.767, 0.77, 1.004, 1.416));
    }

    private static List<RangeFraming.Node> ranges(double... metres) {
        return IntStream.range(0, metres.length)
                .mapToObj(id -> new RangeFraming.Node(id, metres[id]))
                .toList();
    }

    @Test
    void realReceiversLogsAreRead() throws IOException {
        assertThat(fixes("mixed")).hasSize(2);
        assertThat(fixes("um981"))
                .hasSize(2)
                .first()
                .isEqualTo(new GgaFraming.Fix(
                        53 + 27.03598945 / 60, -(2 + 14.41467156 / 60), HardwareConfig.FixQuality.STANDALONE));
        assertThat(fixes("nmea2")).hasSize(1);
        assertThat(fixes("nmea4")).hasSize(2);
        assertThat(fixes("nmeastartup"))
                .singleElement()
                .extracting(GgaFraming.Fix::quality)
                .isNull();
    }

    @Test
    void aFixBecomesMetresEastAndNorth() {
        GgaFraming.Fix fix =
                parse(new GgaFraming(), Frames.gga(Vector.of(30, -40)), 0).get(0);
        assertThat(GnssReceiver.local(fix, new HardwareConfig.Gnss(null, 45, -7, null))
                        .distanceTo(Vector.of(30, -40)))
                .isLessThan(0.001);
    }

    @Property(tries = 200, seed = "7")
    void everyFrameThatCorruptionSparesIsFound(@ForAll long seed) {
        assertResynchronises(new RvcFraming(), number -> Frames.rvc(number, 1.7 * number), seed);
        IntFunction<byte[]> aoa =
                number -> Frames.aoa(Map.of(number, new Sighting("", Vector.of(1, 0), 1.0 + number, 0)));
        assertResynchronises(new AoaFraming(), aoa, seed);
        assertResynchronises(new RangeFraming(), aoa, seed);
        assertResynchronises(new GgaFraming(), number -> Frames.gga(Vector.of(number, 1)), seed);
    }

    /** A one-byte checksum passes one bad frame in 256, which may swallow the start of a good one. */
    private static <T> void assertResynchronises(Framing<T> framing, IntFunction<byte[]> frames, long seed) {
        Random random = new Random(seed);
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        List<T> spared = new ArrayList<>();
        Set<T> sent = new HashSet<>();
        for (int number = 0; number < 100; number++) {
            byte[] frame = frames.apply(number);
            T meaning = parse(framing, frame, 0).get(0);
            sent.add(meaning);
            byte[] noise = new byte[random.nextInt(40)];
            random.nextBytes(noise);
            switch (number > 90 ? 3 : random.nextInt(6)) {
                case 0 -> frame[random.nextInt(frame.length)] ^= (byte) (1 << random.nextInt(8));
                case 1 -> frame = Arrays.copyOf(frame, random.nextInt(frame.length));
                case 2 -> frame = noise;
                default -> spared.add(meaning);
            }
            stream.writeBytes(frame);
        }
        List<T> found = parse(framing, stream.toByteArray(), seed);
        assertThat(spared.stream().filter(frame -> !found.contains(frame)).count())
                .isLessThanOrEqualTo(
                        found.stream().filter(frame -> !spared.contains(frame)).count());
        assertThat(found.stream().filter(frame -> !sent.contains(frame))).hasSizeLessThan(3);
    }
}
