package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.link.BrokerAddress;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What installs one robot on a machine that already runs Ubuntu or Debian: the package, its identity and a script. */
public final class InstallFolder {
    private InstallFolder() {}

    public static void write(Path target, FleetFolder folder, RobotSpec robot, @Nullable BrokerAddress broker)
            throws IOException {
        if (Files.isDirectory(target)
                && !SafeFiles.list(target).isEmpty()
                && !Files.exists(target.resolve("covey-firmware.deb"))) {
            throw new BadInputException(target + " holds other files. Name an empty folder with --out.");
        }
        Map<String, String> identity = Identity.of(folder, robot, broker, false);
        byte[] firmware = Files.readAllBytes(BundledFirmware.deb());
        Files.createDirectories(target);
        // It holds the robot's key.
        Secrets.keepPrivate(target);
        SafeFiles.replace(target.resolve("covey-firmware.deb"), firmware);
        for (Map.Entry<String, String> file : identity.entrySet()) {
            Secrets.save(
                    target.resolve("identity/" + file.getKey()),
                    new String(BundledFirmware.forLinux(file.getValue()), UTF_8));
        }
        SafeFiles.save(target.resolve(".gitignore"), "*\n");
        SafeFiles.replace(
                target.resolve("install.sh"),
                BundledFirmware.forLinux(TextFile.resource(InstallFolder.class, "install.sh")
                        .replace(
                                "uses_ros=no",
                                "uses_ros="
                                        + (robot.hardware().base() instanceof HardwareConfig.Ros2 ? "yes" : "no"))));
    }
}
