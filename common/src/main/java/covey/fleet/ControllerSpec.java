package covey.fleet;

import covey.input.BadInputException;
import covey.input.Digest;
import covey.input.Section;
import covey.input.SourceFiles;
import covey.input.Spelling;
import covey.input.Value;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The {@code controller} section, or the {@code rule} section. A laptop's fleet file names a source file. The robots' copy has its checksum and its classes instead,
 * so that a board needs no compiler, and one signed file brings both.
 *
 * @param source the file's name
 * @param text the source itself; absent in the robots' copy
 * @param classes in Base64, by their names, with the controller's first; empty until it is compiled
 */
public record ControllerSpec(
        String source,
        Map<String, Double> parameters,
        String sha256,
        @Nullable String text,
        Map<String, String> classes) {
    public static final int MOST_SOURCE_CHARACTERS = 64 << 10;

    /** In Base64 that is what one value of a fleet file may hold. */
    public static final int MOST_CLASS_BYTES = 72 << 10;

    static ControllerSpec readController(Value value, Rules rules, SourceFiles files) {
        if (rules.task() != Task.FORMATION) {
            throw value.wrong("a controller drives robots. Write 'task: formation', or remove it.");
        }
        return read(value, files);
    }

    static ControllerSpec readRule(Value value, Rules rules, SourceFiles files) {
        if (rules.estimator() != EstimatorKind.GOSSIP) {
            throw value.wrong(
                    "a rule takes the place of the paper's gossip law. Write 'estimator: gossip', or remove it.");
        }
        return read(value, files);
    }

    private static ControllerSpec read(Value value, SourceFiles files) {
        Section given = value.section("source", "parameters", "sha256", "classes");
        String source = given.required("source").text();
        if (!source.matches("[\\w ./\\\\-]+\\.java")) {
            throw given.required("source")
                    .wrong("'" + source + "' is no Java file. Name one beside the fleet file, like Rendezvous.java.");
        }
        Map<String, Double> parameters = new TreeMap<>();
        given.optional("parameters")
                .ifPresent(all -> all.entries().forEach(entry -> {
                    if (parameters.put(entry.getKey().text(), entry.getValue().number()) != null) {
                        throw entry.getKey().wrong("'" + entry.getKey().text() + "' is given twice. Keep one.");
                    }
                }));
        if (given.has("sha256")) {
            Map<String, String> classes = new LinkedHashMap<>();
            given.optional("classes")
                    .ifPresent(all -> all.entries()
                            .forEach(entry -> classes.put(
                                    entry.getKey().text(), entry.getValue().text())));
            return new ControllerSpec(
                    source, parameters, given.required("sha256").text(), null, classes);
        }
        if (!Files.isRegularFile(files.folder().resolve(source))) {
            throw given.required("source")
                    .wrong("there is no " + files.folder().resolve(source) + ". Put it beside the fleet file.");
        }
        String text = files.text(files.folder().resolve(source));
        if (text.length() > MOST_SOURCE_CHARACTERS) {
            throw given.required("source").wrong(source + " is longer than 64 KiB. Shorten it.");
        }
        return new ControllerSpec(source, parameters, Digest.of(text.getBytes(StandardCharsets.UTF_8)), text, Map.of());
    }

    /** A mistyped parameter would otherwise look like one that has no effect. Source that works its names out may read any. */
    void requireRead(String key, String name) {
        if (text == null) {
            return;
        }
        Set<String> read = ParameterCalls.namesIn(text);
        if (read != null && !read.contains(name)) {
            throw new BadInputException("Setting " + key + ": " + source + " never reads '" + name + "'. "
                    + (read.isEmpty() ? "It has no parameters." : Spelling.remedy(name, read)));
        }
    }

    public ControllerSpec withClasses(Map<String, String> compiled) {
        return new ControllerSpec(source, parameters, sha256, text, compiled);
    }

    /** The section as robots get it. */
    Map<String, Object> forRobots() {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("source", source);
        keys.put("parameters", new TreeMap<>(parameters));
        keys.put("sha256", sha256);
        keys.put("classes", new LinkedHashMap<>(classes));
        return keys;
    }
}
