package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import covey.storage.SafeFiles;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The package in a clean Debian root, and the jar on arm64. */
@Tag("long")
class PackageTest {
    @TempDir
    Path folder;

    @Test
    void theFirstBootRunsTwiceOverInACleanDebianRoot() throws Exception {
        Needs.superuser();
        Processes processes = new Processes(folder);
        processes.run("cp", "-a", Needs.root("debian"), "root");
        Path root = folder.resolve("root");
        Files.writeString(root.resolve("etc/hostname"), "raspberrypi\n");
        Path boot = FlashTest.stockBoot(root.resolve("boot/firmware"));
        processes.run(
                Path.of(System.getProperty("java.home"), "bin", "jlink"),
                "--add-modules",
                "java.base,java.desktop,java.sql,jdk.crypto.ec",
                "--output",
                "jre");
        processes.run("tar", "-I", "gzip -1", "-cf", "jre.tar.gz", "jre");
        Shell.json("init", folder.resolve("lab"), "--robots", 2);
        String inside =
                "mount --bind root root && mount -t proc proc root/proc && exec chroot root env -i PATH=/usr/sbin:/usr/bin sh -ec \"$0\"";
        for (int round = 0; round < 2; round++) {
            Shell.json(
                    "flash",
                    folder.resolve("lab"),
                    "--robot",
                    "r2",
                    "--boot",
                    boot,
                    "--wifi",
                    "lab",
                    "--wifi-password",
                    "a secret",
                    "--country",
                    "GB",
                    "--java",
                    OfflineJavaTest.runtime(folder, OfflineJavaTest.AARCH64, "bin", "17"));
            // This root runs the host's Java, which flashing would refuse.
            processes.run("cp", "jre.tar.gz", boot.resolve("covey/software/java/runtime.tar.gz"));
            assertThat(processes.run(
                            "setpriv",
                            "--bounding-set=-sys_time",
                            "unshare",
                            "--mount",
                            "--net",
                            "--pid",
                            "--fork",
                            "sh",
                            "-c",
                            inside,
                            """
                    sh /boot/firmware/firstrun.sh
                    sh /boot/firmware/covey/setup.sh
                    systemd-analyze verify /etc/systemd/system/covey-setup.service
                    sh /var/lib/covey-setup/setup.sh install
                    echo "verified: [$(systemd-analyze verify /lib/systemd/system/covey.service 2>&1)]"
                    systemctl is-enabled covey.service
                    stat -c '%U:%G %a %n' /etc/covey/robot.key /etc/NetworkManager/system-connections/* /var/lib/covey
                    echo "timer: $(systemctl is-enabled apt-daily.timer), mounts: $(grep -c '^tmpfs /var/log ' /etc/fstab)"
                            systemd-analyze cat-config systemd/journald.conf | grep ^Storage
                            printf '#!/bin/sh\\necho "asked: $*"\\n' >/tmp/systemctl && chmod +x /tmp/systemctl
                            for status in 0 1 KILL 75; do echo "$status [$(EXIT_STATUS=$status PATH=/tmp /usr/lib/covey/power-off)]"; done
                            mount --bind /var/lib/covey /var/lib/covey
                    mount -o remount,bind,ro /
                    runuser -u covey /usr/lib/covey/launch || echo "status $?"
                    sed 's/devices: real/devices: simulated/; s,: fleet.yaml,: /etc/covey/fleet.yaml,; s,: [.]$,: /etc/covey,' /etc/covey/robot.yaml >/var/lib/covey/robot.yaml
                    timeout 60 runuser -u covey /usr/lib/covey/launch /var/lib/covey/robot.yaml &
                    until [ -s /var/lib/covey/logs/000000001.jsonl.gz ]; do sleep 0.1; kill -0 $!; done
                    kill $!
                    wait
                    rm -r /var/lib/covey/logs
                    """))
                    .contains(
                            "verified: []\nenabled",
                            "root:covey 640 /etc/covey/robot.key",
                            "root:root 600",
                            "covey:covey 755 /var/lib/covey",
                            "timer: masked, mounts: 1",
                            "Storage=volatile",
                            "0 []\n1 []\nKILL []\n75 [asked: poweroff --no-block]",
                            "This is not a Raspberry Pi",
                            "status 2",
                            "SIMULATED");
            try (Stream<Path> left = Files.walk(boot)) {
                assertThat(left.filter(Files::isRegularFile)
                                .map(file -> file.getFileName().toString()))
                        .containsExactlyInAnyOrder("config.txt", "cmdline.txt", "setup.sh");
            }
            assertThat(boot.resolve("cmdline.txt"))
                    .content()
                    .endsWith("rootwait cfg80211.ieee80211_regdom=GB brcmfmac.feature_disable=0x2282000\n");
            assertThat(root.resolve("etc/hostname")).hasContent("lab-r2");
            assertThat(root.resolve("var/lib/covey-setup")).doesNotExist();
        }
        // JUnit would warn of each link in it.
        SafeFiles.delete(root);
    }

