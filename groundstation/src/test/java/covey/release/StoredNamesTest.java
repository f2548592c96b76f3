package covey.release;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Rules;
import covey.message.Inputs;
import covey.station.OperatorChoices;
import covey.testing.Needs;
import covey.trial.PriorKnowledge;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Some records are stored as JSON, so renaming one of their components would make earlier files unreadable. */
class StoredNamesTest {
    @Test
    void everyKeyThatAReleaseStoredIsStillAComponent() throws IOException {
        Map<String, Class<?>> stored = Map.of(
                "rules",
                Rules.class,
                "inputs",
                Inputs.class,
                "told",
                PriorKnowledge.class,
                "wishes",
                OperatorChoices.class);
        List<String> pinned = Files.readAllLines(
                Needs.ROOT.resolve("groundstation/src/test/resources/covey/release/stored-names.txt"));

        assertThat(stored.entrySet().stream().flatMap(each -> keysOf(each.getKey(), each.getValue())))
                .containsAll(pinned.subList(1, pinned.size()));
    }

    private static Stream<String> keysOf(String path, java.lang.reflect.Type type) {
        if (type instanceof java.lang.reflect.ParameterizedType collection) {
            return Stream.of(collection.getActualTypeArguments()).flatMap(item -> keysOf(path, item));
        }
        if (!(type instanceof Class<?> record && record.isRecord())) {
            return Stream.of(path);
        }
        return Stream.of(record.getRecordComponents())
                .flatMap(part -> keysOf(
                        path + "." + part.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT),
                        part.getGenericType()));
    }
}
