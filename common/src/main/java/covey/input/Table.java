package covey.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Named columns as people and spreadsheets save them: split by commas, semicolons, tabs or spaces, with a title
 * above the header, comments, empty rows, and decimal commas where the comma splits nothing.
 */
public final class Table {
    private static final int MOST_TITLE_LINES = 50;
    private static final Pattern UNIT = Pattern.compile("\\s*[(\\[](m|s)[)\\]]$|_(m|s|location)$");

    /** Such as #N/A and #DIV/0!, which must not pass for comments. */
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("\\s*#(N/A|NV|[\\p{Lu}/0]+[!?])\\s*([,;\\s]|$)");

    private final String source;
    private final char separator;
    private final List<String> columns;
    private final List<Row> rows = new ArrayList<>();

    private final List<String> headings;

    private Table(String source, char separator, List<String> headings) {
        this.headings = headings;
        this.source = source;
        this.separator = separator;
        columns = namesOf(headings);
    }

    /** The same, where only the first columns of the usual header are required. The usual names may have units. */
    public static Table parse(String source, String text, List<String> usual, int required) {
        return parse(source, text, usual, required, Integer.MAX_VALUE);
    }

    /** The same for a table that may have only so many rows, which are counted before any is kept. */
    public static Table parse(String source, String text, List<String> usual, int required, int mostRows) {
        if (text.lines()
                .filter(line -> !isSkipped(line))
                .skip(MOST_TITLE_LINES + (long) mostRows)
                .findAny()
                .isPresent()) {
            throw new BadInputException(source, 1, "there are too many rows. Give at most " + mostRows + ".");
        }
        List<String> usualNames = namesOf(usual);
        List<String> lines = text.lines().toList();
        for (int index = 0; index < Math.min(lines.size(), MOST_TITLE_LINES); index++) {
            for (char separator : ";\t, ".toCharArray()) {
                List<String> cells = split(lines.get(index), separator);
                List<String> names = namesOf(cells);
                if (names.containsAll(usualNames.subList(0, required))) {
                    return new Table(source, separator, cells).withRows(lines, index + 1);
                }
                if (cells.size() == usual.size()
                        && cells.stream().allMatch(cell -> number(cell, separator) != null)
                        && lines.subList(0, index).stream().allMatch(Table::isSkipped)) {
                    return new Table(source, separator, usual).withRows(lines, index);
                }
            }
        }
        throw new BadInputException(
                source, 1, "no header was found. Begin with the line '" + String.join(",", usual) + "'.");
    }

    private static List<String> namesOf(List<String> header) {
        return header.stream()
                .map(cell -> UNIT.matcher(cell.toLowerCase(Locale.ROOT)).replaceFirst(""))
                .toList();
    }

    private Table withRows(List<String> lines, int first) {
        for (String column : columns) {
            if (!column.isEmpty() && columns.indexOf(column) != columns.lastIndexOf(column)) {
                throw new BadInputException(source, first, "the column '" + column + "' is there twice. Keep one.");
            }
        }
        for (int index = first; index < lines.size(); index++) {
            if (isSkipped(lines.get(index))) {
                continue;
            }
            List<String> cells = split(lines.get(index), separator);
            if (cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
                throw new BadInputException(
                        source,
                        index + 1,
                        "there are " + cells.size() + " values under " + columns.size()
                                + " columns. Use a point as the decimal mark, or split the columns with semicolons.");
            }
            rows.add(new Row(index + 1, cells));
        }
        return this;
    }

    private static boolean isSkipped(String line) {
        return (line.stripLeading().startsWith("#")
                        && !SPREADSHEET_ERROR.matcher(line).lookingAt())
                || line.chars().allMatch(c -> " \t,;\"".indexOf(c) >= 0);
    }

    /** The cells of one line, unquoted and trimmed. */
    public static List<String> split(String line, char separator) {
        if (separator == ' ') {
            return List.of(line.strip().split("\\s+"));
        }
        if (line.indexOf('"') >= 0) {
            CSVFormat format = CSVFormat.DEFAULT
                    .builder()
                    .setDelimiter(separator)
                    .setTrim(true)
                    .setIgnoreSurroundingSpaces(true)
                    .setLenientEof(true)
                    .setTrailingData(true)
                    .get();
            try (CSVParser parser = CSVParser.parse(line, format)) {
                return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return Arrays.stream(line.split(String.valueOf(separator), -1))
                .map(String::strip)
                .toList();
    }

    /** A cell as a number. With commas between columns, a quoted "1,234" could be either of two, so it is none. */
    public static @Nullable Double number(String cell, char separator) {
        return separator == ',' && cell.matches("-?[1-9]\\d{0,2},\\d{3}")
                ? null
                : Numbers.parse(cell.replace(',', '.'));
    }

    public boolean has(String column) {
        return columns.contains(column);
    }

    /** In lower case, and without a unit of metres or seconds. */
    public List<String> columns() {
        return columns;
    }

    /** As the file has it. */
    public String heading(String column) {
        return headings.get(columns.indexOf(column));
    }

    public List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** One line of values. */
    public final class Row {
        private final int line;
        private final List<String> cells;

        private Row(int line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        /** Empty where the row has nothing there. */
        public String cell(String column) {
            int index = columns.indexOf(column);
            return index < cells.size() ? cells.get(index) : "";
        }

        /** An error at this row's line. */
        public BadInputException wrong(String causeAndRemedy) {
            return new BadInputException(source, line, causeAndRemedy);
        }

        public String text(String column) {
            if (cell(column).isEmpty()) {
                throw wrong(column + " is empty. Fill it in, or remove the row.");
            }
            return cell(column);
        }

        public double number(String column) {
            Double number = Table.number(text(column), separator);
            if (number == null) {
                throw wrong(
                        column + " must be a number, not '" + text(column) + "'. Write it like 0.25, with no unit.");
            }
            return number;
        }
    }
}
