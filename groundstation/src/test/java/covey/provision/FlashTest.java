package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import covey.storage.Digest;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlashTest {
    static final String CMDLINE = "console=serial0,115200 console=tty1 root=PARTUUID=1234-02 rootfstype=ext4 rootwait";
    static final String IMAGERS_ENTRY =
            " systemd.run=/boot/firstrun.sh systemd.run_success_action=reboot systemd.unit=kernel-command-line.target";

    @TempDir
    Path folder;

    private Path boot;
    private Processes processes;

    static Path stockBoot(Path boot) throws IOException {
        Files.writeString(Files.createDirectories(boot).resolve("cmdline.txt"), CMDLINE + "\n");
        Files.writeString(boot.resolve("config.txt"), "dtparam=audio=on\ncamera_auto_detect=1\n[cm4]\notg_mode=1\n");
        return boot;
    }

    @BeforeEach
    void prepare() throws IOException {
        Needs.firmware("deb");
        boot = stockBoot(folder.resolve("bootfs"));
        processes = new Processes(folder);
        Shell.json("init", folder.resolve("lab"), "--robots", 2);
    }

    private Shell flash(Object... more) {
        return Shell.covey(Stream.concat(Stream.of("flash", folder.resolve("lab"), "--json"), Stream.of(more))
                .toArray());
    }

    private void flashTwice() {
        Object[] options = {
            "--robot", "r1", "--boot", boot, "--wifi", "Lab; 5", "--wifi-password", "two words\\", "--country", "de"
        };
        assertThat(flash(options).err().lines()).allMatch(line -> line.contains("creates no user"));
        assertThat(flash(options).parsed().get("changes")).isEmpty();
    }

    @Test
    void aFreshFleetPassesItsCheckAndADryRunWritesNothing() throws IOException {
        assertThat(Shell.json("sim", folder.resolve("lab"), "--seconds", 15)
                        .get("formation_rmse_m")
                        .asDouble())
                .isLessThan(0.05);
        assertThat(flash("--robot", "r1", "--boot", boot, "--dry-run").out()).contains("covey/identity/robot.key");
        assertThat(SafeFiles.list(boot)).hasSize(2);
        assertThat(boot.resolve("cmdline.txt")).hasContent(CMDLINE);
    }

    @Test
    void imagersOwnFirstRunIsKept() throws IOException {
        Files.writeString(boot.resolve("cmdline.txt"), CMDLINE + IMAGERS_ENTRY);
        Files.writeString(
                boot.resolve("firstrun.sh"), "#!/bin/bash\nset_hostname mine\nrm -f /boot/firstrun.sh\nexit 0\n");
        flashTwice();
        assertThat(boot.resolve("cmdline.txt"))
                .hasContent(CMDLINE.replace("console=serial0,115200 ", "")
                        + " cfg80211.ieee80211_regdom=DE brcmfmac.feature_disable=0x2282000" + IMAGERS_ENTRY);
        assertThat(boot.resolve("firstrun.sh"))
                .content()
                .containsSubsequence("set_hostname mine", "covey/setup.sh", "rm -f /boot/firstrun.sh");
        assertThat(boot.resolve("config.txt"))
                .content()
                .containsSubsequence("otg_mode=1", "[all]", "i2c_arm=on", "[pi5]", "uart0=on")
                .contains(Stream.of("pi02", "pi3", "pi4")
                        .map(model -> "[" + model + "]\nenable_uart=1\ndtoverlay=disable-bt\n")
                        .toList());
        assertThat(boot.resolve("covey/identity/wifi.nmconnection"))
                .content()
                .contains("ssid=76;97;98;59;32;53;", "psk=two\\swords\\\\", "powersave=2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#cloud-config\n# mine\n",
                "#cloud-config\nhostname: mine\nruncmd:\n  - [echo, hi]\n",
                "#cloud-config\n\n# mine\nbootcmd: [date]\n"
            })
    void cloudInitAcceptsTheUsersFileWithOursAdded(String theirs) throws Exception {
        Files.writeString(boot.resolve("user-data"), theirs);
        flashTwice();
        assertThat(processes.run(Needs.program("cloud-init"), "schema", "--config-file", boot.resolve("user-data")))
                .contains("Valid");
        assertThat(boot.resolve("user-data"))
                .content()
                .contains("mine", "covey/setup.sh", theirs.contains("date") ? "date" : "bootcmd");
        assertThat(boot.resolve("firstrun.sh")).doesNotExist();
    }

    private String warnings() {
        Shell run = flash("--robot", "r1", "--boot", boot);
        assertThat(run.parsed().get("warnings")).hasSize((int) run.err().lines().count());
        return run.err();
    }

    @Test
    void aCardWithNoUserOrNetworkIsWarnedOf() throws IOException {
        Files.writeString(boot.resolve("user-data"), "#cloud-config\n#users:\n#- name: pi\n");
        assertThat(warnings()).contains("no Wi-Fi", "no login");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "userconf.txt|me:$6$hash",
                "custom.toml|[user]\nname = \"me\"",
                "firstrun.sh|/usr/lib/userconf-pi/userconf 'me' 'hash'",
                "user-data|#cloud-config\nusers:\n- name: me",
                "user-data|#cloud-config\nuser:\n  name: me"
            })
    void aUserIsFoundInEachFormat(String file) throws IOException {
        Files.writeString(boot.resolve(file.substring(0, file.indexOf('|'))), file.substring(file.indexOf('|') + 1));
        assertThat(warnings()).doesNotContain("no login");
    }

    @Test
    void aPreseedFileKeepsItsWifiAndUserButNotItsSerialConsole() throws IOException {
        String theirs = "[user]\nname = \"me\"\n\n[wlan]\nssid = \"lab\"\n\n[interfaces]\nserial = \"console\"\n";
        Files.writeString(boot.resolve("rpi-preseed.toml"), theirs);
        assertThat(warnings()).hasLineCount(1).contains("gyro's UART");
        assertThat(boot.resolve("rpi-preseed.toml")).hasContent(theirs.replace("console", "hardware"));
        assertThat(warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {" true", " false", " *on", " {console: true}", "\n      console: true\n      hardware: false"})
    void cloudInitIsKeptFromTakingTheUart(String choice) throws IOException {
        String theirs =
                "#cloud-config\n# \uD83E\uDD16\nrpi:\n  interfaces:\n    i2c: &on true\n    serial:%s\n# mine\nhostname: mine\n";
        Files.writeString(boot.resolve("user-data"), theirs.formatted(choice));
        assertThat(warnings()).contains("gyro's UART");
        assertThat(Files.readString(boot.resolve("user-data")))
                .startsWith(theirs.formatted(" {console: false, hardware: true}"));
        assertThat(warnings()).doesNotContain("UART");
    }

    @Test
    void cloudInitChoosesTheRobotsHostNameUnlessTheUserGaveOne() throws Exception {
        Needs.program("cloud-init");
        String chosen = """
                import yaml
                from cloudinit import sources, util
                class Card(sources.DataSource):
                    def __init__(self): self.metadata = yaml.safe_load(open('bootfs/meta-data'))
                print(util.get_hostname_fqdn(yaml.safe_load(open('bootfs/user-data')), Card()).hostname)
                """;
        Files.writeString(boot.resolve("user-data"), "#cloud-config\n");
        for (String id : List.of("r1", "r2")) {
            flash("--robot", id, "--boot", boot);
        }
        assertThat(processes.run("/usr/bin/python3", "-c", chosen)).isEqualTo("lab-r2");
        Files.writeString(boot.resolve("meta-data"), "local-hostname: mine\n");
        flashTwice();
        assertThat(processes.run("/usr/bin/python3", "-c", chosen)).isEqualTo("mine");
    }

    @Test
    void flashingAfterImagerLeavesOneFirstRun() throws IOException {
        warnings();
        Files.writeString(
                boot.resolve("cmdline.txt"),
                Files.readString(boot.resolve("cmdline.txt")).strip() + IMAGERS_ENTRY);
        warnings();
        assertThat(boot.resolve("cmdline.txt")).content().endsWith("rootwait" + IMAGERS_ENTRY + "\n");
    }

    /** Makes {@code os.img}, whose boot partition begins at 4 MiB. */
    static void makeImage(Processes processes, String boot) throws Exception {
        processes.run("sh", "-ec", """
                truncate -s 72M os.img
                echo 'start=8192, type=c' | %s -q os.img
                %s -F 32 -s 1 --offset 8192 os.img
                %s -i os.img@@4M %s/* ::""".formatted(
                        Needs.program("sfdisk"), Needs.program("mkfs.vfat"), Needs.program("mcopy"), boot));
    }

    @Test
    void aCloudInitImageHasASpareHookAndWarnsOfImager() throws Exception {
        Files.writeString(boot.resolve("user-data"), "#cloud-config\n");
        makeImage(processes, "bootfs");
        assertThat(flash("--robot", "r1", "--image", folder.resolve("os.img")).err())
                .contains("OS customisation off");
        assertThat(processes.run("mtype", "-i", "os-r1.img@@4M", "::vendor-data"))
                .startsWith("#cloud-config")
                .contains("bootcmd", "covey/setup.sh");
    }

    @Test
    @Tag("long")
    void anImageIsCopiedAndNotChanged() throws Exception {
        makeImage(processes, "bootfs");
        processes.run(Needs.program("xz"), "-0", "-k", "os.img");
        String before = Digest.of(folder.resolve("os.img"));
        assertThat(flash(
                                "--robot",
                                "r1",
                                "--image",
                                folder.resolve("os.img"),
                                "--wifi",
                                "old",
                                "--wifi-security",
                                "open",
                                "--country",
                                "GB")
                        .status())
                .isZero();
        assertThat(flash("--robot", "r2", "--image", folder.resolve("os-r1.img"), "--out", folder.resolve("again.img"))
                        .status())
                .isZero();
        assertThat(flash("--robot", "r2", "--image", folder.resolve("os.img.xz"))
                        .status())
                .isZero();
        assertThat(Digest.of(folder.resolve("os.img"))).isEqualTo(before);
        for (String image : List.of("again.img", "os-r2.img")) {
            assertThat(processes.run("mtype", "-i", image + "@@4M", "::covey/identity/robot.yaml"))
                    .contains("id: 'r2'");
            assertThat(processes.run("mtype", "-i", image + "@@4M", "::cmdline.txt"))
                    .contains("firstrun.sh");
            assertThat(processes
                            .run("mdir", "-b", "-i", image + "@@4M", "::covey/identity")
                            .contains("wifi"))
                    .isEqualTo(image.equals("again.img"));
            processes.run(
                    "sh", "-ec", "tail -c +4194305 " + image + " >part; " + Needs.program("fsck.vfat") + " -n part");
        }
    }

    @Test
    void whatIsNotACardIsRefused() throws Exception {
        Path image = Files.write(folder.resolve("zeros.img"), new byte[1024]);
        Map.of(
                        List.of("--boot", folder),
                        "not a Raspberry Pi boot partition",
                        List.of("--image", "/dev/null", "--out", folder.resolve("out.img")),
                        "never writes to a device",
                        List.of("--image", image, "--out", folder),
                        "is a device, a folder",
                        List.of("--image", image),
                        "not a Raspberry Pi OS image",
                        List.of("--boot", boot, "--wifi", "lab", "--wifi-security", "open"),
                        "Add --country",
                        List.of("--boot", boot, "--java", OfflineJavaTest.runtime(folder, 62, "bin", "17")),
                        "is a Java for x86-64")
                .forEach((options, cause) -> {
                    Shell refused = flash(Stream.concat(Stream.of("--robot", "r1"), options.stream())
                            .toArray());
                    assertThat(refused.status()).isEqualTo(2);
                    assertThat(refused.err()).contains(cause);
                });
        assertThat(SafeFiles.list(boot)).hasSize(2);
        assertThat(Shell.covey("init", folder.resolve("lab"), "--robots", 3).err())
                .contains("already a fleet folder");
    }
}
