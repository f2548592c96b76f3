package covey.truth;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a column's heading says, in any spelling.
 *
 * @param meaning null for a column that holds no part of a pose
 * @param stem the words that are left, which may name a body
 * @param unit in metres, seconds or radians; null where the heading states none
 */
record ColumnName(
        String text,
        @Nullable Meaning meaning,
        String stem,
        @Nullable Double unit) {
    enum Meaning {
        TIME,
        NANOSECONDS,
        ROBOT,
        X,
        Y,
        Z,
        HEADING,
        QX,
        QY,
        QZ,
        QW
    }

    private static final String TIME_WORDS = "t|time|timestamp|stamp|elapsed|datetime|clock";
    private static final String PLAIN_WORDS =
            "pos|position|pose|loc|location|translation|trans|coord|coordinate|p|t|in|field|header|global|world|rigid|body|\\W*";
    private static final String TURN_WORDS = "q|quat|quaternion|rot|rotation|orientation|ori";
    private static final String OTHER_WORDS =
            "v|vel|velocity|speed|rate|acc|accel|acceleration|linear|angular|omega|gyro|twist|cov|covariance|std|err|error|marker|frame|dot";

    /** A bare {@code w, x, y, z} is a quaternion if other columns hold the position. */
    static List<ColumnName> of(List<String> headings) {
        List<ColumnName> columns = headings.stream().map(ColumnName::of).toList();
        Predicate<ColumnName> bare = column -> column.text.matches("(?i)[wxyz]");
        boolean quaternion = columns.stream().filter(bare).count() == 4
                && Stream.of(Meaning.X, Meaning.Y)
                        .allMatch(axis ->
                                columns.stream().anyMatch(column -> column.meaning == axis && !bare.test(column)));
        return columns.stream()
                .map(column -> quaternion && bare.test(column)
                        ? new ColumnName(
                                column.text, Meaning.valueOf("Q" + column.text.toUpperCase(Locale.ROOT)), "", null)
                        : column)
                .toList();
    }

    static ColumnName of(String text) {
        List<String> words =
                new ArrayList<>(List.of(text.replaceAll("(?<=[a-z])(?=[A-Z])|(?<=\\b[XYZ])(?=[A-Z][a-z])|(?=°)", " ")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("(?<![a-z0-9])(pos|position|rot|quat|[ptq])([xyzw])(?![a-z0-9])", "$1 $2")
                        .replaceAll("(?<![a-z0-9])([xyz])(pos|position)(?![a-z0-9])", "$2 $1")
                        .split("[^\\p{L}\\p{N}°]+")));
        words.remove("");
        String last = words.isEmpty() ? "" : words.get(words.size() - 1);
        if (last.matches("nanosec|nsecs?")) {
            return new ColumnName(text, Meaning.NANOSECONDS, "", 1e-9);
        }
        Double unit = Units.any(last);
        if (unit != null) {
            words.remove(words.size() - 1);
        }
        Meaning meaning =
                words.isEmpty() && last.matches("s|secs?|seconds|ms|millis\\w*") ? Meaning.TIME : meaningOf(words);
        words.removeIf(word -> word.matches(
                PLAIN_WORDS + "|" + TURN_WORDS + "|" + TIME_WORDS + "|[xyzw]|heading|yaw|theta|psi|angle"));
        return new ColumnName(text, meaning, meaning == Meaning.ROBOT ? "" : String.join("_", words), unit);
    }

    private static @Nullable Meaning meaningOf(List<String> words) {
        Predicate<String> has = pattern -> words.stream().anyMatch(word -> word.matches(pattern));
        String axis = words.stream()
                .filter(word -> word.matches("[xyzw]"))
                .reduce((earlier, later) -> later)
                .orElse("")
                .toUpperCase(Locale.ROOT);
        if (has.test(OTHER_WORDS)) {
            return null;
        }
        if (has.test("heading|yaw|theta|psi")) {
            return Meaning.HEADING;
        }
        if (!axis.isEmpty()) {
            return has.test(TURN_WORDS) || axis.equals("W") ? Meaning.valueOf("Q" + axis) : Meaning.valueOf(axis);
        }
        if (has.test(TIME_WORDS)) {
            return Meaning.TIME;
        }
        return !words.isEmpty()
                        && words.stream()
                                .allMatch(word ->
                                        word.matches("robot|id|name|rigid|body|rigidbody|object|subject|agent|label"))
                ? Meaning.ROBOT
                : null;
    }
}
