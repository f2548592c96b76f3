package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real set-up script, apt and debconf in a Debian root, on a board whose clock is a year behind. */
@Tag("long")
class FirstBootTest {
    private static final String FIRST_RUN = "sh /boot/firmware/firstrun.sh\n";
    private static final String INSTALL = "sh /var/lib/covey-setup/setup.sh install";

    /** An archive of an hour ago, whose Java needs debconf; and a clock that is a file, since the real one is shared. */
    private static final String BOARD = """
            cp "$(dpkg -L libfaketime | grep '/libfaketime.so.1$')" root/faketime.so
            cd root
            echo raspberrypi >etc/hostname
            echo '127.0.1.1 raspberrypi' >etc/hosts
            rm -f var/lib/apt/lists/*_*
            echo 'deb [trusted=yes] file:/archive ./' >etc/apt/sources.list
            echo 'Acquire::Retries "0";' >etc/apt/apt.conf.d/retries
            mkdir -p archive java/DEBIAN
            printf 'Package: default-jre-headless\\nVersion: 17\\nArchitecture: all\\nMaintainer: m\\nDescription: d\\n' >java/DEBIAN/control
            printf '#!/bin/sh -e\\n. /usr/share/debconf/confmodule\\n' >java/DEBIAN/postinst
            chmod 755 java/DEBIAN java/DEBIAN/postinst
            dpkg-deb -b java archive/java.deb
            cd archive
            sum() { sha256sum "$1" | cut -c-64; }
            { cat ../java/DEBIAN/control; echo "Filename: java.deb\nSize: $(wc -c <java.deb)\nSHA256: $(sum java.deb)"; } >Packages
            echo "Date: $(date -Ru -d '1 hour ago')\nSHA256:\n $(sum Packages) $(wc -c <Packages) Packages" >Release
            cd ..
            date -d '1 year ago' +%s >clock
            cat >usr/sbin/date <<'END'
            #!/bin/sh
            case $* in
              '-u -s @'*) echo "${3#@}" >/clock ;;
              +%s) cat /clock ;;
              *) exec /usr/bin/date "$@" ;;
            esac
            END
            cat >usr/sbin/apt-get <<'END'
            #!/bin/sh
            FAKETIME=$(printf %+d $(($(cat /clock) - $(/usr/bin/date +%s)))) LD_PRELOAD=/faketime.so exec /usr/bin/apt-get "$@"
            END
            chmod +x usr/sbin/date usr/sbin/apt-get
            """;

    @TempDir
    Path folder;

    private Processes processes;
    private Path root;
    private Path boot;
    private Path failure;

    @BeforeEach
    void prepare() throws Exception {
        root = folder.resolve("root");
        Needs.superuser();
        Needs.firmware("deb");
        Needs.program("faketime");
        processes = new Processes(folder);
        processes.run("cp", "-a", Needs.root("debian"), "root");
        processes.run("sh", "-ec", BOARD);
        boot = FlashTest.stockBoot(root.resolve("boot/firmware"));
        failure = boot.resolve("covey-setup-failed.txt");
        Shell.json("init", folder.resolve("lab"), "--robots", 1);
    }

    /** JUnit would warn of each link in it. */
    @AfterEach
    void removeRoot() throws IOException {
        SafeFiles.delete(root);
    }

    private void flash(Object... more) {
        Shell.json(Stream.concat(Stream.of("flash", folder.resolve("lab"), "--robot", "r1"), Stream.of(more))
                .toArray());
    }

    private String onBoard(String script) throws Exception {
        return processes.run(
                "setpriv",
                "--bounding-set=-sys_time",
                "unshare",
                "--mount",
                "--uts",
                "--pid",
                "--fork",
                "sh",
                "-c",
                "mount --bind root root && mount -t proc proc root/proc && exec chroot root env -i PATH=/usr/sbin:/usr/bin sh -ec \"$0\"",
                script);
    }

    private void useArchiveAt(int port) throws IOException {
        Files.writeString(root.resolve("etc/apt/sources.list"), "deb [trusted=yes] http://127.0.0.1:" + port + " ./\n");
    }

