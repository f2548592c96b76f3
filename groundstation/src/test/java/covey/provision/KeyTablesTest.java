package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.file.FleetKeys;
import covey.geometry.Scalars;
import covey.input.Key;
import covey.input.ValueType;
import covey.testing.Needs;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual's tables of keys are made from their declarations. To write them anew, run this test with {@code -Dcovey.write=true}. */
class KeyTablesTest {
    private static final List<String> PAGES =
            List.of("docs/fleet-file.md", "docs/simulation.md", "docs/ros.md", "hardware/README.md");
    private static final Pattern TABLE = Pattern.compile("(?s)(<!-- keys of (\\S+) -->\n).*?(<!-- end -->)");

    @Test
    void eachTableIsAsDeclaredAndEachKeyIsInOne() throws IOException {
        Set<Key> shown = new HashSet<>();
        for (String page : PAGES) {
            Path file = Needs.ROOT.resolve(page);
            String wanted = TABLE.matcher(Files.readString(file))
                    .replaceAll(found ->
                            Matcher.quoteReplacement(found.group(1) + table(found.group(2), shown) + found.group(3)));
            if (Boolean.getBoolean("covey.write")) {
                Files.writeString(file, wanted);
            }
            assertThat(file).hasContent(wanted);
        }
        assertThat(allBelow(FleetKeys.FILE).filter(key -> !shown.contains(key)).map(Key::name))
                .isEmpty();
    }

    private static Stream<ValueType.Keys> sectionsOf(ValueType type) {
        return Stream.concat(
                type.as(ValueType.ListOf.class).stream().flatMap(list -> sectionsOf(list.item())),
                type.as(ValueType.Keys.class).stream());
    }

    private static Stream<Key> keysOf(ValueType type) {
        return sectionsOf(type).flatMap(section -> section.all().stream());
    }

    private static Stream<Key> allBelow(ValueType type) {
        return keysOf(type).flatMap(key -> Stream.concat(Stream.of(key), allBelow(key.type())));
    }

    /** Of sections such as {@code sensing,sensing.scan}, less the keys that an earlier table has. The whole file is {@code .}. */
    private static String table(String sections, Set<Key> shown) {
        StringBuilder table = new StringBuilder("| Key | Meaning | Values | Default |\n|---|---|---|---|\n");
        String[] paths = sections.split(",");
        for (String path : paths) {
            ValueType type = FleetKeys.FILE;
            for (String name : path.split("\\.")) {
                type = keysOf(type)
                        .filter(key -> key.name().equals(name))
                        .findFirst()
                        .orElseThrow()
                        .type();
            }
            String prefix =
                    path.equals(paths[0]) ? "" : path.replaceFirst("^" + Pattern.quote(paths[0]) + "\\.", "") + ".";
            keysOf(type)
                    .filter(shown::add)
                    .forEach(key -> table.append("| `%s` | %s | %s | %s |\n"
                            .formatted(prefix + key.name(), key.sentence(), values(key.type()), defaultOf(key))));
        }
        return table.toString();
    }

    private static String defaultOf(Key key) {
        return key.isRequired()
                ? "required"
                : Stream.of(
                                key.fallback() == null
                                        ? null
                                        : "`" + key.fallback().replace("'", "") + "`",
                                key.otherwise())
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining("; "));
    }

    private static String values(ValueType type) {
        if (type instanceof ValueType.Interval interval) {
            if (interval.most() < Integer.MAX_VALUE) {
                return plain(interval.least()) + " to " + plain(interval.most());
            }
            return interval.least() <= -Scalars.LARGEST
                    ? "a number"
                    : (interval.includesLeast() ? "at least " : "above ") + plain(interval.least());
        }
        if (type instanceof ValueType.Choice choice) {
            return choice.words().stream().collect(Collectors.joining("`, `", "`", "`"));
        }
        if (type instanceof ValueType.ListOf list) {
            String count = list.most() == Integer.MAX_VALUE
                    ? ""
                    : (list.least() == list.most() ? " of " : " of up to ") + list.most();
            return "a list" + count + (list.item() instanceof ValueType.Keys ? "" : ", each " + values(list.item()));
        }
        if (type instanceof ValueType.Either either) {
            return values(either.one()) + ", or " + values(either.other());
        }
        if (type instanceof ValueType.MapOf map) {
            return "names, each with " + values(map.value());
        }
        if (type instanceof ValueType.Plain kind) {
            return switch (kind) {
                case FLAG -> "`true` or `false`";
                case ID -> "an id";
                case POINT -> "`[x, y, ...]`";
                case MATRIX -> "a matrix";
                case TEXT, ANY -> "text";
            };
        }
        return "a section";
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
