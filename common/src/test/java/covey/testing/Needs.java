package covey.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What tests need from outside. Where it is absent they are skipped with the reason, except in CI, where they fail. */
public final class Needs {
    public static final Path ROOT =
            Path.of(System.getProperty("covey.root", ".")).toAbsolutePath();

    private Needs() {}

    public static String program(String name) {
        Optional<Path> found = Stream.of(
                        (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), name + " is not installed");
        return found.orElseThrow().toString();
    }

    /** An interpreter that has MuJoCo: the one that {@code COVEY_PYTHON} names, as {@code .ci/run} does. */
    public static String mujoco() {
        String python = System.getenv("COVEY_PYTHON");
        require(python != null, "COVEY_PYTHON does not name a Python with MuJoCo: run .ci/mujoco");
        return python;
    }

    /** A system that {@code .ci/roots} makes. */
    public static Path root(String name) {
        return file(
                System.getenv().getOrDefault("COVEY_ROOTS", "/var/cache/covey-roots") + "/" + name, "run .ci/roots");
    }

    public static void superuser() {
        require(System.getProperty("user.name").equals("root"), "namespaces and chroot need root");
    }

    public static Path firmware(String ending) {
        return file("firmware/target/covey-firmware." + ending, "run mvn verify");
    }

    public static Path data(String name) {
        return file("../shared/data/" + name, "the public data set is not there");
    }

    public static Path file(String path, String otherwise) {
        require(Files.exists(ROOT.resolve(path)), path + " is missing: " + otherwise);
        return ROOT.resolve(path).normalize();
    }

    private static void require(boolean present, String reason) {
        assertThat(present || System.getenv("CI") == null).as(reason).isTrue();
        Assumptions.assumeTrue(present, reason);
    }

    /** The interpreter that runs users' rules, which must have NumPy. */
    public static String python() {
        String python = System.getenv("COVEY_PYTHON");
        require(python != null, "COVEY_PYTHON does not name a Python with NumPy: run .ci/mujoco");
        return python;
    }
}
