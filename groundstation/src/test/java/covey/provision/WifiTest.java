package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cards flashed by a process of its own, and read back by NetworkManager's own parser. */
@Tag("long")
class WifiTest {
    private static final String NAME = " Lab $HOME ${x} \"5\" #;\\é";
    private static final String SECRET = " Pa$$word ${env:USER} 'a' \"b\" #;\\n\\ü ";

    @TempDir
    Path folder;

    private Processes processes;

    @BeforeEach
    void prepare() throws IOException {
        Needs.firmware("deb");
        FlashTest.stockBoot(folder.resolve("bootfs"));
        Shell.json("init", folder.resolve("lab"), "--robots", 2);
        processes = new Processes(folder);
        Files.writeString(folder.resolve("name"), NAME);
        Files.writeString(folder.resolve("secret"), SECRET);
        Files.writeString(
                folder.resolve("covey"),
                "export LC_ALL=C.UTF-8\nexec java -XX:TieredStopAtLevel=1 -cp '" + System.getProperty("java.class.path")
                        + "' covey.cli.Covey \"$@\"\n");
    }

    private String flash(String before, String options) throws Exception {
        return processes.run(
                "sh",
                "-c",
                before + " sh covey flash lab --robot r1 --boot bootfs --country GB --wifi \"$(cat name)\" " + options);
    }

    /** NetworkManager reads our profile and writes it again, or is given each value itself. */
    private String nmcli(String arguments) throws Exception {
        Needs.program("nmcli");
        return processes.run(
                "sh",
                "-c",
                "LC_ALL=C.UTF-8 nmcli --offline connection modify connection.uuid 00000000-0000-4000-8000-000000000000 "
                        + arguments + " <bootfs/covey/identity/wifi.nmconnection");
    }

    @ParameterizedTest
    @CsvSource({
        "'', wifi-sec.psk, key-mgmt=wpa-psk",
        "--wifi-security wpa3 --wifi-hidden, wifi-sec.psk, hidden=true",
        "--wifi-user me@uni.edu --wifi-domain uni.edu --wifi-ca lab/credentials/authority.crt --wifi-bssid 3c:84:6a:12:34:56, 802-1x.password, bssid=3C:84:6A:12:34:56"
    })
    void namesAndPasswordsReachNetworkManagerUnchanged(String options, String secretKey, String setting)
            throws Exception {
        assertThat(flash("COVEY_WIFI_PASSWORD=\"$(cat secret)\"", options))
                .doesNotContain("open network", "any network");
        assertThat(nmcli(""))
                .contains(setting)
                .isEqualTo(nmcli("wifi.ssid \"$(cat name)\" " + secretKey + " \"$(cat secret)\""))
                .isNotEqualTo(nmcli(secretKey + " \"$(sed 's/[$][$]/$/' secret)\""));
        assertThat(Files.readString(folder.resolve("bootfs/cmdline.txt")).contains("feature_disable=0x2282000"))
                .isEqualTo(!options.contains("wpa3"));
    }

    @Test
    void withNoPasswordItAsksOnATerminalUnlessTheNetworkIsOpen() throws Exception {
        flash("env -u COVEY_WIFI_PASSWORD", "--wifi-security open");
        assertThat(nmcli("")).doesNotContain("wifi-security");
        Needs.program("script");
        assertThat(
                        processes.run(
                                "sh",
                                "-c",
                                "echo 'typed$$here' | env -u COVEY_WIFI_PASSWORD script -qec 'sh covey flash lab --robot r1 --boot bootfs --wifi lab' /dev/null"))
                .contains("The password of lab");
        assertThat(nmcli("")).contains("psk=typed$$here");
    }

    @Test
    void aTokenFromTheEnvironmentIsNotInterpolatedEither() throws Exception {
        // Interpolated, this would be a valid token.
        assertThat(processes.run(
                        "sh",
                        "-c",
                        "COVEY_TOKEN='long-enough-token${sys:none:-}' timeout 60 sh covey station lab --port 0 --broker-port "
                                + Processes.freePort() + "; true"))
                .contains("cannot stand in an address");
    }

    @Test
    void onlyATerminalGetsProgressBars() throws Exception {
        Needs.program("script");
        String command = "sh covey sim " + Shell.example("barbell") + " --runs 4 --seconds 1; true";
        assertThat(processes.run("script", "-qec", command, "/dev/null")).contains("#] 4 of 4 runs");
        assertThat(processes.run("sh", "-c", command)).contains("4 runs").doesNotContain("#]");
    }

    @Test
    void nothingOnACardHasWindowsLineEnds() throws Exception {
        for (String name : List.of("lab/fleet.yaml", "lab/credentials/authority.crt", "bootfs/config.txt")) {
            Files.writeString(
                    folder.resolve(name), Files.readString(folder.resolve(name)).replace("\n", "\r\n"));
        }
        flash("", "--wifi-security open");
        assertThat(processes.run("sh", "-c", "grep -rlI \"$(printf '\\r')\" bootfs || echo none"))
                .isEqualTo("none");
    }
}
