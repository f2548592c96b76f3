package covey.station;

import covey.fleet.ScriptStep;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fleet file's script, and the seconds of running by which its steps fall due. */
final class ScriptClock {
    /** Longer than a robot takes to be missed. */
    private static final double ABOUT_NOW_SECONDS = 2;

    private final List<ScriptStep> script;
    private final Deque<ScriptStep> steps;
    private double runSeconds;
    private boolean started;
    private boolean pausedByScript;

    ScriptClock(List<ScriptStep> script) {
        this.script = script;
        steps = new ArrayDeque<>(script);
    }

    void noteStart() {
        started = true;
        pausedByScript = false;
    }

    /** The clock runs on through a stop that the script made, and not through an operator's or an emergency stop. */
    void noteStop(boolean byScript) {
        pausedByScript = byScript;
    }

    void advance(double seconds, boolean running) {
        runSeconds += running || pausedByScript ? seconds : 0;
    }

    /** The next step, if it is due. */
    ScriptStep.@Nullable Action takeDue() {
        return started && !steps.isEmpty() && steps.element().atSeconds() <= runSeconds + 1e-9
                ? steps.remove().action()
                : null;
    }

    /** True if there were any. */
    boolean dropFormations() {
        return steps.removeIf(scriptStep -> scriptStep.action() instanceof ScriptStep.Form);
    }

    boolean switchesOffAboutNow(String robot) {
        return script.stream()
                .anyMatch(scriptStep -> scriptStep.action() instanceof ScriptStep.Power power
                        && power.robot().equals(robot)
                        && Math.abs(scriptStep.atSeconds() - runSeconds) < ABOUT_NOW_SECONDS);
    }

    /** Whether the script has this robot off: it has left, or has yet to join. */
    boolean hasSwitchedOff(String robot) {
        List<ScriptStep> own = script.stream()
                .filter(step -> step.action() instanceof ScriptStep.Power power
                        && power.robot().equals(robot))
                .toList();
        Predicate<ScriptStep> on = step -> ((ScriptStep.Power) step.action()).on();
        return !own.isEmpty()
                && (switchesOffAboutNow(robot)
                        || own.stream()
                                .filter(step -> step.atSeconds() <= runSeconds)
                                .reduce((earlier, later) -> later)
                                .map(on.negate()::test)
                                .orElse(on.test(own.get(0))));
    }

    boolean hasStarted() {
        return started;
    }

    boolean isPausedByScript() {
        return pausedByScript;
    }
}