    @Test
    void theLaptopsTimeLetsAptAcceptNewListsWhileTheWizardHoldsDebconf() throws Exception {
        flash("--boot", boot);
        assertThat(onBoard("apt-get update || true")).contains("is not valid yet");
        assertThat(onBoard(FIRST_RUN + """
                        { echo version 2.0; sleep 600; } | debconf-communicate >/dev/null &
                        until grep -q "$(stat -c :%i /var/cache/debconf/config.dat) " /proc/locks; do sleep 0.05; kill -0 $!; done
                        """ + INSTALL + "\nkill -0 $!"))
                .contains("Setting up default-jre-headless", "Setting up covey-firmware");
        assertThat(failure).doesNotExist();
    }

    @Test
    void aCardThatLayInADrawerSaysWhyItFailsAndThenTakesTheArchivesDate() throws Exception {
        flash("--boot", boot);
        Files.writeString(boot.resolve("covey/software/flashed-unix-seconds"), "1700000000\n");
        onBoard(FIRST_RUN + "! " + INSTALL);
        assertThat(failure).content().contains("clock is wrong", "is not valid yet");

        int port = Processes.freePort();
        useArchiveAt(port);
        onBoard("! " + INSTALL);
        assertThat(failure).content().contains("does not reach the internet", "tries again", "Failed to fetch");
        assertThat(Needs.ROOT.resolve("docs/boards.md"))
                .content()
                .containsSubsequence("## Troubleshooting", failure.getFileName().toString());

        HttpServer archive = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        archive.createContext("/", exchange -> {
            Path file = root.resolve("archive" + exchange.getRequestURI().getPath());
            byte[] body = Files.isRegularFile(file) ? Files.readAllBytes(file) : new byte[1];
            exchange.sendResponseHeaders(Files.isRegularFile(file) ? 200 : 404, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        archive.start();
        try {
            assertThat(onBoard(INSTALL)).contains("Setting up covey-firmware");
        } finally {
            archive.stop(0);
        }
        assertThat(failure).doesNotExist();
    }

    @Test
    void missingFilesAndAJavaThatDoesNotRunAreReportedToo() throws Exception {
        flash("--boot", boot);
        Files.delete(boot.resolve("covey/identity/robot.crt"));
        onBoard(FIRST_RUN);
        assertThat(failure).content().contains("could not be copied", "key may still be", "robot.crt");

        flash("--boot", boot, "--java", OfflineJavaTest.runtime(folder, OfflineJavaTest.AARCH64, "bin", "17"));
        assertThat(failure).doesNotExist();
        // As cloud-init leaves it.
        Files.writeString(root.resolve("etc/hostname"), "lab-r1\n");
        Files.writeString(root.resolve("etc/hosts"), "127.0.1.1 raspberrypi\n");
        onBoard(FIRST_RUN + "! " + INSTALL);
        assertThat(failure).content().contains("does not run here");
        assertThat(root.resolve("etc/hosts")).hasContent("127.0.1.1 lab-r1");
    }

    @Test
    void anImageThatImagerCustomisesIsStillSetUp() throws Exception {
        FlashTest.makeImage(processes, "root/boot/firmware");
        flash("--image", folder.resolve("os.img"));
        processes.run("mcopy", "-s", "-o", "-i", "os-r1.img@@4M", "::*", boot);
        // Imager replaces the script and adds its entry, and the OS then moves every path.
        Files.writeString(boot.resolve("firstrun.sh"), "#!/bin/sh\necho Imager ran\n");
        String cmdline = Files.readString(boot.resolve("cmdline.txt")).strip() + FlashTest.IMAGERS_ENTRY;
        Files.writeString(boot.resolve("cmdline.txt"), cmdline.replace("/boot/", "/boot/firmware/"));
        assertThat(onBoard("""
                        chmod -R +x /boot/firmware
                        SYSTEMD_PROC_CMDLINE=$(cat /boot/firmware/cmdline.txt) /lib/systemd/system-generators/systemd-run-generator /tmp /tmp /tmp
                        sed -n 's/^ExecStart=//p' /tmp/kernel-command-line.service | sh -e
                        """)).contains("Imager ran");
        assertThat(root.resolve("etc/covey/robot.key")).exists();
        assertThat(boot.resolve("covey/identity")).doesNotExist();
        assertThat(boot.resolve("firmware")).doesNotExist();
    }
}
