package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.input.BadInputException;
import covey.message.Manifest;
import covey.message.Release;
import java.nio.file.Files;
import java.nio.file.Path;

/** The firmware that was built with this station, in the folder {@code firmware} beside its jar. */
public final class BundledFirmware {
    private BundledFirmware() {}

    public static Path jar() {
        return file(Manifest.FIRMWARE);
    }

    static Path deb() {
        return file("covey-firmware.deb");
    }

    /** With LF at the ends of its lines, on whatever system it was checked out or typed. */
    static byte[] forLinux(String text) {
        return text.replace("\r\n", "\n").getBytes(UTF_8);
    }

    private static Path file(String name) {
        Path file = Release.locationOf(BundledFirmware.class)
                .resolveSibling("firmware")
                .resolve(name);
        if (!Files.exists(file)) {
            throw new BadInputException(file + " is missing. Unpack the whole archive, or build with 'mvn package'.");
        }
        return file;
    }
}
