package covey.fleet.file;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds which parameters a user's source reads, without a compiler. */
final class ParameterCalls {
    private static final String COMMENT_OR_LITERAL =
            "//[^\\n]*|/\\*.*?(?:\\*/|\\z)|\"\"\".*?\"\"\"|\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'";

    private static final String PYTHON_COMMENT_OR_LITERAL =
            "#[^\\n]*|\"\"\".*?\"\"\"|'''.*?'''|\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'";
    private static final String CALL =
            "(?<call>(?:::|\\.)\\s*(?:parameter|vector|matrix)\\b(?:\\s*\\(\\s*[\"'](?<name>[^\"'\\\\]*)[\"']\\s*\\))?)";

    /** Comments and literals match too, so that the search steps over them. */
    private static final Pattern JAVA_TOKEN = Pattern.compile(COMMENT_OR_LITERAL + "|" + CALL, Pattern.DOTALL);

    private static final Pattern PYTHON_TOKEN = Pattern.compile(PYTHON_COMMENT_OR_LITERAL + "|" + CALL, Pattern.DOTALL);

    private ParameterCalls() {}

    /** Null for source that works a name out as it runs. */
    static @Nullable Set<String> namesIn(String source, boolean isPython) {
        Set<String> names = new LinkedHashSet<>();
        for (Matcher token = (isPython ? PYTHON_TOKEN : JAVA_TOKEN).matcher(source); token.find(); ) {
            if (token.group("name") != null) {
                names.add(token.group("name"));
            } else if (token.group("call") != null) {
                return null;
            }
        }
        return names;
    }
}
