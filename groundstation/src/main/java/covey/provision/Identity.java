package covey.provision;

import covey.compiler.ControllerCompiler;
import covey.fleet.RobotSpec;
import covey.fleet.file.RobotsCopy;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.link.BrokerAddress;
import covey.link.Credentials;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that make a machine one robot of a fleet, as they go into {@code /etc/covey}. */
final class Identity {
    private Identity() {}

    /** A rehearsal issues no credentials. */
    static Map<String, String> of(
            FleetFolder folder, RobotSpec robot, @Nullable BrokerAddress broker, boolean rehearsal) {
        if (!folder.fleet().rules().hasWheels()) {
            throw new BadInputException("Real robots have wheels. Write 'model: romi' in the fleet file.");
        }
        Authority authority = folder.authority();
        if (!rehearsal) {
            authority.robot(robot.id());
        }
        Map<String, String> files = new LinkedHashMap<>();
        for (String name : List.of(Credentials.AUTHORITY, Credentials.SIGNING_KEY)) {
            files.put(name, TextFile.read(authority.file(name)));
        }
        for (String ending : List.of(".crt", ".key")) {
            files.put(
                    "robot" + ending,
                    authority.hasIssued(robot.id())
                            ? TextFile.read(authority.file("robots/" + robot.id() + ending))
                            : "");
        }
        files.put(
                "fleet.yaml",
                RobotsCopy.of(ControllerCompiler.compiled(folder.fleet())).text());
        files.put(
                "robot.yaml",
                "version: 1\nid: '" + robot.id()
                        + "'\nfleet: fleet.yaml\ncredentials: .\ndevices: real\nstate: /var/lib/covey\n"
                        + (broker == null ? "" : "broker: " + broker + "\n"));
        return files;
    }
}
