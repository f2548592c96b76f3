package covey.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** {@code javac} and {@code jar}, in this process. */
final class JdkTools {
    private JdkTools() {}

    static Path compile(Path source, String classPath, Path classes) {
        run("javac", "-proc:none", "-cp", classPath, "-d", classes, source);
        return classes;
    }

    static Path pack(Path classes, Path jar) {
        run("jar", "-c0f", jar, "-C", classes, "covey");
        return jar;
    }

    private static void run(String name, Object... arguments) {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output, true);
        int status = ToolProvider.findFirst(name)
                .orElseThrow()
                .run(writer, writer, Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        assertThat(status).as("%s: %s", name, output).isZero();
    }
}
