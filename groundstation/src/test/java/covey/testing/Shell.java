package covey.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import covey.cli.Covey;
import covey.geometry.Vector;
import covey.message.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** One run of the covey command, in this process. */
public record Shell(int status, String out, String err) {
    public static Shell covey(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Covey.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        return new Shell(status, out.toString(), err.toString());
    }

    /** Runs a command that must succeed, with {@code --json}. */
    public static JsonNode json(Object... arguments) {
        Shell run =
                covey(Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray());
        assertThat(run.status).as(run.err).isZero();
        return run.parsed();
    }

    public static Path example(String name) {
        return Needs.ROOT.resolve("examples/" + name + ".yaml");
    }

    public static Vector vector(JsonNode array) {
        return Json.MAPPER.convertValue(array, Vector.class);
    }

    public JsonNode parsed() {
        try {
            return Json.MAPPER.readTree(out);
        } catch (JsonProcessingException e) {
            throw new AssertionError("not one JSON object: " + out, e);
        }
    }
}
