package covey.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Values that are given by dotted keys, in place of a document's own. An entry of a list is named by its id, or by its place from 1. */
public final class Settings {

    private static final int MOST_LEVELS = 10;

    private Settings() {}

    /** From words like {@code gains.alpha=0.1}. Of two for one key, the later holds. */
    public static Map<String, String> of(List<String> assignments) {
        Map<String, String> settings = new LinkedHashMap<>();
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank()) {
                throw new BadInputException(
                        "'" + assignment + "' sets nothing. Write KEY=VALUE, like gains.alpha=0.1.");
            }
            settings.remove(parts[0].strip());
            settings.put(parts[0].strip(), parts[1].strip());
        }
        return settings;
    }

    /** Each value is YAML. An empty one, or null, leaves the key out. */
    public static YamlEditor applied(Value document, Map<String, String> settings) {
        YamlEditor editor = new YamlEditor(document);
        settings.forEach((key, text) -> {
            String name = YamlEditor.ORIGIN + key + "=" + text;
            List<String> path = List.of(key.split("\\.", -1));
            if (path.contains("") || path.size() > MOST_LEVELS) {
                throw new BadInputException(name + ": that is not a key. Write one like gains.alpha.");
            }
            editor.setYaml(path, text, name);
        });
        return editor;
    }
}
