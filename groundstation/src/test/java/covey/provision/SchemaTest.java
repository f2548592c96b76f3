package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import covey.input.TextFile;
import covey.message.Json;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

class SchemaTest {
    private static final String TEXT = FleetSchema.text();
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
}
