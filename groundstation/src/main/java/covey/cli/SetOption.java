package covey.cli;

import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.input.Settings;
import covey.provision.FleetFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The option that changes a fleet file for one command. */
final class SetOption {
    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "As if the fleet file said so, like gains.alpha=0.1. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    Map<String, String> values() {
        return Settings.of(assignments);
    }

    /** With its controller and its rule compiled. */
    Fleet read(Path folderOrFile) {
        return ControllerCompiler.compiled(FleetFile.read(FleetFolder.fleetFile(folderOrFile), values()));
    }
}
