package covey.cli;

import static covey.input.BadInputException.require;

import covey.provision.WifiProfile;
import java.io.Console;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The network that a card joins. */
final class WifiOptions {
    @Option(
            names = "--wifi",
            paramLabel = "NAME",
            description = "The network to join. Default: what the card is already set to.")
    private @Nullable String ssid;

    @Option(
            names = "--wifi-password",
            paramLabel = "TEXT",
            description = "Default: COVEY_WIFI_PASSWORD, or else it is asked for.")
    private @Nullable String password;

    @Option(
            names = "--wifi-security",
            paramLabel = "KIND",
            description = "open, wpa2, wpa3 or enterprise. Default: wpa2, which also joins a network that offers both.")
    private WifiProfile.@Nullable Security security;

    @Option(names = "--wifi-hidden", description = "The network does not announce its name.")
    private boolean hidden;

    @Option(
            names = "--wifi-bssid",
            paramLabel = "MAC",
            description = "Keep to this access point, which ends the scans that stall the radio.")
    private @Nullable String accessPoint;

    @Option(names = "--wifi-user", paramLabel = "NAME", description = "The account, for WPA2-Enterprise.")
    private @Nullable String user;

    @Option(
            names = "--wifi-eap",
            paramLabel = "METHOD",
            description = "peap, with MSCHAPv2, or ttls, with PAP. Default: peap.")
    private WifiProfile.@Nullable Eap eap;

    @Option(
            names = "--wifi-anonymous",
            paramLabel = "NAME",
            description = "The outer identity, if the network asks for one.")
    private @Nullable String anonymous;

    @Option(names = "--wifi-domain", paramLabel = "DOMAIN", description = "What the network's certificate must be for.")
    private @Nullable String domain;

    @Option(
            names = "--wifi-ca",
            paramLabel = "FILE",
            description = "Who must have signed that certificate. Default: any that the system trusts.")
    private @Nullable Path authority;

    /** Null to leave the card's network as it is. */
    @Nullable
    WifiProfile profile() {
        require(
                user != null || (eap == null && anonymous == null && domain == null && authority == null),
                "--wifi-eap, --wifi-anonymous, --wifi-domain and --wifi-ca belong to --wifi-user. Add it.");
        if (ssid == null) {
            require(
                    security == null && !hidden && accessPoint == null && user == null,
                    "Name the network too, with --wifi.");
            return null;
        }
        require(
                user == null || domain != null || authority != null,
                "Without --wifi-domain or --wifi-ca, the board would give the password to any network called " + ssid
                        + ". Add the one that your network's instructions give.");
        String secret = security == WifiProfile.Security.OPEN ? password : secret(ssid);
        require(
                secret != null || security != null || user != null,
                "No password was given for " + ssid
                        + ". Set COVEY_WIFI_PASSWORD, or add --wifi-security open if the network has none.");
        WifiProfile.Security usual = user != null ? WifiProfile.Security.ENTERPRISE : WifiProfile.Security.WPA2;
        return new WifiProfile(
                ssid,
                Objects.requireNonNullElse(security, usual),
                secret,
                user == null
                        ? null
                        : new WifiProfile.Login(
                                user,
                                Objects.requireNonNullElse(eap, WifiProfile.Eap.PEAP),
                                anonymous,
                                domain,
                                authority),
                hidden,
                accessPoint);
    }

    @SuppressWarnings("SystemConsoleNull") // Newer Javas always have one, so the terminal is asked for too.
    private @Nullable String secret(String network) {
        String given = password != null ? password : System.getenv("COVEY_WIFI_PASSWORD");
        Console console = System.console();
        if ((given == null || given.isEmpty()) && console != null && TerminalWriter.isTerminal(0)) {
            char[] typed = console.readPassword("The password of %s:  ", network);
            given = typed == null ? null : new String(typed);
        }
        return given == null || given.isEmpty() ? null : given;
    }
}
