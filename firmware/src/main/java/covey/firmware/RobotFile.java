package covey.firmware;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.file.FleetFile;
import covey.input.BadInputException;
import covey.input.Section;
import covey.input.TextFile;
import covey.input.Value;
import covey.input.ValueType;
import covey.link.BrokerAddress;
import covey.link.BrokerLocator;
import covey.link.Credentials;
import covey.link.Mdns;
import covey.message.Manifest;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The file that tells one firmware process who it is.
 *
 * @param credentials the folder that holds them
 * @param stateFolder the only place where it writes
 * @param world for simulated devices: the fleet with the {@code world} section, which the robots' copy lacks
 */
record RobotFile(
        Path fleetFile,
        Fleet fleet,
        RobotSpec robot,
        boolean simulated,
        @Nullable BrokerAddress broker,
        @Nullable Path credentials,
        Path stateFolder,
        long logBytes,
        Fleet world) {
    private enum DeviceKind {
        REAL,
        SIMULATED
    }

    /** An update brings a fleet file of its own. */
    static RobotFile read(Path path, @Nullable Path update) {
        Section file = Value.parse(path.toString(), TextFile.read(path))
                .section("id", "version", "fleet", "broker", "credentials", "devices", "state", "log_mb", "world");
        file.requireVersion(1);
        Path fleetFile =
                update == null ? path.resolveSibling(file.get("fleet").text()) : update.resolve(Manifest.FLEET_FILE);
        Fleet fleet = FleetFile.read(fleetFile);
        String id = file.get("id").oneOf(fleet.ids());
        // There is no default: a robot must never drive on made-up readings because a key was forgotten.
        boolean simulated = file.optional("devices")
                        .orElseThrow(() ->
                                file.wrong("'devices' is missing. Write 'devices: real' or 'devices: simulated'."))
                        .choice(DeviceKind.class)
                == DeviceKind.SIMULATED;
        if (!simulated && !fleet.rules().hasWheels()) {
            throw file.get("devices").wrong("real robots have wheels. Write 'model: romi' in " + fleetFile + ".");
        }
        return new RobotFile(
                fleetFile,
                fleet,
                fleet.robot(id).orElseThrow(),
                simulated,
                file.has("credentials") && !file.has("broker") ? null : broker(file.get("broker")),
                file.optional("credentials")
                        .map(folder -> path.resolveSibling(folder.text()))
                        .orElse(null),
                path.resolveSibling(file.optional("state").map(Value::text).orElse("state-" + id)),
                (long) (file.optional("log_mb")
                                .map(value ->
                                        value.as(ValueType.between(0, 1e6)).number())
                                .orElse(512.0)
                        * (1 << 20)),
                file.optional("world")
                        .map(name -> path.resolveSibling(name.text()))
                        .map(world -> FleetFile.read(fleetFile, Map.of("world", TextFile.read(world))))
                        .orElse(fleet));
    }

    private static BrokerAddress broker(Value given) {
        try {
            return BrokerAddress.parse(given.text());
        } catch (BadInputException e) {
            throw given.wrong(String.valueOf(e.getMessage()));
        }
    }

    Path logFolder() {
        return stateFolder.resolve("logs");
    }

    /** Only a robot with credentials looks for its station, since only it can tell the station from anything else that answers. */
    BrokerLocator locator() {
        Credentials own = credentials == null ? null : Credentials.read(credentials, "robot");
        if (broker != null && (!broker.secure() || own == null || broker.host().matches("localhost|127\\.[\\d.]+"))) {
            return BrokerLocator.of(broker, own);
        }
        Mdns mdns = new Mdns(fleet.name());
        return new BrokerLocator(
                () -> Stream.concat(Stream.ofNullable(broker), mdns.search().stream())
                        .toList(),
                requireNonNull(own).sockets());
    }
}
