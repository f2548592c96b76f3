package covey.provision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.input.BadInputException;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OfflineJavaTest {
    static final int AARCH64 = 183;

    @TempDir
    Path folder;

    /** An archive whose {@code java} is no more than the beginning of a program. */
    static Path runtime(Path folder, int elfMachine, String bin, String version) throws Exception {
        SafeFiles.save(
                folder.resolve("stub/" + bin + "/java"),
                ("\177ELF" + "\0".repeat(14) + (char) elfMachine + "\0").getBytes(ISO_8859_1));
        SafeFiles.save(folder.resolve("stub/release"), "JAVA_VERSION=\"" + version + "\"\n");
        new Processes(folder).run(Needs.program("tar"), "-czf", "stub.tar.gz", "stub");
        return folder.resolve("stub.tar.gz");
    }

    private static void assertRefused(Path java, String cause) {
        assertThatThrownBy(() -> OfflineJava.read(java))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(java.toString(), cause);
    }

    @ParameterizedTest
    @CsvSource({
        "62, bin, 21.0.1, for x86-64",
        "40, bin, 17, for 32-bit ARM",
        "183, bin, 1.8.0_402, is Java 8",
        "183, Contents/Home/bin, 17, no bin/java"
    })
    void aRuntimeThatABoardCannotRunIsRefused(int machine, String bin, String version, String cause) throws Exception {
        assertRefused(runtime(folder, machine, bin, version), cause);
    }

    @Test
    void debiansArm64JavaIsTakenUnlessItIsCutShort() throws Exception {
        Path archive = folder.resolve("java.tgz");
        new Processes(folder)
                .run(
                        Needs.program("tar"),
                        "-czf",
                        archive,
                        "-C",
                        Needs.root("arm64").resolve("usr/lib/jvm"),
                        "default-java/release",
                        "default-java/bin");
        assertThat(OfflineJava.read(archive)).containsOnlyKeys("runtime.tar.gz");
        byte[] whole = Files.readAllBytes(archive);
        assertRefused(Files.write(archive, Arrays.copyOf(whole, whole.length - 4)), "cut short");
    }

    @ParameterizedTest
    @ValueSource(strings = {"xz", "gzip", "none"})
    void packagesAreJudgedByWhatTheyHold(String compression) throws Exception {
        Path debs = Files.createDirectory(folder.resolve("debs"));
        for (String architecture : new String[] {"all", "arm64", "amd64"}) {
            SafeFiles.save(
                    folder.resolve("java/DEBIAN/control"),
                    "Package: java\nVersion: 1\nMaintainer: m\nDescription: d\nArchitecture: " + architecture + "\n");
            new Processes(folder)
                    .run(
                            Needs.program("dpkg-deb"),
                            "--nocheck",
                            "-Z" + compression,
                            "-b",
                            "java",
                            "debs/" + architecture + ".deb");
        }
        assertRefused(debs, "is a package for amd64");
        Files.writeString(debs.resolve("amd64.deb"), "<html>Not found</html>");
        assertRefused(debs, "damaged");
        Files.delete(debs.resolve("amd64.deb"));
        assertThat(OfflineJava.read(debs)).containsOnlyKeys("all.deb", "arm64.deb");
    }
}
