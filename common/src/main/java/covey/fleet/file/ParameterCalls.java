package covey.fleet.file;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds which parameters a user's Java source reads, without a compiler. */
final class ParameterCalls {
    private static final String COMMENT_OR_LITERAL =
            "//[^\\n]*|/\\*.*?(?:\\*/|\\z)|\"\"\".*?\"\"\"|\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'";

    private static final String CALL =
            "(?<call>::\\s*parameter\\b|\\bparameter\\s*\\((?:\\s*\"(?<name>[^\"\\\\]*)\"\\s*\\))?)";

    /** Comments and literals match too, so that the search steps over them. */
    private static final Pattern TOKEN = Pattern.compile(COMMENT_OR_LITERAL + "|" + CALL, Pattern.DOTALL);

    private ParameterCalls() {}

    /** Null for source that works a name out as it runs. */
    static @Nullable Set<String> namesIn(String source) {
        Set<String> names = new LinkedHashSet<>();
        for (Matcher token = TOKEN.matcher(source); token.find(); ) {
            if (token.group("name") != null) {
                names.add(token.group("name"));
            } else if (token.group("call") != null) {
                return null;
            }
        }
        return names;
    }
}
