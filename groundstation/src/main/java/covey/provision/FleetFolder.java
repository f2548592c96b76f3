package covey.provision;

import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.file.FleetFile;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.message.Json;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fleet file with the credentials that close the fleet to everyone else. */
public record FleetFolder(Fleet fleet, Authority authority) {

    private static final double SPACING_METRES = 0.5;

    /** The fleet file in a folder, or the file itself. */
    public static Path fleetFile(Path folderOrFile) {
        return Files.isDirectory(folderOrFile) ? folderOrFile.resolve("fleet.yaml") : folderOrFile;
    }

    /** The fleet of a folder or a file, with or without credentials. */
    public static Fleet readFleet(Path folderOrFile) {
        return FleetFile.read(fleetFile(folderOrFile));
    }

    public static FleetFolder open(Path path) {
        Authority authority = Authority.beside(fleetFile(path));
        if (authority == null) {
            throw new BadInputException(
                    path + " is not a fleet folder: it has no credentials. Make one with 'covey init'.");
        }
        return new FleetFolder(readFleet(path), authority);
    }

    /** A fleet file that is already there is kept, and gets its credentials. */
    public static FleetFolder create(Path folder, @Nullable Integer robots, @Nullable String name) {
        Path file = folder.resolve("fleet.yaml");
        if (Files.exists(folder.resolve("credentials/version"))) {
            throw new BadInputException(
                    folder
                            + " is already a fleet folder, and new credentials would shut its boards out. To add a robot, list it in fleet.yaml and flash it.");
        }
        if (Files.exists(file) == (robots != null)) {
            throw new BadInputException(
                    robots == null
                            ? "Say how many robots there are, with --robots."
                            : file + " already exists. Leave out --robots to keep it, or name another folder.");
        }
        String text = robots == null ? null : starter(name == null ? nameOf(folder) : name, robots);
        Fleet fleet = text == null ? FleetFile.read(file) : FleetFile.parse("the new fleet", text, folder);
        try {
            Authority authority = Authority.create(folder.resolve("credentials"));
            fleet.ids().forEach(authority::robot);
            if (text != null) {
                SafeFiles.save(file, text);
            }
            SafeFiles.save(folder.resolve("fleet.schema.json"), FleetSchema.text());
            for (String resource : List.of("mosquitto.conf", "mosquitto.acl")) {
                SafeFiles.save(
                        folder.resolve(resource),
                        TextFile.resource(FleetFolder.class, resource)
                                .replace("$USER", System.getProperty("user.name")));
            }
            SafeFiles.save(folder.resolve("credentials/.gitignore"), "*\n");
            return new FleetFolder(fleet, authority);
        } catch (IOException e) {
            throw SafeFiles.unwritable(folder);
        }
    }

    private static String nameOf(Path folder) {
        String name = String.valueOf(folder.toAbsolutePath().normalize().getFileName())
                .replaceAll("[^A-Za-z0-9_-]+", "-")
                .replaceAll("^[-_]+|-+$", "");
        return name.isEmpty() ? "fleet" : name.substring(0, Math.min(40, name.length()));
    }

    private static String starter(String name, int robots) {
        int columns = (int) Math.ceil(Math.sqrt(robots));

        double reach = Math.ceil(SPACING_METRES * (columns - 1) + 2) / 2;
        return TextFile.resource(FleetFolder.class, "fleet.yaml")
                        .replace("$NAME", Json.write(name))
                        .replace("$REACH", String.valueOf(reach))
                        .replace("$SHAPE", robots <= 12 ? "circle" : "grid")
                + "  - {id: r1, tag: 1, start: [0, 0], heading_deg: 0}\n"
                + (robots > 1 ? "  - {id: r2, tag: 2, start: [1, 0], heading_deg: 0}\n" : "")
                + IntStream.rangeClosed(3, robots)
                        .mapToObj("  - {id: r%d, tag: %1$d}\n"::formatted)
                        .collect(Collectors.joining());
    }

    public RobotSpec robot(String id) {
        return fleet.robot(id)
                .orElseThrow(() -> new BadInputException("There is no robot '" + id + "' in " + fleet.name()
                        + ". Add it to the fleet file, or name one of those there: "
                        + fleet.ids().stream().limit(24).collect(Collectors.joining(", ")) + "."));
    }
}
