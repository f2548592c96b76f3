package covey.provision;

import covey.fleet.file.RobotsCopy;
import covey.input.Value;
import covey.input.YamlEditor;
import covey.link.BrokerAddress;
import covey.link.Credentials;
import covey.message.Manifest;
import covey.message.Orders;
import covey.station.RefusedException;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder that stands for one robot's card, and a firmware process on simulated devices that is restarted as a board's would be. */
public final class RehearsalBoard implements AutoCloseable {
    private final Path folder;
    private @Nullable Process process;

    /** Flashes the folder afresh. */
    public RehearsalBoard(FleetFolder fleet, String id, Path folder, BrokerAddress broker) throws IOException {
        this.folder = folder;
        if (Files.exists(folder.resolve("robot.yaml"))) {
            SafeFiles.delete(folder);
        }
        Secrets.keepPrivate(Files.createDirectories(folder));
        fleet.authority().robot(id);
        for (String name : List.of(
                Credentials.AUTHORITY, Credentials.SIGNING_KEY, "robots/" + id + ".crt", "robots/" + id + ".key")) {
            Files.copy(
                    fleet.authority().file(name),
                    folder.resolve(name.replace("robots/" + id, "robot")),
                    StandardCopyOption.COPY_ATTRIBUTES);
        }
        SafeFiles.save(
                folder.resolve("fleet.yaml"), RobotsCopy.of(fleet.fleet()).text());
        Value world = Value.parse(id, fleet.fleet().text()).find("world");
        SafeFiles.save(folder.resolve("world.yaml"), world == null ? "" : new YamlEditor(world).text());
        SafeFiles.save(
                folder.resolve("robot.yaml"),
                "{id: '%s', fleet: fleet.yaml, credentials: ., state: state, devices: simulated, world: world.yaml, broker: '%s'}\n"
                        .formatted(id, broker));
    }

    /** Starts the firmware if it is not running and has not been shut down. Throws if it has refused its files. */
    public void keepRunning() throws IOException {
        if (process != null && (process.isAlive() || process.exitValue() == Orders.POWER_OFF_STATUS)) {
            return;
        }
        Path updates = folder.resolve("state/updates");
        if (process != null && process.exitValue() == 2 && !Files.exists(updates.resolve("tried"))) {
            throw new RefusedException("The firmware in " + folder + " does not start. Its output is in "
                    + folder.resolve("output.txt") + ".");
        }
        // As the package's launcher does: an update is tried once, and is kept only if it confirms itself.
        Files.deleteIfExists(updates.resolve("tried"));
        if (Files.exists(updates.resolve("trial"))) {
            SafeFiles.rename(updates.resolve("trial"), updates.resolve("tried"));
        }
        Path chosen = updates.resolve(Files.exists(updates.resolve("tried")) ? "tried" : "current");
        Path slot =
                Files.exists(chosen) ? updates.resolve(Files.readString(chosen).split(" ")[1]) : null;
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xmx192m",
                "-jar",
                (slot == null ? BundledFirmware.jar() : slot.resolve(Manifest.FIRMWARE)).toString(),
                folder.resolve("robot.yaml").toString()));
        Stream.ofNullable(slot).forEach(update -> command.add(update.toString()));
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("output.txt").toFile()))
                .start();
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroy();
        }
    }
}
