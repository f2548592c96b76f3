package covey.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.message.Json;
import covey.trial.TrialReader;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Where a command's words go. With {@code --json}, standard output holds one object and nothing else. */
final class Terminal {
    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    private CommandLine.Model.@Nullable CommandSpec command;

    @Option(names = "--json", description = "Print one JSON object and nothing else.")
    private boolean json;

    boolean wantsJson() {
        return json;
    }

    /** The command's result, in the form that was asked for. */
    void result(Object data, Supplier<String> prose) {
        out().println(json ? Json.write(data) : prose.get().stripTrailing());
    }

    /** Warns if the log is incomplete. */
    TrialReader open(Path log) {
        TrialReader trial = new TrialReader(log);
        Stream.ofNullable(trial.incompleteness()).forEach(warning -> err().println("Warning: " + warning));
        return trial;
    }

    /** The result of a command that has read this log, with that warning. */
    void result(TrialReader trial, ObjectNode data, Supplier<String> prose) {
        Stream.ofNullable(trial.incompleteness()).forEach(warning -> data.put("incomplete", warning));
        result(data, prose);
    }

    /** A word on progress, kept out of the JSON's way. */
    void say(String line) {
        (json ? err() : out()).println(line);
    }

    PrintWriter out() {
        return requireNonNull(command).commandLine().getOut();
    }

    PrintWriter err() {
        return requireNonNull(command).commandLine().getErr();
    }

    /** Rows of cells in aligned columns. */
    static String table(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row -> Arrays.setAll(
                widths, column -> Math.max(widths[column], row.get(column).length())));
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                                .mapToObj(column -> row.get(column)
                                        + " "
                                                .repeat(widths[column]
                                                        + 2
                                                        - row.get(column).length()))
                                .collect(Collectors.joining())
                                .stripTrailing()
                        + "\n")
                .collect(Collectors.joining());
    }
}