    @Test
    void aMachineThatAlreadyRunsDebianIsInstalledByOneScript() throws Exception {
        Needs.superuser();
        Processes processes = new Processes(folder);
        processes.run("cp", "-a", Needs.root("debian"), "root");
        Files.copy(Shell.example("turtlebot3"), folder.resolve("fleet.yaml"));
        processes.run(
                "cp",
                "-r",
                Shell.example("turtlebot3")
                        .resolveSibling("maps")
                        .toAbsolutePath()
                        .toString(),
                "maps");
        Shell.json("init", folder);
        Shell.json(
                "package",
                folder,
                "--robot",
                "tb2",
                "--station",
                "10.0.0.2",
                "--out",
                folder.resolve("root/tmp/covey-tb2"));
        // This root has no network, so apt is stood in for, and says what it was asked.
        assertThat(processes.run(
                        "unshare",
                        "--net",
                        "chroot",
                        "root",
                        "env",
                        "-i",
                        "PATH=/tmp:/usr/sbin:/usr/bin",
                        "sh",
                        "-ec",
                        """
            printf '#!/bin/sh\\necho apt "$@"' >/tmp/apt-get; printf '#!/bin/sh\\necho libddsc0t64' >/tmp/apt-cache; chmod +x /tmp/apt-*
            sh /tmp/covey-tb2/install.sh; sh /tmp/covey-tb2/install.sh
            systemctl is-enabled covey.service; stat -c '%U:%G %a' /etc/covey/robot.key; cat /etc/covey/robot.yaml
            """))
                .contains(
                        "openjdk-17-jre-headless",
                        "libddsc0t64",
                        "enabled\nroot:covey 640",
                        "id: 'tb2'",
                        "ssl://10.0.0.2");
        assertThat(folder.resolve("root/etc/covey/robot.key"))
                .hasSameTextualContentAs(folder.resolve("credentials/robots/tb2.key"));
        assertThat(folder.resolve("root/tmp/covey-tb2/identity/robot.key")).doesNotExist();
        SafeFiles.delete(folder.resolve("root"));
    }

    @Test
    void onArm64AndWithAWrongClockRobotsJoinAndTheLogReplaysHere() throws Exception {
        Path arm = Needs.root("arm64");
        try (Lab lab = new Lab(
                folder,
                "task: formation\nmodel: romi\nestimator: fusion\nrobots: [{id: r1, start: [0, 0], goal: [0, 0.5]}, {id: r2, start: [1, 0], heading_deg: 170, goal: [1, 0.2]}, {id: r3, start: [1, 1], goal: [0.7, 1]}]")) {
            Process board = lab.processes.start(
                    "r1",
                    Needs.program("qemu-aarch64-static"),
                    "-L",
                    arm,
                    arm.resolve("usr/lib/jvm/default-java/bin/java"),
                    "-XX:+UseSerialGC",
                    "-XX:TieredStopAtLevel=1",
                    "-jar",
                    Needs.firmware("jar"),
                    lab.board("r1", "simulated"));
            for (var wrong : Map.of("r2", "1971-01-01", "r3", "2090-01-01").entrySet()) {
                lab.processes.start(
                        wrong.getKey(),
                        "env",
                        "FAKETIME_FORCE_MONOTONIC_FIX=0",
                        Needs.program("faketime"),
                        "-m",
                        "--exclude-monotonic",
                        wrong.getValue(),
                        "java",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        Needs.firmware("jar"),
                        lab.board(wrong.getKey(), "simulated"));
            }
            lab.awaitAll(robot -> true);
            lab.tell("start", "--force");
            // Much further than an estimate wanders while its robot locates, so that the log holds driving too.
            lab.awaitStatus(status -> status.robots().get(0).exchanges() > 20
                    && status.robots().get(0).estimate().position().norm() > 0.2);
            Thread.sleep(1500);
            Processes.kill(board);
            JsonNode replayed = Shell.json("replay", folder.resolve("board-r1/state/logs/000000001.jsonl.gz"));
            assertThat(replayed.get("identical").asBoolean()).isTrue();
            assertThat(Shell.vector(replayed.at("/robots/0/estimate")).norm()).isGreaterThan(0.05);
        }
    }
}
