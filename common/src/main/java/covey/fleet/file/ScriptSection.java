package covey.fleet.file;

import static java.util.Objects.requireNonNull;

import covey.fleet.Link;
import covey.fleet.Rules;
import covey.fleet.ScriptStep;
import covey.geometry.Rotation;
import covey.input.Section;
import covey.input.SourceFiles;
import covey.input.Value;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Reads the steps of a script. */
public final class ScriptSection {
    private static final List<String> ACTIONS =
            FleetKeys.STEP.names().stream().filter(key -> !key.equals("at")).toList();

    private ScriptSection() {}

    static ScriptStep read(
            Value value,
            int index,
            Rules rules,
            Set<String> ids,
            SourceFiles files,
            Map<Integer, ScriptStep.Relink> relinks) {
        Section step = value.section();
        List<String> given = ACTIONS.stream().filter(step::has).toList();
        if (given.size() != 1) {
            throw value.wrong("each step of the script has exactly one action. Give 'at' and one of: "
                    + String.join(", ", ACTIONS) + ".");
        }
        Value argument = step.get(given.get(0));
        ScriptStep.Action action = switch (given.get(0)) {
            case "formation" -> new ScriptStep.Form(FormationSection.read(argument, rules, files));
            case "run" -> new ScriptStep.Run(argument.flag());
            case "leader" -> lead(argument, rules);
            case "links" -> requireNonNull(relinks.get(index));
            case "locate" -> locate(argument, rules);
            case "move" -> carry(argument.section(), rules, ids);
            case "world" -> new ScriptStep.ChangeWorld(index);
            case "slip" -> slip(argument.section(), rules, ids);
            default -> new ScriptStep.Power(argument.oneOf(ids), step.has("join"));
        };
        return new ScriptStep(step.get("at").number(), action);
    }

    /** A new state for the leader, as a script or an operator gives it. */
    public static ScriptStep.Lead lead(Value state, Rules rules) {
        if (rules.leader() == null) {
            throw state.wrong("this fleet has no leader. Add 'leader: {state: [...]}' to its file.");
        }
        return new ScriptStep.Lead(state.vector(rules.dimension()));
    }

    private static ScriptStep.Locate locate(Value how, Rules rules) {
        if (!rules.hasWheels()) {
            throw how.wrong("only wheeled robots locate. Remove this step.");
        }
        if (!how.text().matches("(?i)marks|true|yes|on")) {
            throw how.wrong("locate is '" + how.text() + "'. Write true, or marks.");
        }
        return new ScriptStep.Locate(how.text().equalsIgnoreCase("marks"));
    }

    private static ScriptStep.Slip slip(Section slip, Rules rules, Set<String> ids) {
        if (!rules.hasWheels()) {
            throw slip.wrong("only wheels slip. Write 'model: romi', or remove this step.");
        }
        return new ScriptStep.Slip(
                slip.get("robot").oneOf(ids),
                slip.get("wheel").choice(ScriptStep.Wheel.class),
                slip.get("seconds").number());
    }

    private static ScriptStep.Carry carry(Section move, Rules rules, Set<String> ids) {
        return new ScriptStep.Carry(
                move.get("robot").oneOf(ids),
                move.get("to").vector(rules.dimension()),
                Rotation.ofDegrees(move.number("turn_deg")));
    }

    /** The steps that change the links, by their places in the script. The default step α depends on them, so they are read first. */
    static Map<Integer, ScriptStep.Relink> relinks(List<Value> steps, Function<Value, Map<String, List<Link>>> reader) {
        Map<Integer, ScriptStep.Relink> relinks = new TreeMap<>();
        for (int index = 0; index < steps.size(); index++) {
            Section step = steps.get(index).section();
            if (step.has("links")) {
                relinks.put(index, new ScriptStep.Relink(relinks.size(), reader.apply(step.get("links"))));
            }
        }
        return relinks;
    }
}
