package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import covey.input.SafeFiles;
import covey.input.TextFile;
import covey.message.Json;
import covey.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

class SchemaTest {
    private static final String TEXT = TextFile.resource(FleetFolder.class, "fleet.schema.json");
    private static final JsonSchema SCHEMA =
            JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012).getSchema(TEXT);

    private static Set<?> objections(String yaml) {
        return SCHEMA.validate(Json.MAPPER.valueToTree(new Yaml().load(yaml)));
    }

    @Test
    void everyExampleFitsAndMistakesDoNot(@TempDir Path folder) throws IOException {
        assertThat(objections(FleetFolder.create(folder, 3, null).fleet().text()))
                .isEmpty();
        assertThat(SafeFiles.list(Needs.ROOT.resolve("examples")))
                .filteredOn(file -> file.toString().endsWith(".yaml"))
                .isNotEmpty()
                .allSatisfy(file -> assertThat(objections(TextFile.read(file))).isEmpty());
        assertThat(objections("task: formation\nrobots: [{id: a, strat: [0]}]\nsafety: {lease_s: 99}"))
                .hasSize(2);
    }

    @Test
    void itHasExactlyTheKeysThatTheReadersTake() throws IOException {
        Set<String> read = new TreeSet<>();
        for (Path source : SafeFiles.list(Needs.ROOT.resolve("common/src/main/java/covey/fleet"))) {
            Pattern.compile("(?:\\.section|(?:KEYS|ACTIONS) =\\s*List\\.of)\\(([^()]*)")
                    .matcher(Files.readString(source))
                    .results()
                    .flatMap(list ->
                            Pattern.compile("\"(\\w+)\"").matcher(list.group(1)).results())
                    .forEach(key -> read.add(key.group(1)));
        }
        Set<String> described = new TreeSet<>();
        collect(Json.MAPPER.readTree(TEXT), described);
        assertThat(described).isEqualTo(read);
    }

    private static void collect(JsonNode node, Set<String> keys) {
        node.path("properties").fieldNames().forEachRemaining(keys::add);
        node.forEach(child -> collect(child, keys));
    }
}
