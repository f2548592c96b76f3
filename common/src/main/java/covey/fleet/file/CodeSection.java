package covey.fleet.file;

import covey.fleet.CodeParameters;
import covey.fleet.ControllerSpec;
import covey.fleet.EstimatorKind;
import covey.fleet.ExchangeKind;
import covey.fleet.Rules;
import covey.fleet.Task;
import covey.input.BadInputException;
import covey.input.Section;
import covey.input.SourceFiles;
import covey.input.Spelling;
import covey.input.Value;
import covey.storage.Digest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads {@code controller} and {@code rule}. */
final class CodeSection {
    private CodeSection() {}

    static ControllerSpec readController(Value value, Rules rules, SourceFiles files) {
        if (rules.task() != Task.FORMATION) {
            throw value.wrong("a controller drives robots. Write 'task: formation', or remove it.");
        }
        return read(value, files, ExchangeKind.PAIR);
    }

    static ControllerSpec readRule(Value value, Rules rules, SourceFiles files) {
        if (rules.estimator() != EstimatorKind.GOSSIP) {
            throw value.wrong(
                    "a rule takes the place of the paper's gossip law. Write 'estimator: gossip', or remove it.");
        }
        return read(value, files, value.section().choice("exchange", ExchangeKind.class));
    }

    private static ControllerSpec read(Value value, SourceFiles files, ExchangeKind exchange) {
        Section given = value.section();
        String source = given.get("source").text();
        if (!source.matches("[\\w ./\\\\-]+\\.(java|py)")) {
            throw given.get("source")
                    .wrong(
                            "'" + source
                                    + "' is not a Java or Python file. Name one beside the fleet file, like Rendezvous.java or push_sum.py.");
        }
        CodeParameters parameters =
                given.optional("parameters").map(CodeParameters::read).orElse(CodeParameters.NONE);
        if (given.has("sha256")) {
            Map<String, String> classes = new LinkedHashMap<>();
            given.optional("classes")
                    .ifPresent(all -> all.entries()
                            .forEach(entry -> classes.put(
                                    entry.getKey().text(), entry.getValue().text())));
            return new ControllerSpec(source, parameters, given.get("sha256").text(), null, classes, exchange);
        }
        if (!Files.isRegularFile(files.folder().resolve(source))) {
            throw given.get("source")
                    .wrong("there is no " + files.folder().resolve(source) + ". Put it beside the fleet file.");
        }
        String text = files.text(files.folder().resolve(source));
        if (text.getBytes(StandardCharsets.UTF_8).length > ControllerSpec.MOST_SOURCE_BYTES) {
            throw given.get("source").wrong(source + " is longer than 64 KiB. Shorten it.");
        }
        return new ControllerSpec(
                source, parameters, Digest.of(text.getBytes(StandardCharsets.UTF_8)), text, Map.of(), exchange);
    }

    /** A mistyped parameter would otherwise look like one that has no effect. Source that works its names out may read any. */
    static void requireRead(ControllerSpec code, String key, String name) {
        String text = code.text();
        if (text == null) {
            return;
        }
        Set<String> read = ParameterCalls.namesIn(text, code.isPython());
        if (read != null && !read.contains(name)) {
            throw new BadInputException("Setting " + key + ": " + code.source() + " never reads '" + name + "'. "
                    + (read.isEmpty() ? "It has no parameters." : Spelling.remedy(name, read)));
        }
    }

    /** The section as robots get it. */
    static Map<String, Object> forRobots(ControllerSpec code) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("source", code.source());
        keys.put("parameters", code.parameters().values());
        if (code.exchange() != ExchangeKind.PAIR) {
            keys.put("exchange", code.exchange().name().toLowerCase(Locale.ROOT));
        }
        keys.put("sha256", code.sha256());
        keys.put("classes", new LinkedHashMap<>(code.classes()));
        return keys;
    }
}
