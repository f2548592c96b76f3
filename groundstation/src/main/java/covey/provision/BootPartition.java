package covey.provision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.link.Pem;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one robot's boot partition is to hold, and how that differs from what it does. */
public final class BootPartition {
    private static final String OURS = "covey/";
    private static final String FAILURE_FILE = "covey-setup-failed.txt";
    private static final String TIME_FILE = OURS + "software/flashed-unix-seconds";
    private static final long TIME_KEPT_SECONDS = 3600;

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

    private final List<String> warnings = new ArrayList<>();

    /** A rehearsal issues no credentials. */
    public BootPartition(
            Path boot, String source, FleetFolder folder, RobotSpec robot, SiteSettings site, boolean rehearsal)
            throws IOException {
        this(boot, source, folder, robot, site, rehearsal, false);
    }

    /** The same in an image, which has yet to go through Raspberry Pi Imager. */
    public static BootPartition inImage(
            Path boot, String source, FleetFolder folder, RobotSpec robot, SiteSettings site, boolean rehearsal)
            throws IOException {
        return new BootPartition(boot, source, folder, robot, site, rehearsal, true);
    }

    private BootPartition(
            Path boot,
            String source,
            FleetFolder folder,
            RobotSpec robot,
            SiteSettings site,
            boolean rehearsal,
            boolean inImage)
            throws IOException {
        this.boot = boot;
        if (!Files.isRegularFile(boot.resolve("config.txt")) || !Files.isRegularFile(boot.resolve("cmdline.txt"))) {
            throw new BadInputException(
                    source
                            + " is not a Raspberry Pi boot partition: it has no config.txt and cmdline.txt. Write Raspberry Pi OS Lite to the card, and name the folder where 'bootfs' is mounted.");
        }
        if (robot.hardware().base() instanceof HardwareConfig.Ros2) {
            throw new BadInputException(
                    robot.id() + " has a ROS 2 base, whose card holds its ROS. Use 'covey package' for it.");
        }
        addSoftware(site);
        addIdentity(folder, robot, site, rehearsal);
        if (inImage) {
            addSpareHook();
        }
        addSettings(source, robot, site, hostName(folder, robot));
        findChanges();
        findOmissions();
    }

    private void addSoftware(SiteSettings site) throws IOException {
        put(OURS + "setup.sh", TextFile.resource(BootPartition.class, "setup.sh"));
        put(OURS + "software/covey-setup.service", TextFile.resource(BootPartition.class, "covey-setup.service"));
        wanted.put(OURS + "software/covey-firmware.deb", Files.readAllBytes(BundledFirmware.deb()));
        put(TIME_FILE, flashedSeconds() + "\n");
        if (site.java() != null) {
            OfflineJava.read(site.java())
                    .forEach((name, content) -> wanted.put(OURS + "software/java/" + name, content));
        }
    }

    /** This computer's time, for a board that NTP does not reach. A recent one stays, so that a repeat changes nothing. */
    private long flashedSeconds() {
        long nowSeconds = Instant.now().getEpochSecond();
        String old = readOrEmpty(TIME_FILE).strip();
        long ageSeconds = old.matches("\\d{1,18}") ? nowSeconds - Long.parseLong(old) : -1;
        return ageSeconds >= 0 && ageSeconds < TIME_KEPT_SECONDS ? nowSeconds - ageSeconds : nowSeconds;
    }

    private static String hostName(FleetFolder folder, RobotSpec robot) {
        String host = (folder.fleet().name() + "-" + robot.id())
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-");
        return host.substring(Math.max(0, host.length() - 63)).replaceAll("^-|-$", "");
    }

    private void addIdentity(FleetFolder folder, RobotSpec robot, SiteSettings site, boolean rehearsal)
            throws IOException {
        String identity = OURS + "identity/";
        Identity.of(folder, robot, site.broker(), rehearsal).forEach((name, text) -> put(identity + name, text));
        put(identity + "hostname", hostName(folder, robot) + "\n");
        WifiProfile wifi = site.wifi();
        if (wifi == null) {
            Stream.of("wifi.nmconnection", WifiProfile.AUTHORITY_FILE)
                    .filter(name -> read(identity + name) != null)
                    .forEach(name -> put(identity + name, readOrEmpty(identity + name)));
            return;
        }
        put(identity + "wifi.nmconnection", wifi.keyFile());
        warnings.addAll(wifi.warnings());
        if (wifi.login() != null && wifi.login().authority() != null) {
            put(identity + WifiProfile.AUTHORITY_FILE, certificates(wifi.login().authority()));
        }
    }

