package covey.station;

import covey.trial.Entry;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The robots that went silent during a run. One that is switched off after the stop, or by the script, is not among them. */
final class Dropouts {
    private final Roster roster;
    private final ScriptClock script;
    private final EventLog events;
    private final Set<String> takingPart = new LinkedHashSet<>();
    private final Set<String> silent = new LinkedHashSet<>();
    private double runningSeconds = Double.NEGATIVE_INFINITY;

    Dropouts(Roster roster, ScriptClock script, EventLog events) {
        this.roster = roster;
        this.script = script;
        this.events = events;
    }

    /** An operator who starts without a robot has seen preflight say so. */
    void forget() {
        takingPart.clear();
        silent.clear();
    }

    void watch(double nowSeconds, boolean running) {
        runningSeconds = running ? nowSeconds : runningSeconds;
        for (RobotRecord robot : roster.all()) {
            if (robot.isPresent(nowSeconds)) {
                silent.remove(robot.id);
                if (running) {
                    takingPart.add(robot.id);
                } else if (robot.heardSeconds > runningSeconds) {
                    takingPart.remove(robot.id);
                }
            } else if (takingPart.remove(robot.id) && !script.switchesOffAboutNow(robot.id)) {
                silent.add(robot.id);
                events.event(Entry.Kind.ALARM, robot.id, "has gone silent");
            }
        }
    }

    List<String> silent() {
        return List.copyOf(silent);
    }

    List<String> alarms() {
        return silent.stream()
                .map(robot -> robot + " has gone silent during the run. It may stand in the others' way.")
                .toList();
    }
}
