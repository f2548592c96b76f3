package covey.firmware;

import covey.fleet.Fleet;
import covey.fleet.FleetFile;
import covey.fleet.RobotSpec;
import covey.input.BadInputException;
import covey.input.Section;
import covey.input.TextFile;
import covey.input.Value;
import covey.link.BrokerAddress;
import java.nio.file.Path;

/**
 * The file that tells one firmware process who it is.
 *
 * @param stateFolder the only place where it writes
 */
record RobotFile(Fleet fleet, RobotSpec robot, BrokerAddress broker, Path stateFolder) {
    private enum DeviceKind {
        SIMULATED
    }

    static RobotFile read(Path path) {
        Section file = Value.parse(path.toString(), TextFile.read(path))
                .section("id", "version", "fleet", "broker", "devices", "state");
        file.requireVersion(1);
        Fleet fleet = FleetFile.read(path.resolveSibling(file.required("fleet").text()));
        String id = file.required("id").oneOf(fleet.ids());
        // There is no default: a robot must never drive on made-up readings because a key was forgotten.
        file.required("devices").choice(DeviceKind.class);
        return new RobotFile(
                fleet,
                fleet.robot(id).orElseThrow(),
                broker(file.required("broker")),
                path.resolveSibling(file.optional("state").map(Value::text).orElse("state-" + id)));
    }

    private static BrokerAddress broker(Value given) {
        try {
            return BrokerAddress.parse(given.text());
        } catch (BadInputException e) {
            throw given.wrong(String.valueOf(e.getMessage()));
        }
    }
}
