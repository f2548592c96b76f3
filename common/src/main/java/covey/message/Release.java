package covey.message;

import covey.input.TextFile;
import java.net.URI;
import java.nio.file.Path;

/** The version of this build. */
public final class Release {
    public static final String VERSION =
            TextFile.resource(Release.class, "version.txt").strip();

    private Release() {}

    /** The jar, or the folder of classes, that a class was loaded from. */
    public static Path locationOf(Class<?> type) {
        return Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString()));
    }
}
