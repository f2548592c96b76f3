package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.message.Json;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Under defaults, no password, key or token is given away. */
class SecretsTest {
    @TempDir
    Path folder;

    private Shell flash(Object... options) throws IOException {
        Path boot = folder.resolve("boot");
        if (!Files.exists(boot)) {
            Shell.json("init", folder.resolve("lab"), "--robots", 1);
            FlashTest.stockBoot(boot);
        }
        return Shell.covey(Stream.concat(
                        Stream.of("flash", folder.resolve("lab"), "--robot", "r1", "--boot", boot, "--country", "GB"),
                        Stream.of(options))
                .toArray());
    }

    @Test
    void anEnterpriseNetworkMustProveItself() throws IOException {
        Shell run = flash("--wifi", "eduroam", "--wifi-user", "robot", "--wifi-password", "a secret");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--wifi-domain");
        assertThat(folder.resolve("boot/covey")).doesNotExist();
    }

    @Test
    void aMissingPasswordDoesNotMakeANetworkOpen() throws IOException {
        Path profile = folder.resolve("boot/covey/identity/wifi.nmconnection");
        assertThat(flash("--wifi", "LabNet", "--wifi-password", "a secret").status())
                .isZero();

        assertThat(flash("--wifi", "LabNet").status()).isEqualTo(2);
        assertThat(profile).content().contains("wpa-psk");

        assertThat(flash("--wifi", "LabNet", "--wifi-security", "open").status())
                .isZero();
        assertThat(profile).content().doesNotContain("wpa-psk");
    }

    @Test
    void aPackagedKeyIsItsOwnersAlone() throws IOException {
        Needs.firmware("deb");
        Shell.json("init", folder, "--robots", 1);
        Shell.json("package", folder, "--robot", "r1", "--out", folder.resolve("out"));

        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(folder.resolve("out/identity/robot.key"))))
                .isEqualTo("rw-------");
    }

    /** 127.0.0.2 is on the loopback too, but a station takes it for an address that others can reach. */
    @ParameterizedTest
    @CsvSource({"true, --fresh, https", "false, --fresh, https", "true, --http, http"})
    void aStationBeyondThisMachineServesHttps(boolean hasAuthority, String option, String scheme) throws Exception {
        Files.copy(Shell.example("field-swap"), folder.resolve("fleet.yaml"));
        if (hasAuthority) {
            Shell.json("init", folder);
        }
        try (Processes processes = new Processes(folder)) {
            processes.covey(
                    "station",
                    "station",
                    ".",
                    "--listen",
                    "127.0.0.2",
                    option,
                    "--port",
                    0,
                    "--broker-port",
                    Processes.freePort(),
                    "--json");
            String line = await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .until(
                            () -> processes
                                    .output("station")
                                    .lines()
                                    .filter(each -> each.endsWith("}"))
                                    .findFirst()
                                    .orElseThrow(),
                            found -> true);
            String address = Json.MAPPER.readTree(line).get("address").asText();

            assertThat(address).startsWith(scheme + "://127.0.0.2:");
            assertThat(processes.run(
                            Needs.program("curl"),
                            "-sS",
                            "--noproxy",
                            "*",
                            hasAuthority ? "--cacert" : "-kA",
                            "credentials/authority.crt",
                            address.replace("/?", "/api/status?")))
                    .contains("\"fleet\":");
        }
    }

    @Test
    void aCommandSendsNoTokenToAnotherMachineInClear() {
        Shell run = Shell.covey("status", "--host", "station.invalid", "--token", "a-long-secret");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--authority", "--http");
    }
}