    /** As PEM, whether the file is that or DER. */
    private static String certificates(Path file) {
        try (InputStream stream = Files.newInputStream(file)) {
            StringBuilder text = new StringBuilder();
            for (var certificate : CertificateFactory.getInstance("X.509").generateCertificates(stream)) {
                text.append(Pem.encode("CERTIFICATE", certificate.getEncoded()));
            }
            if (text.isEmpty()) {
                throw new IOException("empty");
            }
            return text.toString();
        } catch (IOException | GeneralSecurityException e) {
            throw new BadInputException(
                    file + " holds no certificate that can be read. Give --wifi-ca your network's, as PEM or DER.");
        }
    }

    /** Imager's customisation replaces firstrun.sh and user-data, but leaves these. */
    private void addSpareHook() {
        if (read("user-data") == null) {
            put("firmware/firstrun.sh", TextFile.resource(BootPartition.class, "spare-firstrun.sh"));
        } else if (readOrEmpty("vendor-data").isBlank()) {
            put("vendor-data", BootSettings.userData("vendor-data", ""));
        }
        warnings.add(
                "write this image with Raspberry Pi Imager's OS customisation off. It overwrites Covey's first-boot hook, which can leave the robot's key on the boot partition. If you do customise, run 'covey flash --boot' on the card afterwards.");
    }

    private void putWithUartFree(String name, String text, UnaryOperator<String> edit) {
        String edited = edit.apply(text);
        put(name, edited);
        if (!edited.equals(text)) {
            warnings.add("the serial option in " + name
                    + " would take the gyro's UART, so it becomes hardware only, with no serial console.");
        }
    }

    private void addSettings(String source, RobotSpec robot, SiteSettings site, String host) {
        String preseed = readOrEmpty(ImagerSettings.PRESEED);
        if (!ImagerSettings.preseedWithUartFree(preseed).equals(preseed)) {
            putWithUartFree(ImagerSettings.PRESEED, preseed, ImagerSettings::preseedWithUartFree);
        }
        String userData = read("user-data");
        if (userData == null) {
            put("firstrun.sh", BootSettings.firstrunSh(read("firstrun.sh")));
        } else {
            putWithUartFree(
                    "user-data",
                    BootSettings.userData(source + "/user-data", userData),
                    ImagerSettings::userDataWithUartFree);
            put("meta-data", BootSettings.withHostName(BootSettings.metaData(readOrEmpty("meta-data")), host));
        }
        put("config.txt", BootSettings.configTxt(requireNonNull(read("config.txt")), robot.hardware()));
        String cmdline = BootSettings.cmdlineTxt(requireNonNull(read("cmdline.txt")), site.country(), userData != null);
        if (site.ssid() != null && !cmdline.contains("ieee80211_regdom=")) {
            throw new BadInputException(
                    "A Pi keeps its Wi-Fi off until it knows the country. Add --country, like --country GB.");
        }
        put(
                "cmdline.txt",
                site.wifi() == null
                        ? cmdline
                        : BootSettings.withWpa3(cmdline, site.wifi().security() == WifiProfile.Security.WPA3));
    }

    private void findOmissions() {
        if (!hasWifi()) {
            warnings.add(
                    "this card names no Wi-Fi network. Unless the board already knows one, add --wifi and --country.");
        }
        if (!ImagerSettings.namesUser(this::readOrEmpty)) {
            warnings.add(
                    "this card creates no user. The robot will work, but unless the board already has a user there is no login. For one, set a user in Raspberry Pi Imager before 'covey flash --boot', or add a userconf.txt.");
        }
    }

    private void findChanges() throws IOException {
        if (Files.exists(boot.resolve(FAILURE_FILE))) {
            changes.add(new Change(Verb.REMOVE, FAILURE_FILE));
        }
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

    private String readOrEmpty(String name) {
        return requireNonNullElse(read(name), "");
    }

    private void put(String name, String text) {
        wanted.put(name, BundledFirmware.forLinux(text));
    }

    public List<Change> changes() {
        return List.copyOf(changes);
    }

    /** What the user should know before the first boot. Each reads on from "Warning: ". */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Whether the board will have a network to join, from Covey or from the user's own settings. */
    public boolean hasWifi() {
        return wanted.containsKey(OURS + "identity/wifi.nmconnection") || ImagerSettings.namesWifi(this::readOrEmpty);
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
