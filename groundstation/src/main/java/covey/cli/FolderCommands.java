package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNullElse;

import covey.export.OutputKind;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.provision.FleetFolder;
import covey.provision.TagSheets;
import covey.storage.SafeFiles;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that make and change a fleet folder. */
final class FolderCommands {
    private FolderCommands() {}

    @Command(name = "init", description = "Make a fleet folder: the fleet file, credentials and a signing key.")
    static final class Init implements Callable<Integer> {
        @Parameters(
                paramLabel = "FOLDER",
                description = "Where to make it. A fleet.yaml that is already there is kept.")
        private Path folder = Path.of("");

        @Option(names = "--robots", paramLabel = "N", description = "How many, named r1 to rN.")
        private @Nullable Integer robots;

        @Option(names = "--name", paramLabel = "NAME", description = "The fleet's name. Default: the folder's.")
        private @Nullable String name;

        @Mixin
        private Terminal terminal = new Terminal();

        @Override
        public Integer call() {
            require(
                    robots == null || (robots > 0 && robots <= Fleet.MOST_ROBOTS),
                    "--robots must be from 1 to " + Fleet.MOST_ROBOTS + ".");
            Fleet fleet = FleetFolder.create(folder, robots, name).fleet();
            terminal.result(
                    Map.of(
                            "fleet_file",
                            folder.resolve("fleet.yaml").toAbsolutePath().toString(),
                            "robots",
                            fleet.ids()),
                    () -> """
                    Made the fleet %s in %s. Keep its credentials folder safe: it holds the keys to every robot. Next:
                      covey sim %2$s
                      covey rehearse %2$s
                      %s
                      covey station %2$s --broker-listen 0.0.0.0""".formatted(
                                    fleet.name(),
                                    folder,
                                    (fleet.robots().get(0).hardware().base() instanceof HardwareConfig.Ros2
                                                    ? "covey package %s --robot %s"
                                                    : "covey tags %s\n  covey flash %1$s --robot %s --boot /path/to/bootfs --wifi NAME --country GB   # asks for the password")
                                            .formatted(folder, fleet.ids().get(0))));
            return 0;
        }
    }

    @Command(name = "revoke", description = "Shut a lost board out, and issue new credentials for its replacement.")
    static final class Revoke implements Callable<Integer> {
        @Parameters(paramLabel = "FOLDER", description = "The fleet folder.")
        private Path folder = Path.of("");

        @Option(names = "--robot", paramLabel = "ID", required = true, description = "The robot that was lost.")
        private String id = "";

        @Mixin
        private Terminal terminal = new Terminal();

        @Override
        public Integer call() {
            FleetFolder.open(folder).authority().revoke(id);
            terminal.result(
                    Map.of("revoked", id),
                    () -> "The board that was " + id
                            + " is shut out: at once by Covey's broker, and by Mosquitto when it is restarted. Flash a card to replace it.");
            return 0;
        }
    }

    @Command(
            name = "tags",
            description =
                    "Write the fleet's AprilTags, a calibration chessboard and the mast's template as a PDF, at true size.")
    static final class Tags implements Callable<Integer> {
        @Parameters(paramLabel = "FILE", description = "The fleet file, or its folder.")
        private Path file = Path.of("");

        @Option(
                names = "--out",
                paramLabel = "PATH",
                description = "Where to write. Default: tags.pdf beside the fleet file.")
        private @Nullable Path out;

        @Mixin
        private Terminal terminal = new Terminal();

        @Override
        public Integer call() {
            TagSheets sheets = new TagSheets(FleetFolder.readFleet(file));
            Path target = SafeFiles.save(
                    OutputKind.TAG_SHEETS.requireReplaceable(
                            requireNonNullElse(out, FleetFolder.fleetFile(file).resolveSibling("tags.pdf"))),
                    sheets.pdf());
            terminal.result(
                    Map.of("out", target.toAbsolutePath().toString(), "pages", sheets.pageCount()),
                    () -> "Wrote " + target + ", " + sheets.pageCount()
                            + " pages. Print it at 100%, and measure a tag.");
            return 0;
        }
    }
}
