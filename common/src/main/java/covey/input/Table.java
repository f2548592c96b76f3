package covey.input;

import covey.geometry.Vector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * A table as people, spreadsheets and motion capture save it: split by commas, semicolons, tabs or spaces, with a title, comments,
 * empty rows, and decimal commas where the comma splits nothing. Lines count from 0.
 *
 * @param header the line that names the columns; -1 if none does
 * @param headings as the file has them
 */
public record Table(String source, List<String> lines, CSVFormat format, int header, List<String> headings) {
    public static final int MOST_HEADER_LINES = 60;

    private static final Pattern UNIT = Pattern.compile("\\s*[(\\[](m|s)[)\\]]$|_(m|s|location)$");
    private static final Pattern MISSING = Pattern.compile("(?i)|-|[+-]?(nan|inf(inity)?)|null|none|#?n/?a|#nv");
    private static final Pattern SPACED_DECIMAL_COMMAS =
            Pattern.compile("\\s*([\\w.+-]++(,\\d[\\d.eE+-]*+)? ++){1,100}[\\w.+-]++(,\\d[\\d.eE+-]*+)?\\s*");

    /** Such as #N/A and #DIV/0!, which must not pass for comments. */
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("\\s*#(N/A|NV|[\\p{Lu}/0]+[!?])\\s*([,;\\s]|$)");

    /** Split by whatever most often splits this line. A comma may also be a decimal mark, so it counts for less. */
    public static Table splitLike(String source, List<String> lines, int line) {
        String sample = lines.get(line).replaceAll(",\\s+", ",");
        char separator = SPACED_DECIMAL_COMMAS.matcher(sample).matches()
                ? ' '
                : Stream.of(';', '\t', ',')
                        .filter(each -> sample.indexOf(each) >= 0)
                        .max(Comparator.comparingInt(
                                each -> split(sample, formatOf(each)).size() * (each == ',' ? 1 : 3)))
                        .orElse(' ');
        return splitBy(separator, source, lines);
    }

    public static Table splitBy(char separator, String source, List<String> lines) {
        return new Table(source, lines, formatOf(separator), -1, List.of());
    }

