package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.input.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Wi-Fi network, as a profile for NetworkManager.
 *
 * @param accessPoint the one to keep to, by its MAC address, which also ends NetworkManager's background scans
 */
public record WifiProfile(
        String ssid,
        Security security,
        @Nullable String password,
        @Nullable Login login,
        boolean hidden,
        @Nullable String accessPoint) {
    static final String AUTHORITY_FILE = "wifi-ca.pem";

    public enum Security {
        OPEN,
        WPA2,
        WPA3,
        ENTERPRISE
    }

    /** Each with the inner method that universities use with it. */
    public enum Eap {
        PEAP,
        TTLS
    }

    /**
     * A WPA2-Enterprise account.
     *
     * @param domain what the server's certificate must be for
     * @param authority who must have signed it; absent for the system's authorities
     */
    public record Login(
            String user,
            Eap eap,
            @Nullable String anonymous,
            @Nullable String domain,
            @Nullable Path authority) {}

    public WifiProfile {
        if (ssid.isEmpty() || ssid.getBytes(UTF_8).length > 32) {
            throw new BadInputException("A Wi-Fi name has 1 to 32 bytes. Check --wifi.");
        }
        if (Stream.of(
                        ssid,
                        password,
                        login == null ? null : login.user,
                        login == null ? null : login.anonymous,
                        login == null ? null : login.domain)
                .anyMatch(text -> text != null
                        && text.chars().anyMatch(letter -> letter == 0xFFFD || Character.isISOControl(letter)))) {
            throw new BadInputException(
                    "A Wi-Fi name or password has a control character, or a letter that this terminal's locale has lost. Use a UTF-8 locale, as with LC_ALL=C.UTF-8.");
        }
        if ((security == Security.OPEN) != (password == null)) {
            throw new BadInputException(
                    password == null
                            ? "This kind of Wi-Fi needs a password. Set COVEY_WIFI_PASSWORD, or run this on a terminal."
                            : "An open network has no password. Leave out one or the other.");
        }
        if ((security == Security.ENTERPRISE) != (login != null)) {
            throw new BadInputException(
                    "--wifi-user and '--wifi-security enterprise' go together. Give the user, and no other security.");
        }
        int bytes = password == null ? 0 : password.getBytes(UTF_8).length;
        if (security == Security.WPA2
                && password != null
                && (bytes < 8 || bytes > 63)
                && !password.matches("\\p{XDigit}{64}")) {
            throw new BadInputException(
                    "A Wi-Fi password has 8 to 63 characters, where a letter with an accent counts as two. Check it, or leave it out for an open network.");
        }
        if (accessPoint != null && !accessPoint.matches("\\p{XDigit}{2}(:\\p{XDigit}{2}){5}")) {
            throw new BadInputException(
                    "'" + accessPoint + "' is not a MAC address. Write --wifi-bssid like 3C:84:6A:12:34:56.");
        }
    }

    /** The name is given as bytes, so that no character of it needs escaping. */
    String keyFile() {
        byte[] bytes = ssid.getBytes(UTF_8);
        return "[connection]\nid=covey\ntype=wifi\nautoconnect-priority=10\nautoconnect-retries=0\n\n[wifi]\n"
                + entry(
                        "ssid",
                        IntStream.range(0, bytes.length)
                                .mapToObj(index -> Byte.toUnsignedInt(bytes[index]) + ";")
                                .collect(Collectors.joining()))
                + "powersave=2\n" + entry("hidden", hidden ? "true" : null) + entry("bssid", accessPoint)
                + "\n[ipv4]\nmethod=auto\n"
                + switch (security) {
                    case OPEN -> "";
                    case WPA2 -> "\n[wifi-security]\nkey-mgmt=wpa-psk\n" + entry("psk", password);
                    case WPA3 -> "\n[wifi-security]\nkey-mgmt=sae\n" + entry("psk", password);
                    case ENTERPRISE ->
                        "\n[wifi-security]\nkey-mgmt=wpa-eap\n\n[802-1x]\n" + account(Objects.requireNonNull(login));
                };
    }

    private String account(Login account) {
        return (account.eap == Eap.PEAP ? "eap=peap;\nphase2-auth=mschapv2\n" : "eap=ttls;\nphase2-auth=pap\n")
                + entry("identity", account.user)
                + entry("password", password)
                + entry("anonymous-identity", account.anonymous)
                + entry("domain-suffix-match", account.domain)
                + (account.authority != null
                        ? entry("ca-cert", "/etc/covey/" + AUTHORITY_FILE)
                        : entry("system-ca-certs", account.domain == null ? null : "true"));
    }

    /** In the escapes of GLib's key files. */
    private static String entry(String key, @Nullable String value) {
        return value == null ? "" : key + "=" + value.replace("\\", "\\\\").replace(" ", "\\s") + "\n";
    }

    /** Each reads on from "Warning: ". */
    List<String> warnings() {
        return login != null && login.domain == null && login.authority == null
                ? List.of(
                        "the robot will give its password to any network of this name. Add --wifi-domain or --wifi-ca, as your network's instructions name them.")
                : List.of();
    }
}
