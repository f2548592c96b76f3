package covey.replay;

import covey.fleet.Fleet;
import covey.geometry.Statistics;
import covey.input.BadInputException;
import covey.input.Spelling;
import covey.input.Table;
import covey.input.TextFile;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks the rows of one table of a recording. Every row has a time, and a robot of the fleet. */
final class RecordingTable {
    /** No robot drives or sees this far, so such a number is a slip. */
    private static final double MOST_METRES = 1e5;

    final Path file;
    private final Table table;
    private final List<Table.Row> rows;
    private final Set<String> robots;

    /** The header is the usual one. Its first columns, this many, are needed. */
    RecordingTable(Path file, Fleet fleet, String header, int needed) {
        this.file = file;
        robots = new LinkedHashSet<>(fleet.ids());
        table = Table.parse(file.toString(), TextFile.read(file), List.of(header.split(",", -1)), needed);
        rows = table.rows();
    }

    List<Table.Row> rows() {
        return rows;
    }

    String robot(Table.Row row) {
        String id = row.text("robot");
        if (!robots.contains(id)) {
            throw row.wrong("fleet.yaml has no robot '" + id + "'. " + Spelling.remedy(id, robots));
        }
        return id;
    }

    /** Refuses a row that lies far from the rest, and so is on another clock or in another unit. */
    DoubleSummaryStatistics times() {
        double middle = Statistics.median(rows().stream().mapToDouble(row -> row.number("time")));
        DoubleSummaryStatistics times = new DoubleSummaryStatistics();
        for (Table.Row row : rows()) {
            if (Math.abs(row.number("time") - middle) > Playback.LONGEST_SECONDS / 2) {
                throw row.wrong("the time " + row.text("time")
                        + " is more than 12 hours from most others. Give seconds, on one clock.");
            }
            times.accept(row.number("time"));
        }
        return times;
    }

    boolean has(String column) {
        return table.columns().contains(column);
    }

    List<String> columns() {
        return table.headings();
    }

    /** A usual column is missing, so any column that is not read may be that one under another name. */
    void refuseColumnsBut(List<String> read, String missing, String sensingKey) {
        for (String column : table.columns()) {
            if (!column.isEmpty() && !read.contains(column)) {
                throw wrong("there is no column " + missing + ", and the column '"
                        + table.headings().get(table.columns().indexOf(column))
                        + "' would be ignored. Rename it and give it in that unit, or write 'sensing: {" + sensingKey
                        + ": true}' in fleet.yaml.");
            }
        }
    }

    /** Whether the cell holds something, and not a program's word for nothing. */
    boolean isGiven(Table.Row row, String column) {
        return !Table.isMissing(row.cell(column));
    }

    double metres(Table.Row row, String column) {
        if (Math.abs(row.number(column)) > MOST_METRES) {
            throw row.wrong(column + " is " + row.text(column) + ", which is too far. Give metres.");
        }
        return row.number(column);
    }

    /** The column of this angle, which must name its unit. */
    Optional<String> angleColumn(String name) {
        Pattern named = Pattern.compile(name + "[ _]*[(\\[]?(rad|radians|deg|degrees|°)[)\\]]?");
        return table.columns().stream().filter(named.asMatchPredicate()).findFirst();
    }

    static double radians(Table.Row row, String column) {
        boolean inRadians = column.contains("rad");
        double radians = inRadians ? row.number(column) : Math.toRadians(row.number(column));
        // A little more than a turn, for one that was rounded up.
        if (Math.abs(radians) > 2.01 * Math.PI) {
            throw row.wrong(column + " is " + row.text(column) + ", which is more than a whole turn. "
                    + (inRadians ? "Give radians, or name the column with '_deg'." : "Mend or remove the row."));
        }
        return radians;
    }

    BadInputException wrong(String causeAndRemedy) {
        return new BadInputException(file + ": " + causeAndRemedy);
    }
}
