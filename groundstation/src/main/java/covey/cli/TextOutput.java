package covey.cli;

import static covey.input.Numbers.brief;
import static java.util.Objects.requireNonNullElse;

import covey.message.Location;
import covey.score.Judge;
import covey.score.RunVerdict;
import covey.score.Score;
import covey.simulation.Outcome;
import covey.station.Phase;
import covey.station.Preflight;
import covey.station.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Results in words. */
final class TextOutput {
    private static final int MOST_ROWS = 24;

    private TextOutput() {}

    static String of(Outcome outcome, Map<String, Path> files) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("robot", "estimate", "true position", "goal")));
        outcome.robots().stream()
                .limit(MOST_ROWS)
                .forEach(robot -> rows.add(List.of(
                        robot.id(), robot.estimate().toString(), orDash(robot.position()), orDash(robot.goal()))));
        int unlisted = outcome.robots().size() - MOST_ROWS;
        return verdict(outcome.verdict(), outcome.verdictDetail()) + Terminal.table(rows)
                + (unlisted > 0 ? "and " + unlisted + " more; --json lists them all\n" : "")
                + "\n" + outcome.exchanges() + " exchanges in " + brief(outcome.seconds()) + " s\n"
                + figure(
                        "localization error ",
                        outcome.localizationRmseM(),
                        " m at the end" + figure(", and ", outcome.meanLocalizationRmseM(), " m over the run") + "\n")
                + (outcome.lawErrorM() == null
                        ? ""
                        : figure("navigation's error ", outcome.navigationRmseM(), " m over the run\n"))
                + figure("formation error ", outcome.formationRmseM(), " m\n")
                + figure("distance to goals ", outcome.goalRmseM(), " m\n")
                + figure("share of truth inside the stated 95% region ", outcome.inside95(), "\n")
                + figure("disagreement ", outcome.disagreement(), "\n")
                + figure("closest approach ", outcome.minSeparationM(), " m\n")
                + (outcome.verdict() == RunVerdict.REACHED
                        ? figure("error below " + Judge.SETTLED_ERROR + " since ", outcome.settledSeconds(), " s\n")
                        : "")
                + files.entrySet().stream()
                        .map(file -> file.getKey() + ": " + file.getValue() + "\n")
                        .collect(Collectors.joining());
    }

    private static String verdict(@Nullable RunVerdict verdict, @Nullable String detail) {
        return verdict == null ? "" : verdict.word() + ": " + detail + "\n\n";
    }

    /** The fleet in one line. */
    static String headline(Status status) {
        Score score = status.score();
        return "%6.1f s  %s  %d/%d present  formation: %s"
                        .formatted(
                                status.seconds(),
                                switch (status.phase()) {
                                    case IDLE -> "stopped";
                                    case SELF_TEST -> "self-test";
                                    case LOCATING -> "locating";
                                    case HOMING -> "driving home";
                                    case RUNNING -> status.running() ? "running" : "paused by the script";
                                    case EMERGENCY_STOP -> "EMERGENCY STOP";
                                },
                                status.robots().stream()
                                        .filter(Status.RobotStatus::present)
                                        .count(),
                                status.robots().size(),
                                status.formation())
                + figure("  localization error ", score.localizationRmseM(), " m")
                + figure("  formation error ", score.formationRmseM(), " m")
                + figure("  disagreement ", score.disagreement(), "")
                + (score.localizationRmseM() == null
                        ? figure("  estimated localization error ", score.lawErrorM(), " m")
                                + figure("  residual ", score.residualM(), " m")
                                + figure("  believed distance to goals ", score.goalDistanceM(), " m")
                        : "");
    }

    static String of(Status status) {
        List<List<String>> rows = new ArrayList<>(
                List.of(List.of("robot", "state", "estimate", "goal", "exchanges/s", "devices", "reason")));
        for (Status.RobotStatus robot : status.robots()) {
            rows.add(List.of(
                    robot.id(),
                    robot.present() ? orDash(robot.state()).toLowerCase(Locale.ROOT) : "absent",
                    robot.location() != null && robot.location() != Location.LOCATED
                            ? "not located"
                            : robot.estimate() == null
                                    ? "-"
                                    : robot.estimate().position().toString(),
                    orDash(robot.goal()),
                    robot.present() ? brief(robot.exchangesPerSecond()) : "-",
                    orDash(robot.devices()),
                    robot.present()
                            ? requireNonNullElse(robot.reason(), "")
                            : figure("last heard ", robot.lastHeardSeconds(), " s ago")));
        }
        boolean preparing = status.phase() == Phase.SELF_TEST || status.phase() == Phase.LOCATING;
        return (status.home() != null
                        ? status.home().detail() + ".\n\n"
                        : preparing || status.phase() == Phase.HOMING
                                ? ""
                                : verdict(status.verdict(), status.verdictDetail()))
                + status.fleet() + ": "
                + headline(status).strip() + "\n\n" + Terminal.table(rows)
                + status.preflight().stream()
                        .filter(item -> item.level() != Preflight.Level.PASS)
                        .map(item -> "\npreflight " + item.level().name().toLowerCase(Locale.ROOT) + ", " + item.name()
                                + ": " + item.detail())
                        .collect(Collectors.joining())
                + status.alarms().stream().map(alarm -> "\nALARM: " + alarm).collect(Collectors.joining());
    }

    private static String figure(String before, @Nullable Double value, String after) {
        return value == null ? "" : before + brief(value) + after;
    }

    private static String orDash(@Nullable Object value) {
        return value == null ? "-" : value.toString();
    }
}
