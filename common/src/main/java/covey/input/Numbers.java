package covey.input;

import covey.geometry.Scalars;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as people type and read them. */
public final class Numbers {

    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    private Numbers() {}

    /** Reads {@code 2}, {@code 1e-3} or {@code 1/3}; null for anything else, or past {@link Scalars#LARGEST}. */
    public static @Nullable Double parse(String text) {
        String plain = text.replace('\u2212', '-');
        int slash = plain.indexOf('/');
        double value =
                slash < 0 ? decimal(plain) : decimal(plain.substring(0, slash)) / decimal(plain.substring(slash + 1));
        return Math.abs(value) <= Scalars.LARGEST ? value : null;
    }

    private static double decimal(String text) {
        return DECIMAL.matcher(text.strip()).matches() ? Double.parseDouble(text) : Double.NaN;
    }

    /** To three significant digits, for a sentence. */
    public static String brief(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
        double size = Math.abs(value);
        return size != 0 && (size < 1e-4 || size >= 1e7)
                ? String.format(Locale.ROOT, "%.2e", value)
                : rounded.toPlainString();
    }

    /** With all of its digits, as a person would type it. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
