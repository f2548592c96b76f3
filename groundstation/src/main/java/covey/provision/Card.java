package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.RobotSpec;
import covey.fleet.RobotsCopy;
import covey.input.BadInputException;
import covey.input.SafeFiles;
import covey.input.TextFile;
import covey.link.Credentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one robot's boot partition is to hold, and how that differs from what it does. */
public final class Card {
    private static final String OURS = "covey/";

    public enum Verb {
        CREATE,
        CHANGE,
        REMOVE
    }

    public record Change(Verb action, String file) {}

    private final Path boot;

    /** In the order of writing: the files that set the first boot going come last. */
    private final Map<String, byte[]> wanted = new LinkedHashMap<>();

    private final List<Change> changes = new ArrayList<>();

    /** A rehearsal issues no credentials. */
    public Card(Path boot, String source, FleetFolder folder, RobotSpec robot, Site site, boolean rehearsal)
            throws IOException {
        this.boot = boot;
        if (!Files.isRegularFile(boot.resolve("config.txt")) || !Files.isRegularFile(boot.resolve("cmdline.txt"))) {
            throw new BadInputException(
                    source
                            + " is not a Raspberry Pi boot partition: it has no config.txt and cmdline.txt. Write Raspberry Pi OS Lite to the card, and name the folder where 'bootfs' is mounted.");
        }
        if (!folder.fleet().rules().hasWheels()) {
            throw new BadInputException("Real robots have wheels. Write 'model: romi' in the fleet file.");
        }
        addSoftware(site);
        addIdentity(folder, robot, site, rehearsal);
        addSettings(source, robot, site);
        findChanges();
    }

    private void addSoftware(Site site) throws IOException {
        put(OURS + "setup.sh", TextFile.resource(Card.class, "setup.sh"));
        put(OURS + "software/covey-setup.service", TextFile.resource(Card.class, "covey-setup.service"));
        wanted.put(OURS + "software/covey-firmware.deb", Files.readAllBytes(Shipped.deb()));
        Path java = site.java();
        if (java == null) {
            return;
        }
        List<Path> packages = SafeFiles.list(java).stream()
                .filter(file -> file.toString().endsWith(".deb"))
                .toList();
        if (packages.isEmpty() && !(Files.isRegularFile(java) && java.toString().matches(".*\\.(tar\\.gz|tgz)"))) {
            throw new BadInputException(java
                    + " holds no Java. Name the .tar.gz of a runtime for Linux on aarch64, or a folder of .deb files.");
        }
        for (Path file : packages.isEmpty() ? List.of(java) : packages) {
            wanted.put(
                    OURS + "software/java/"
                            + (packages.isEmpty()
                                    ? "runtime.tar.gz"
                                    : file.getFileName().toString().replaceAll("[^\\w.+-]", "_")),
                    Files.readAllBytes(file));
        }
    }

    private void addIdentity(FleetFolder folder, RobotSpec robot, Site site, boolean rehearsal) throws IOException {
        String identity = OURS + "identity/";
        Authority authority = folder.authority();
        if (!rehearsal) {
            authority.robot(robot.id());
        }
        for (String name : List.of(Credentials.AUTHORITY, Credentials.SIGNING_KEY)) {
            wanted.put(identity + name, Files.readAllBytes(authority.file(name)));
        }
        for (String ending : List.of(".crt", ".key")) {
            put(
                    identity + "robot" + ending,
                    authority.hasIssued(robot.id())
                            ? TextFile.read(authority.file("robots/" + robot.id() + ending))
                            : "");
        }
        put(identity + "fleet.yaml", RobotsCopy.of(folder.fleet()).text());
        put(
                identity + "robot.yaml",
                "version: 1\nid: '" + robot.id()
                        + "'\nfleet: fleet.yaml\ncredentials: .\ndevices: real\nstate: /var/lib/covey\n"
                        + (site.broker() == null ? "" : "broker: " + site.broker() + "\n"));
        String host = (folder.fleet().name() + "-" + robot.id())
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-");
        put(
                identity + "hostname",
                host.substring(Math.max(0, host.length() - 63)).replaceAll("^-|-$", "") + "\n");
        if (site.ssid() != null) {
            put(identity + "wifi.nmconnection", site.keyFile(site.ssid()));
        } else if (Files.exists(boot.resolve(identity + "wifi.nmconnection"))) {
            put(identity + "wifi.nmconnection", TextFile.read(boot.resolve(identity + "wifi.nmconnection")));
        }
    }

    private void addSettings(String source, RobotSpec robot, Site site) {
        String userData = read("user-data");
        if (userData == null) {
            put("firstrun.sh", BootSettings.firstrunSh(read("firstrun.sh")));
        } else {
            put("user-data", BootSettings.userData(source + "/user-data", userData));
            put("meta-data", BootSettings.metaData(requireNonNullElse(read("meta-data"), "")));
        }
        put("config.txt", BootSettings.configTxt(requireNonNull(read("config.txt")), robot.kit()));
        String cmdline = BootSettings.cmdlineTxt(requireNonNull(read("cmdline.txt")), site.country(), userData != null);
        if (site.ssid() != null && !cmdline.contains("ieee80211_regdom=")) {
            throw new BadInputException(
                    "A Pi keeps its Wi-Fi off until it knows the country. Add --country, like --country GB.");
        }
        put("cmdline.txt", cmdline);
    }

    private void findChanges() throws IOException {
        if (Files.isDirectory(boot.resolve(OURS))) {
            try (Stream<Path> old = Files.walk(boot.resolve(OURS))) {
                old.filter(Files::isRegularFile)
                        .map(file -> boot.relativize(file).toString().replace('\\', '/'))
                        .filter(name -> !wanted.containsKey(name))
                        .sorted()
                        .forEach(name -> changes.add(new Change(Verb.REMOVE, name)));
            }
        }
        for (Map.Entry<String, byte[]> file : wanted.entrySet()) {
            Path path = boot.resolve(file.getKey());
            if (!Files.exists(path) || !Arrays.equals(Files.readAllBytes(path), file.getValue())) {
                changes.add(new Change(Files.exists(path) ? Verb.CHANGE : Verb.CREATE, file.getKey()));
            }
        }
    }

    private @Nullable String read(String name) {
        return Files.exists(boot.resolve(name)) ? TextFile.read(boot.resolve(name)) : null;
    }

    private void put(String name, String text) {
        wanted.put(name, text.getBytes(UTF_8));
    }

    public List<Change> changes() {
        return List.copyOf(changes);
    }

    /** Whether the board will have a network to join, from Covey or from the user's own settings. */
    public boolean hasWifi() {
        return wanted.containsKey(OURS + "identity/wifi.nmconnection")
                || Stream.of("firstrun.sh", "custom.toml", "network-config")
                        .anyMatch(name -> Pattern.compile("(?m)^[^#]*(set_wlan|\\[wlan]|wifis:)")
                                .matcher(requireNonNullElse(read(name), ""))
                                .find());
    }

    public void write() throws IOException {
        for (Change change : changes) {
            if (change.action == Verb.REMOVE) {
                Files.delete(boot.resolve(change.file));
            } else {
                SafeFiles.replace(boot.resolve(change.file), requireNonNull(wanted.get(change.file)));
            }
        }
    }
}
