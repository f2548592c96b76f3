package covey.export;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.reference.Reference;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.trial.TrialReader;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One table of a trial as CSV, with numbers at full precision. */
public final class CsvExport {
    public enum Sheet {
        SAMPLES(OutputKind.SAMPLES_CSV),
        SCORES(OutputKind.SCORES_CSV),
        EVENTS(OutputKind.EVENTS_CSV),
        RECORDS(OutputKind.RECORDS_CSV);

        public final OutputKind kind;

        Sheet(OutputKind kind) {
            this.kind = kind;
        }
    }

    private final SpreadsheetCsv printer;

    private CsvExport(Writer out) throws IOException {
        printer = new SpreadsheetCsv(out);
    }

    public static void write(TrialReader trial, @Nullable Reference reference, Sheet sheet, Writer out)
            throws IOException {
        CsvExport export = new CsvExport(out);
        switch (sheet) {
            case SAMPLES -> export.samples(trial, reference);
            case SCORES -> export.scores(trial);
            case EVENTS -> export.events(trial);
            case RECORDS -> export.records(trial);
        }
        out.flush();
    }

    private void samples(TrialReader trial, @Nullable Reference reference) {
        int dimension = trial.field().dimension();
        List<Object> header = new ArrayList<>(List.of("seconds", "robot"));
        for (String point : List.of("estimate_", "true_", "goal_")) {
            IntStream.range(0, dimension)
                    .forEach(axis -> header.add(
                            point + (axis < 3 ? "xyz".substring(axis, axis + 1) : String.valueOf(axis + 1))));
        }
        header.addAll(List.of(
                "heading_rad",
                "true_heading_rad",
                "localization_error_m",
                "formation_error_m",
                "stated_std_m",
                "residual_m",
                "state",
                "partner",
                "located"));
        header.addAll(
                reference == null
                        ? List.of()
                        : List.of(
                                "reference_x",
                                "reference_y",
                                "reference_heading_rad",
                                "reference_std_m",
                                "estimated_error_m"));
        boolean navigates = trial.hasNavigation();
        header.addAll(navigates ? List.of("navigation_x", "navigation_y") : List.of());
        print(header);
        trial.eachSample(sample -> {
            RobotSnapshot snapshot = sample.snapshot();
            Estimate estimate = snapshot.estimate();
            Pose truth = snapshot.truth();
            List<@Nullable Object> row = new ArrayList<>(List.of(sample.seconds(), snapshot.robot()));
            for (Vector point :
                    Arrays.asList(estimate.position(), truth == null ? null : truth.position(), snapshot.goal())) {
                IntStream.range(0, dimension).forEach(axis -> row.add(point == null ? null : point.get(axis)));
            }
            row.addAll(Arrays.asList(
                    estimate.headingRadians(),
                    truth == null
                            ? null
                            : StrictMath.atan2(
                                    truth.heading().sin(), truth.heading().cos()),
                    sample.localizationErrorM(),
                    sample.formationErrorM(),
                    estimate.covariance() == null ? null : estimate.stdMetres(),
                    estimate.residualMetres(),
                    sample.state().name().toLowerCase(Locale.ROOT),
                    sample.partner(),
                    sample.located()));
            if (reference != null) {
                Reference.Point point = reference.at(snapshot.robot(), sample.seconds());
                row.addAll(
                        point == null
                                ? Collections.nCopies(5, null)
                                : Arrays.asList(
                                        point.pose().position().x(),
                                        point.pose().position().y(),
                                        point.pose().heading().radians(),
                                        point.stdMetres(),
                                        sample.located() ? point.errorMetres(estimate.position()) : null));
            }
            if (navigates) {
                row.addAll(List.of(
                        estimate.navigated().position().x(),
                        estimate.navigated().position().y()));
            }
            print(row);
        });
    }

    private void scores(TrialReader trial) {
        print(Stream.concat(Stream.of("seconds"), Score.NAMES.stream()).toList());
        trial.scores()
                .forEach(scored -> print(Stream.concat(Stream.of(scored.seconds()), scored.score().figures().stream())
                        .toList()));
    }

    private void events(TrialReader trial) {
        print(List.of("seconds", "kind", "robot", "text"));
        trial.events()
                .forEach(event -> print(Arrays.asList(
                        event.seconds(), event.kind().name().toLowerCase(Locale.ROOT), event.robot(), event.text())));
    }

    private void records(TrialReader trial) {
        print(List.of("seconds", "robot", "name", "value"));
        trial.eachRecord(each -> print(List.of(each.seconds(), each.robot(), each.name(), each.value())));
    }

    private void print(List<? extends @Nullable Object> row) {
        printer.print(row.stream());
    }
}
