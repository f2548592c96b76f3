package covey.input;

import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a key in a file.
 *
 * @param fallback the value of a key that is left out, in YAML
 * @param otherwise in words, a default that its reader works out, or where the fallback does not hold
 */
public record Key(
        String name,
        ValueType type,
        String sentence,
        boolean isRequired,
        @Nullable String fallback,
        @Nullable String otherwise) {
    public static Key key(String name, ValueType type, String sentence) {
        return new Key(name, type, sentence, false, null, null);
    }

    public static Key key(String name, ValueType type, String fallback, String sentence) {
        return new Key(name, type, sentence, false, fallback, null);
    }

    public Key required() {
        return new Key(name, type, sentence, true, null, null);
    }

    public Key otherwise(String words) {
        return new Key(name, type, sentence, isRequired, fallback, words);
    }
}
