package covey.cli;

import static covey.input.BadInputException.require;
import static covey.input.Numbers.brief;

import covey.analysis.Check;
import covey.analysis.Finding;
import covey.analysis.Verdict;
import covey.fleet.Fleet;
import covey.station.Plan;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Will this fleet converge, how fast, and to what? Exits 1 if it will not.")
final class CheckCommand implements Callable<Integer> {
    private static final int LINE_WIDTH = 100;

    @Parameters(paramLabel = "FILE", description = "The fleet file.")
    private Path file = Path.of("");

    @Option(
            names = "--epsilon",
            paramLabel = "E",
            description = "The error to reach, relative to the first. Default: 0.01.")
    private double epsilon = Check.DEFAULT_EPSILON;

    @Mixin
    private SetOption settings = new SetOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require(
                epsilon > 0 && epsilon < 1,
                "--epsilon is a fraction of the initial error. Give a number between 0 and 1.");
        Fleet fleet = settings.read(file);
        Check check = Plan.check(fleet);
        Verdict verdict = check.verdict(epsilon);
        String outcome = verdict.converges()
                ? fleet.rule() == null ? " converges" : ", under the paper's law, converges"
                : check.isFormationRefused() ? " has a formation that would be refused" : " does not converge";
        terminal.result(verdict, () -> describe(fleet, verdict, outcome));
        return verdict.converges() ? 0 : Covey.FAILED;
    }

    private String describe(Fleet fleet, Verdict verdict, String outcome) {
        StringBuilder text = new StringBuilder(
                fleet.name() + outcome + (verdict.limit() == null ? "" : " to " + verdict.limit()) + ".\n");
        if (verdict.offset() != null) {
            text.append("Each robot ends at its goal plus " + verdict.offset() + ".\n");
        }
        if (verdict.converges() && verdict.epsilonSeconds() != null) {
            text.append(
                    "λ is %.9f. After %d slots (%s s), at most %s%% of runs are left with more than %s%% of their first error.\n"
                            .formatted(
                                    verdict.rate(),
                                    verdict.epsilonTime(),
                                    brief(verdict.epsilonSeconds()),
                                    brief(100 * epsilon),
                                    brief(100 * epsilon)));
        }
        if (fleet.controller() != null) {
            text.append(fleet.controller().source() + (fleet.controller().isPython() ? " loads" : " compiles")
                    + ". This check covers only the built-in controller, so test yours with 'covey sim'.\n");
        }
        if (fleet.rule() != null) {
            text.append(fleet.rule().source() + (fleet.rule().isPython() ? " loads.\n" : " compiles.\n"));
        }
        text.append('\n');
        for (Finding finding : verdict.findings()) {
            String wrapped = finding.message()
                    .replaceAll("(.{1," + LINE_WIDTH + "})( +|$)", "$1\n")
                    .strip()
                    .replace("\n", "\n         ");
            text.append("%-8s %s\n".formatted(finding.severity().name().toLowerCase(Locale.ROOT), wrapped));
        }
        return text.toString();
    }
}
