package covey.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import covey.cli.Covey;
import covey.message.Json;
import covey.testing.Needs;
import covey.testing.Shell;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor.Version;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One built Covey: a release that {@code .ci/releases} has built, or today's. */
record Build(String version, String commit) {
    static final Build TODAY = new Build("today", "");
    /** Each depends only on those before it. */
    static final List<String> MODULES = List.of("common", "hardware", "firmware", "groundstation");

    private static final Map<Build, ClassLoader> LOADERS = new HashMap<>();

    static List<Build> releases() throws IOException {
        return Files.readAllLines(Needs.ROOT.resolve("RELEASES")).stream()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(line -> line.split("\\s+"))
                .map(words -> new Build(words[1], words[0]))
                .toList();
    }

    boolean isAtLeast(String release) {
        return equals(TODAY) || Version.parse(version).compareTo(Version.parse(release)) >= 0;
    }

    Path file(String path) {
        if (equals(TODAY)) {
            return Needs.file(path, "run mvn verify");
        }
        String cache = System.getenv().getOrDefault("COVEY_RELEASES", "/var/cache/covey-releases");
        return Needs.file(cache + "/" + version + "-" + commit + "/" + path, "run .ci/releases");
    }

    Path firmwareJar() {
        return file("firmware/target/covey-firmware.jar");
    }

    /** A release's jar, or today's folder of classes. */
    Path classesOf(String module) {
        if (equals(TODAY)) {
            return file(module + "/target/classes");
        }
        return file(module + "/target/" + (module.equals("groundstation") ? "covey" : "covey-" + module + "-" + version)
                + ".jar");
    }

    /** A release's manifest names the rest. */
    String classPath() {
        return equals(TODAY)
                ? System.getProperty("java.class.path")
                : classesOf("groundstation").toString();
    }

    /** Runs this build's command in this process, since starting a JVM for each would take most of the tests' time. */
    Shell covey(Object... arguments) throws Exception {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
        Object status = loader().loadClass(Covey.class.getName())
                .getMethod("run", PrintWriter.class, PrintWriter.class, String[].class)
                .invoke(null, new PrintWriter(out), new PrintWriter(err), words);
        return new Shell((Integer) status, out.toString(), err.toString());
    }

    /** The answer to {@code --json}. Status 1 is a verdict, which builds may differ on, and still comes with an answer. */
    JsonNode json(Object... arguments) throws Exception {
        Shell run =
                covey(Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray());
        assertThat(run.out())
                .as("%s: covey %s: %s", this, List.of(arguments), run.err())
                .startsWith("{");
        return run.parsed();
    }

    /** Calls a method of {@link Inspector}, linked against this build's classes. */
    JsonNode inspect(String method, Object argument) throws Exception {
        var call = loader().loadClass(Inspector.class.getName()).getDeclaredMethod(method, String.class);
        call.setAccessible(true);
        return Json.MAPPER.readTree((String) call.invoke(null, argument.toString()));
    }

    private ClassLoader loader() throws IOException, ClassNotFoundException {
        if (equals(TODAY)) {
            return Build.class.getClassLoader();
        }
        if (!LOADERS.containsKey(this)) {
            URL[] path = {
                classesOf("groundstation").toUri().toURL(),
                Inspector.class.getProtectionDomain().getCodeSource().getLocation()
            };
            ClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader());
            // JDBC finds drivers by itself only on the main class path.
            Class.forName("org.sqlite.JDBC", true, loader);
            LOADERS.put(this, loader);
        }
        return LOADERS.get(this);
    }

    @Override
    public String toString() {
        return version;
    }
}
