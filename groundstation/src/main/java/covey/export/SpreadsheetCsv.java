package covey.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which text stays text. A spreadsheet would run a cell that begins like a formula, so such a cell gets a leading apostrophe. */
public final class SpreadsheetCsv {
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@]");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    private final CSVPrinter printer;

    public SpreadsheetCsv(Writer out) throws IOException {
        printer = new CSVPrinter(out, CSVFormat.DEFAULT);
    }

    public void print(Stream<? extends @Nullable Object> row) {
        try {
            printer.printRecord(row.map(cell -> cell instanceof String text && isFormula(text) ? "'" + text : cell)
                    .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isFormula(String text) {
        return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
    }
}
