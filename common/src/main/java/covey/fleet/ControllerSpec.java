package covey.fleet;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code controller} section, or the {@code rule} section. A laptop's fleet file names a source file. The robots' copy has its checksum and its classes instead,
 * so that a board needs no compiler, and one signed file brings both.
 *
 * @param source the file's name
 * @param text the source itself; absent in the robots' copy
 * @param classes in Base64, by their names, with the controller's first; empty until it is compiled. Python has one entry, which is its source
 * @param exchange of a rule
 */
public record ControllerSpec(
        String source,
        CodeParameters parameters,
        String sha256,
        @Nullable String text,
        Map<String, String> classes,
        ExchangeKind exchange) {
    public static final int MOST_SOURCE_BYTES = 64 << 10;

    /** In Base64 that is what one value of a fleet file may hold. */
    public static final int MOST_CLASS_BYTES = 72 << 10;

    public ControllerSpec withClasses(Map<String, String> compiled) {
        return new ControllerSpec(source, parameters, sha256, text, compiled, exchange);
    }

    /** Other source, not yet compiled, with the same settings. */
    public ControllerSpec withSource(String name, String otherText) {
        return new ControllerSpec(name, parameters, "", otherText, Map.of(), exchange);
    }

    public boolean isPython() {
        return source.endsWith(".py");
    }

    /** False for compiled Java that never names {@link covey.control.Send}, and so need not be asked what to send. */
    public boolean mayChooseMessages() {
        return isPython()
                || classes.values().stream()
                        .anyMatch(
                                encoded -> new String(Base64.getDecoder().decode(encoded), StandardCharsets.ISO_8859_1)
                                        .contains("covey/control/Send"));
    }
}
