package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.RobotSpec;
import covey.link.BrokerAddress;
import covey.provision.BootPartition;
import covey.provision.DiskImage;
import covey.provision.FleetFolder;
import covey.provision.SiteSettings;
import covey.provision.WifiProfile;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "flash",
        description = "Prepare stock Raspberry Pi OS Lite, Bookworm or Trixie, as one robot of a fleet.")
final class FlashCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FOLDER", description = "The fleet folder.")
    private Path folder = Path.of("");

    @Option(names = "--robot", paramLabel = "ID", required = true, description = "Which robot this board is.")
    private String id = "";

    @Option(names = "--boot", paramLabel = "DIR", description = "The card's boot partition, mounted.")
    private @Nullable Path boot;

    @Option(
            names = "--image",
            paramLabel = "FILE",
            description = "A .img or .img.xz file, which is copied and not changed. Needs mtools.")
    private @Nullable Path image;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The image's copy. Default: beside it, with the robot's id added.")
    private @Nullable Path out;

    @Mixin
    private WifiOptions network = new WifiOptions();

    @Option(names = "--country", paramLabel = "XX", description = "Where the Wi-Fi is used, like GB.")
    private @Nullable String country;

    @Option(
            names = "--station",
            paramLabel = "HOST[:PORT]",
            description = "The broker's name or address. Default: found by mDNS.")
    private @Nullable String station;

    @Option(
            names = "--java",
            paramLabel = "PATH",
            description = "For a site with no internet: an aarch64 runtime's .tar.gz, or a folder of .deb files.")
    private @Nullable Path java;

    @Option(names = "--dry-run", description = "List the changes, and make none.")
    private boolean dryRun;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require((boot == null) != (image == null), "Give either --boot DIR or --image FILE.");
        require(out == null || image != null, "--out names an image's copy. Leave it out with --boot.");
        FleetFolder fleet = FleetFolder.open(folder);
        RobotSpec robot = fleet.robot(id);
        WifiProfile wifi = network.profile();
        SiteSettings site = new SiteSettings(
                wifi == null ? null : wifi.ssid(),
                wifi == null ? null : wifi.password(),
                country == null ? null : country.toUpperCase(Locale.ROOT),
                brokerOf(station),
                java,
                wifi);
        Path target = boot != null
                ? boot
                : requireNonNullElse(
                        out, Path.of(String.valueOf(image).replaceFirst("(\\.img)?(\\.xz)?$", "-" + id + ".img")));
        try (DiskImage copy = image == null ? null : new DiskImage(image, target)) {
            BootPartition card = copy == null
                    ? new BootPartition(target, target.toString(), fleet, robot, site, dryRun)
                    : BootPartition.inImage(copy.unpack(), String.valueOf(image), fleet, robot, site, dryRun);
            List<String> warnings = card.warnings();
            warnings.forEach(warning -> terminal.err().println("Warning: " + warning));
            if (!dryRun) {
                card.write();
                if (copy != null) {
                    copy.pack(card.changes());
                }
            }
            terminal.result(
                    Map.of(
                            "robot",
                            id,
                            "out",
                            target.toAbsolutePath().toString(),
                            "dry_run",
                            dryRun,
                            "changes",
                            card.changes(),
                            "warnings",
                            warnings),
                    () -> describe(card, target));
        } catch (IOException e) {
            throw SafeFiles.unwritable(target);
        }
        return 0;
    }

    static @Nullable BrokerAddress brokerOf(@Nullable String station) {
        return station == null ? null : BrokerAddress.parse(station.contains("://") ? station : "ssl://" + station);
    }

    private String describe(BootPartition card, Path target) {
        return card.changes().stream()
                        .map(change -> change.action().name().toLowerCase(Locale.ROOT) + "  " + change.file() + "\n")
                        .collect(Collectors.joining())
                + (dryRun
                        ? "This was a dry run: nothing was written."
                        : target + " is ready for " + id + (image == null ? ". Eject the card" : ". Write it to a card")
                                + " and boot the robot. The first boot takes a few minutes"
                                + (java == null ? ", and fetches Java from the internet." : "."));
    }
}
