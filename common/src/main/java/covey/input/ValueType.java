package covey.input;

import static java.util.Objects.requireNonNull;

import covey.geometry.Scalars;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a key's value may be. Reading checks it, and the schema for editors and the manual's tables are made from it. */
public sealed interface ValueType {
    ValueType NUMBER = between(-Scalars.LARGEST, Scalars.LARGEST);
    ValueType POSITIVE = above(0);
    ValueType NOT_NEGATIVE = between(0, Scalars.LARGEST);

    /** Kinds that take no further description. A point and a matrix have as many dimensions as their reader asks for. */
    enum Plain implements ValueType {
        ANY,
        FLAG,
        TEXT,
        ID,
        POINT,
        MATRIX
    }

    record Interval(double least, boolean includesLeast, double most, boolean whole) implements ValueType {}

    record Choice(List<String> words) implements ValueType {}

    record ListOf(ValueType item, int least, int most) implements ValueType {}

    /** A mapping whose keys are the user's own. */
    record MapOf(ValueType value) implements ValueType {}

    record Either(ValueType one, ValueType other) implements ValueType {}

    /** A mapping that takes these keys, and no others. */
    record Keys(List<Key> all) implements ValueType {
        public Keys plus(Key... more) {
            return new Keys(Stream.concat(all.stream(), Stream.of(more)).toList());
        }

        public List<String> names() {
            return all.stream().map(Key::name).toList();
        }

        public Value defaultOf(String name) {
            return Value.defaultOf(requireNonNull(find(name), name));
        }

        @Nullable
        Key find(String name) {
            for (Key key : all) {
                if (key.name().equals(name)) {
                    return key;
                }
            }
            return null;
        }
    }

    static ValueType between(double least, double most) {
        return new Interval(least, true, most, false);
    }

    static ValueType above(double least) {
        return new Interval(least, false, Scalars.LARGEST, false);
    }

    static ValueType whole(int least, int most) {
        return new Interval(least, true, most, true);
    }

    static ValueType choice(Class<? extends Enum<?>> type) {
        return new Choice(Stream.of(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList());
    }

    static ValueType listOf(ValueType item) {
        return new ListOf(item, 0, Integer.MAX_VALUE);
    }

    static Keys keys(Key... all) {
        return new Keys(List.of(all));
    }

    /** This type, or its alternative, if that is of the given kind. */
    default <T extends ValueType> Optional<T> as(Class<T> kind) {
        if (this instanceof Either either) {
            return either.one.as(kind).or(() -> either.other.as(kind));
        }
        return kind.isInstance(this) ? Optional.of(kind.cast(this)) : Optional.empty();
    }
}
