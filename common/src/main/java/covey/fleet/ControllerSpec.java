package covey.fleet;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code controller} section, or the {@code rule} section. A laptop's fleet file names a source file. The robots' copy has its checksum and its classes instead,
 * so that a board needs no compiler, and one signed file brings both.
 *
 * @param source the file's name
 * @param text the source itself; absent in the robots' copy
 * @param classes in Base64, by their names, with the controller's first; empty until it is compiled
 */
public record ControllerSpec(
        String source,
        Map<String, Double> parameters,
        String sha256,
        @Nullable String text,
        Map<String, String> classes) {
    public static final int MOST_SOURCE_CHARACTERS = 64 << 10;

    /** In Base64 that is what one value of a fleet file may hold. */
    public static final int MOST_CLASS_BYTES = 72 << 10;

    public ControllerSpec withClasses(Map<String, String> compiled) {
        return new ControllerSpec(source, parameters, sha256, text, compiled);
    }
}