    private static CSVFormat formatOf(char separator) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setTrim(true)
                .setIgnoreSurroundingSpaces(separator == ',' || separator == ';')
                .setIgnoreEmptyLines(false)
                .setLenientEof(true)
                .setTrailingData(true)
                .get();
    }

    /** Finds the header that has the first of the usual columns, as many as are required. A file of just the usual columns, as numbers, needs none. */
    public static Table parse(String source, String text, List<String> usual, int required) {
        List<String> lines = text.lines().toList();
        for (int line = 0; line < Math.min(lines.size(), MOST_HEADER_LINES); line++) {
            Table table = splitLike(source, lines, line);
            List<String> cells = table.cells(line);
            if (namesOf(cells).containsAll(namesOf(usual).subList(0, required))) {
                return table.under(line, cells);
            }
            if (cells.size() == usual.size()
                    && cells.stream().allMatch(cell -> table.number(cell) != null)
                    && lines.subList(0, line).stream().allMatch(Table::isSkipped)) {
                return table.under(line - 1, usual);
            }
        }
        throw new BadInputException(
                source, 1, "no header was found. Begin with the line '" + String.join(",", usual) + "'.");
    }

    /** Refuses a text with far more rows than this, before any of them is kept. */
    public static void requireAtMost(int rows, String source, String text) {
        if (text.lines()
                .filter(line -> !isSkipped(line))
                .skip(MOST_HEADER_LINES + (long) rows)
                .findAny()
                .isPresent()) {
            throw new BadInputException(source, 1, "there are too many rows. Give at most " + rows + ".");
        }
    }

    private Table under(int line, List<String> cells) {
        Set<String> seen = new HashSet<>();
        for (String column : namesOf(cells)) {
            if (!column.isEmpty() && !seen.add(column)) {
                throw wrong(line, "the column '" + column + "' is there twice. Keep one.");
            }
        }
        return new Table(source, lines, format, line, cells);
    }

    private static List<String> namesOf(List<String> headings) {
        return headings.stream()
                .map(cell -> UNIT.matcher(cell.toLowerCase(Locale.ROOT)).replaceFirst(""))
                .toList();
    }

    /** The first of the header's lines that begins so, or -1. */
    public static int find(List<String> lines, String beginning) {
        Pattern pattern = Pattern.compile("(?i)[ \"]*(" + beginning + ")");
        return IntStream.range(0, Math.min(lines.size(), MOST_HEADER_LINES))
                .filter(line -> pattern.matcher(lines.get(line)).lookingAt())
                .findFirst()
                .orElse(-1);
    }

    private static boolean isSkipped(String line) {
        return (line.stripLeading().startsWith("#")
                        && !SPREADSHEET_ERROR.matcher(line).lookingAt())
                || line.chars().allMatch(c -> " \t,;\"".indexOf(c) >= 0);
    }

    /** Each line is parsed alone, so that a stray quote cannot swallow those after it. */
    private static List<String> split(String line, CSVFormat format) {
        String spaced = format.getDelimiterString().equals(" ") ? line.strip().replaceAll("\\s+", " ") : line;
        try (CSVParser parser = CSVParser.parse(spaced, format)) {
            return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of(""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<String> split(String text) {
        return split(text, format);
    }

    public List<String> cells(int line) {
        return line >= 0 && line < lines.size() ? split(lines.get(line)) : List.of();
    }

    public List<String> words(int line) {
        return cells(line).stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    }

    /** Empty where there is no such column. */
    public static String cell(List<String> cells, int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Whether a cell is empty, or holds a program's word for that. */
    public static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches();
    }

    /** A cell as a number. With commas between columns, a quoted "1,234" could be either of two, so it is none. */
    public @Nullable Double number(String cell) {
        return cell.indexOf(',') >= 0
                        && format.getDelimiterString().equals(",")
                        && cell.matches("-?[1-9]\\d{0,2},\\d{3}")
                ? null
                : Numbers.parse(cell.replace(',', '.'));
    }

    /** The headings in lower case, and without a unit of metres or seconds. */
    public List<String> columns() {
        return namesOf(headings);
    }

    /** The rows under the header. */
    public List<Row> rows() {
        return rowsFrom(header + 1).map(row -> row.within(headings.size())).toList();
    }

    /** The rows from this line on that hold anything but a comment. */
    public Stream<Row> rowsFrom(int firstLine) {
        List<String> columns = columns();
        return IntStream.range(firstLine, lines.size())
                .filter(line -> !isSkipped(lines.get(line)))
                .mapToObj(line -> new Row(this, columns, line, cells(line)));
    }

    public BadInputException wrong(int line, String causeAndRemedy) {
        return new BadInputException(source, line + 1, causeAndRemedy);
    }

    /** One line of values. */
    public record Row(Table table, List<String> columns, int line, List<String> cells) {
        /** More cells than the header has come from decimal commas between commas, which cannot be undone. */
        public Row within(int count) {
            if (cells.stream().skip(count).anyMatch(cell -> !cell.isEmpty())) {
                throw wrong("there are " + cells.size() + " values under " + count
                        + " columns. Use a point as the decimal mark, or split the columns with semicolons.");
            }
            return this;
        }

        public BadInputException wrong(String causeAndRemedy) {
            return table.wrong(line, causeAndRemedy);
        }

        public String cell(String column) {
            return Table.cell(cells, columns.indexOf(column));
        }

        public String text(String column) {
            if (cell(column).isEmpty()) {
                throw wrong(column + " is empty. Fill it in, or remove the row.");
            }
            return cell(column);
        }

        public double number(String column) {
            return number(column, text(column));
        }

        private double number(String name, String text) {
            Double number = table.number(text);
            if (number == null) {
                throw wrong(name + " must be a number, not '" + text + "'. Write it like 0.25, with no unit.");
            }
            return number;
        }

        /** A time, which may be in nanoseconds, and so beyond the numbers that users type. */
        public double time(int column) {
            String text = Table.cell(cells, column);
            return text.matches("\\d{13,19}([.,]\\d*)?|\\d[.,]\\d+[eE]\\+?1[2-8]")
                    ? Double.parseDouble(text.replace(',', '.'))
                    : number("the time", text);
        }

        /** Null if any of them is missing. */
        public @Nullable Vector vector(int... places) {
            double[] values = new double[places.length];
            for (int index = 0; index < places.length; index++) {
                String text = Table.cell(cells, places[index]);
                if (isMissing(text)) {
                    return null;
                }
                values[index] = number("column " + (places[index] + 1), text);
            }
            return Vector.of(values);
        }

        public @Nullable Vector scaled(double factor, int... places) {
            Vector vector = vector(places);
            return vector == null ? null : vector.times(factor);
        }
    }
}
