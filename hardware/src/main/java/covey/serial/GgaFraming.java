package covey.serial;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import covey.fleet.HardwareConfig;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** NMEA's GGA sentence, from any talker, among other sentences and binary messages. */
final class GgaFraming implements Framing<GgaFraming.Fix> {
    /** The standard allows 82; receivers with more digits exceed it. */
    private static final int MOST_BYTES = 160;

    private static final Pattern SENTENCE = Pattern.compile(
            "\\$([A-Z]{2}GGA,[\\d.]*,(?:(\\d\\d)([0-5]\\d\\.?\\d*),([NS]),(\\d{3})([0-5]\\d\\.?\\d*),([EW])|,[NS]?,,[EW]?),(\\d),[^*$]*)\\*(\\p{XDigit}{2})");

    /** Without a quality the receiver is there, but has no position that it measured. */
    record Fix(double latitudeDegrees, double longitudeDegrees, HardwareConfig.@Nullable FixQuality quality) {}

    @Override
    public int length(ByteBuffer bytes) {
        if (bytes.get(0) != '$') {
            return NONE;
        }
        for (int index = 1; index < MOST_BYTES; index++) {
            if (index == bytes.limit() || bytes.get(index) == '*') {
                return index + 3;
            }
        }
        return NONE;
    }

    @Override
    public @Nullable Fix parse(ByteBuffer frame) {
        Matcher sentence = SENTENCE.matcher(ISO_8859_1.decode(frame));
        if (!sentence.matches()
                || sentence.group(1).chars().reduce(0, (sum, letter) -> sum ^ letter)
                        != Integer.parseInt(sentence.group(9), 16)) {
            return null;
        }
        return sentence.group(2) == null
                ? new Fix(0, 0, null)
                : new Fix(
                        degrees(sentence, 2),
                        degrees(sentence, 5),
                        switch (sentence.group(8)) {
                            case "1", "3" -> HardwareConfig.FixQuality.STANDALONE;
                            case "2" -> HardwareConfig.FixQuality.DIFFERENTIAL;
                            case "4" -> HardwareConfig.FixQuality.RTK_FIXED;
                            case "5" -> HardwareConfig.FixQuality.RTK_FLOAT;
                            default -> null;
                        });
    }

    private static double degrees(Matcher sentence, int group) {
        return (Integer.parseInt(sentence.group(group)) + Double.parseDouble(sentence.group(group + 1)) / 60)
                * ("SW".contains(sentence.group(group + 2)) ? -1 : 1);
    }
}
