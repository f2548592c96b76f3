package covey.testing;

import java.nio.file.Path;

/** Fleets and motion-capture takes on which Covey once went wrong. */
public final class Trouble {
    private static final Path FOLDER = Needs.ROOT.resolve("groundstation/src/test/resources/trouble");

    private Trouble() {}

    public static Path fleet(String name) {
        return FOLDER.resolve(name + ".yaml");
    }

    public static Path file(String name) {
        return FOLDER.resolve(name);
    }

    public static Path take(String file) {
        return FOLDER.resolve("takes").resolve(file);
    }
}
