package covey.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.fleet.Tuning;
import covey.fleet.Variant;
import covey.message.Json;
import covey.message.Release;
import covey.reference.EstimatedFigures;
import covey.score.RunVerdict;
import covey.station.Plan;
import covey.station.RefusedException;
import covey.station.Status;
import covey.storage.Digest;
import covey.sweep.LoggedRow;
import covey.sweep.SweepFleets;
import covey.sweep.SweepJournal;
import covey.sweep.SweepPage;
import covey.sweep.SweepPlan;
import covey.sweep.SweepResults;
import covey.trial.TrialReader;
import covey.web.SweepCall;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the runs of a sweep on the robots of a running station. */
final class StationSweep {
    /** For the first estimate of the time: the way home, a new trial and its score. */
    private static final double USUAL_PAUSE_SECONDS = 15;

    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT);

    /** One combination, ready for the robots. */
    private record Prepared(Fleet fleet, Variant variant) {}

    /** Is called after each run, to keep the tables up to date. */
    interface Saver {
        void save() throws IOException;
    }

    private final SweepPlan plan;
    private final Fleet own;
    private final double seconds;
    private final Map<Integer, Prepared> prepared = new HashMap<>();
    private final Map<Integer, String> refusals = new HashMap<>();

    /** Checks every combination, so that nothing moves for a sweep that cannot be done. */
    StationSweep(
            SweepPlan plan,
            SweepFleets fleets,
            SweepVariants variants,
            RunOptions options,
            DivergenceCheck divergence) {
        this.plan = plan;
        own = variants.own;
        seconds = options.span().seconds();
        for (int combination = 0; combination < plan.combinations(); combination++) {
            Map<String, String> settings = plan.settingsOf(combination);
            double loss = requireNonNull(SimulatedSweep.numberIn(settings, "loss", options.loss));
            options.checkRadio(loss, null);
            Fleet fleet = ControllerCompiler.compiled(options.appliedTo(fleets.fleetOf(settings)));
            try {
                divergence.require(fleet);
                Plan.ofFile(fleet).accepted();
                prepared.put(combination, new Prepared(fleet, variants.of(fleet, loss)));
            } catch (RefusedException e) {
                refusals.put(combination, String.valueOf(e.getMessage()));
            }
        }
    }

    /** The runs that the journal lacks, in the order in which to make them. */
    List<Integer> runsLeft(SweepJournal journal) {
        refusals.forEach((combination, reason) -> {
            if (!journal.has(combination * plan.runs())) {
                journal.put(
                        combination * plan.runs(),
                        Json.MAPPER
                                .createObjectNode()
                                .put("verdict", SweepResults.REFUSED)
                                .put("verdict_detail", reason));
            }
        });
        return plan.interleaved()
                .filter(run -> prepared.containsKey(run / plan.runs()) && !journal.has(run))
                .boxed()
                .toList();
    }

    double expectedSeconds(int runs) {
        return runs * (seconds + USUAL_PAUSE_SECONDS);
    }

    /** Throws if something ends the sweep. Every run that has finished is then in the journal. */
    void make(
            List<Integer> runs,
            StationClient station,
            Path folder,
            SweepJournal journal,
            Saver saver,
            Terminal terminal)
            throws IOException {
        int total = prepared.size() * plan.runs();
        String id = Digest.of(folder.toAbsolutePath().normalize().toString());
        String stamp = LocalDateTime.now(ZoneId.systemDefault()).format(STAMP);
        long startNanos = System.nanoTime();
        try (SweptFleet robots = new SweptFleet(
                station,
                id,
                own.digest(),
                new Status.Sweep(total - runs.size(), total, "", expectedSeconds(runs.size())),
                Interruption.watch())) {
            for (int made = 0; made < runs.size(); made++) {
                int run = runs.get(made);
                int left = runs.size() - made;
                String combination = plan.settingsOf(run / plan.runs()).entrySet().stream()
                        .map(Object::toString)
                        .collect(Collectors.joining(", "));
                robots.show(new Status.Sweep(
                        total - left,
                        total,
                        combination,
                        made == 0 ? expectedSeconds(left) : (System.nanoTime() - startNanos) / 1e9 / made * left));
                ObjectNode row = rowOf(run, "sweep-" + stamp + "-run-" + run + ".db", robots, station, folder)
                        .put("turn", String.valueOf(total - left + 1));
                journal.put(run, row);
                saver.save();
                String verdict = row.path("verdict").asText();
                terminal.say("Run " + (total - left + 1) + " of " + total
                        + (combination.isEmpty() ? "" : " (" + combination + ")") + ": " + verdict);
                if (verdict.equals(RunVerdict.CONTACT.word()) || verdict.equals(RunVerdict.OUTSIDE.word())) {
                    throw new RefusedException(
                            "The run was unsafe: " + row.path("verdict_detail").asText() + ".");
                }
            }
        }
    }

    private ObjectNode rowOf(int run, String name, SweptFleet robots, StationClient station, Path folder)
            throws IOException {
        Prepared each = requireNonNull(prepared.get(run / plan.runs()));
        Status atHome = robots.goHome();
        robots.run(new SweepCall.Trial(name, each.fleet.text(), each.variant, Tuning.valuesOf(each.fleet), seconds));
        String log = SweepJournal.LOGS + "/run-" + run + ".db";
        station.download("trials/" + name + "/trial.db", folder.resolve(log));
        try (TrialReader trial = new TrialReader(folder.resolve(log))) {
            String verdict = String.valueOf(trial.verdict());
            if (trial.incompleteness() != null
                    || Stream.of(RunVerdict.FAULTED, RunVerdict.INCOMPLETE)
                            .anyMatch(spoilt -> verdict.startsWith(spoilt.word()))) {
                throw new RefusedException(
                        Objects.requireNonNullElse(trial.incompleteness(), "The run has ended " + verdict + "."));
            }
            ObjectNode row = LoggedRow.of(trial, each.fleet, seconds, plan.curveSteps(), share -> robots.keepAlive());
            atHome.robots().stream()
                    .flatMap(robot -> Stream.ofNullable(robot.batteryVolts()))
                    .min(Double::compare)
                    .ifPresent(volts -> row.put("battery_volts", volts));
            return row.put("seed", plan.seedOf(run)).put("log", log);
        }
    }

    SweepPage.Subject subject(Fleet first, Map<String, String> settings) {
        return new SweepPage.Subject(
                own.name(),
                "Run by Covey " + Release.VERSION + " on the robots of a station"
                        + settings.entrySet().stream()
                                .map(setting -> ", with " + setting)
                                .collect(Collectors.joining()) + ". The combinations took turns, up to " + plan.runs()
                        + " times each. A measure whose name begins with 'estimated' comes from the robots' own sensors.",
                SweepPage.Subject.errorsOf(first).stream()
                        .flatMap(measured -> Stream.of(measured, EstimatedFigures.PREFIX + measured))
                        .toList(),
                combination -> null);
    }
}
