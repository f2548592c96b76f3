package covey.replay;

import covey.input.BadInputException;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** A recording's files, found in any letter case. */
final class RecordingFolder {
    static final String REMEDY =
            "Name a ROS 2 bag, a folder with fleet.yaml, odometry.csv and sightings.csv or scans.csv, or one of the MR.CLAM data set.";

    private final Path folder;
    private final Map<String, Path> files = new HashMap<>();

    RecordingFolder(Path folder) {
        this.folder = folder;
        try {
            if (!Files.isDirectory(folder)) {
                throw new NotDirectoryException(folder.toString());
            }
            SafeFiles.list(folder)
                    .forEach(path ->
                            files.putIfAbsent(lowerCase(path.getFileName().toString()), path));
        } catch (IOException e) {
            throw new BadInputException(folder + " is not a folder that can be read. " + REMEDY);
        }
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    String name() {
        return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    }

    /** In lower case. */
    Set<String> fileNames() {
        return files.keySet();
    }

    boolean has(String name) {
        return files.containsKey(lowerCase(name));
    }

    /** Where it would be, if it is not there. */
    Path file(String name) {
        return files.getOrDefault(lowerCase(name), folder.resolve(name));
    }
}
