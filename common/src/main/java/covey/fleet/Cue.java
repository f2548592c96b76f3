package covey.fleet;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.input.Section;
import covey.input.SourceFiles;
import covey.input.Value;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One step of a trial script, due this long after the fleet first starts. */
public record Cue(double atSeconds, Action action) {
    public sealed interface Action {}

    public record Form(Formation formation) implements Action {}

    public record Run(boolean running) implements Action {}

    public record Lead(Vector state) implements Action {}
    /** With marks, the robots have been put back on theirs. */
    public record Locate(boolean marks) implements Action {}

    /** Simulation only: the robot is picked up and put down elsewhere. */
    public record Carry(String robot, Vector to, Rotation turn) implements Action {}
    /** Simulation only: the robot is switched off where it stands, or put at its start and switched on. */
    public record Power(String robot, boolean on) implements Action {}

    /** Simulation only: the world takes on the keys of this step, counted from 0 as the file lists them. */
    public record ChangeWorld(int step) implements Action {}

    /** Simulation only: these wheels turn and are counted, but do not grip. */
    public record Slip(String robot, Wheel wheel, double seconds) implements Action {}

    public enum Wheel {
        LEFT,
        RIGHT,
        BOTH
    }

    private static final List<String> ACTIONS =
            List.of("formation", "run", "leader", "locate", "move", "leave", "join", "world", "slip");

    static Cue read(Value value, int index, Rules rules, Set<String> ids, SourceFiles files) {
        Section step =
                value.section(Stream.concat(Stream.of("at"), ACTIONS.stream()).toArray(String[]::new));
        List<String> given = ACTIONS.stream().filter(step::has).toList();
        if (given.size() != 1) {
            throw value.wrong("a step does one thing. Give 'at' and one of: " + String.join(", ", ACTIONS) + ".");
        }
        Value argument = step.required(given.get(0));
        Action action = switch (given.get(0)) {
            case "formation" -> new Form(Formation.read(argument, rules, files));
            case "run" -> new Run(argument.flag());
            case "leader" -> lead(argument, rules);
            case "locate" -> locate(argument, rules);
            case "move" -> carry(argument.section("robot", "to", "turn_deg"), rules, ids);
            case "world" -> new ChangeWorld(index);
            case "slip" -> slip(argument.section("robot", "wheel", "seconds"), rules, ids);
            default -> new Power(argument.oneOf(ids), step.has("join"));
        };
        return new Cue(step.required("at").between(0, Numbers.LARGEST), action);
    }

    /** A new state for the leader, as a script or an operator gives it. */
    public static Lead lead(Value state, Rules rules) {
        if (rules.leader() == null) {
            throw state.wrong("this fleet has no leader. Add 'leader: {state: [...]}' to its file.");
        }
        return new Lead(state.vector(rules.dimension()));
    }

    private static Locate locate(Value how, Rules rules) {
        if (!rules.hasWheels()) {
            throw how.wrong("only wheeled robots locate. Remove this step.");
        }
        if (!how.text().matches("(?i)marks|true|yes|on")) {
            throw how.wrong("locate is '" + how.text() + "'. Write true, or marks.");
        }
        return new Locate(how.text().equalsIgnoreCase("marks"));
    }

    private static Slip slip(Section slip, Rules rules, Set<String> ids) {
        if (!rules.hasWheels()) {
            throw slip.wrong("only wheels slip. Write 'model: romi', or remove this step.");
        }
        return new Slip(
                slip.required("robot").oneOf(ids),
                slip.required("wheel").choice(Wheel.class),
                slip.required("seconds").positive());
    }

    private static Carry carry(Section move, Rules rules, Set<String> ids) {
        return new Carry(
                move.required("robot").oneOf(ids),
                move.required("to").vector(rules.dimension()),
                Rotation.ofDegrees(move.number("turn_deg", 0)));
    }
}
