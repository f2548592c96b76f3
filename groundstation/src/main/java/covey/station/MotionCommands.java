package covey.station;

import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.fleet.Task;
import covey.fleet.file.FormationSection;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Value;
import covey.message.Json;
import covey.trial.Entry;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where the operator and the script want the robots: formations, goals, velocities and holds. It remembers the operator's, for a later station. */
public final class MotionCommands {
    private final Fleet fleet;
    private final Roster roster;
    private final Planner planner;
    private final ScriptClock script;
    private final Supplier<Phase> phase;
    private final StationProtocol protocol;
    private final EventLog events;
    private boolean hasScriptedFormation;
    private OperatorChoices choices = OperatorChoices.NONE;

    MotionCommands(
            Fleet fleet,
            Roster roster,
            Planner planner,
            ScriptClock script,
            Supplier<Phase> phase,
            StationProtocol protocol,
            EventLog events) {
        this.fleet = fleet;
        this.roster = roster;
        this.planner = planner;
        this.script = script;
        this.phase = phase;
        this.protocol = protocol;
        this.events = events;
    }

    void followScript(Formation formation) {
        change(propose(formation).get());
        hasScriptedFormation = true;
    }

    /** Returns the work of planning a formation, which can be long, and which needs the station no more. */
    public Supplier<FormationProposal> propose(Formation formation) {
        return planner.propose(formation, roster.positions(events.nowSeconds()));
    }

    /** An operator's formation stands: the script's later ones are dropped. */
    public void setFormation(Formation formation) {
        adopt(propose(formation).get());
    }

    /** As {@link #setFormation}, for one that is already planned. */
    public void adopt(FormationProposal proposal) {
        phase.get().require(Phase.Command.MOVE);
        if (!proposal.fleet.equals(fleet)) {
            throw new RefusedException("The fleet file changed meanwhile. Send the formation again.");
        }
        change(proposal);
        choices = new OperatorChoices(proposal.formation.asTyped(), Map.of());
        hasScriptedFormation = false;
        dropScriptedFormations();
    }

    /** Sends the named robots to places of their own. The rest keep theirs. */
    public void send(Map<String, Vector> goals) {
        goals.keySet().forEach(roster::named);
        requireDrives();
        phase.get().require(Phase.Command.MOVE);
        planner.send(goals, roster.positions(events.nowSeconds()));
        protocol.steering.release(goals.keySet());
        choices = choices.plus(goals);
        events.event(Entry.Kind.COMMAND, null, "goals " + Json.write(goals));
        dropScriptedFormations();
    }

    /** Gives robots velocities in place of their law's, each for half a second. They then stand until they get another, a goal or a formation. */
    public void steer(Map<String, Vector> velocities) {
        velocities.keySet().forEach(roster::named);
        requireDrives();
        phase.get().require(Phase.Command.STEER);
        velocities.forEach((id, velocity) -> {
            protocol.steering.steer(id, velocity, events.nowSeconds());
            if (roster.named(id).isPresent(events.nowSeconds())) {
                protocol.grantLease(roster.named(id), events.nowSeconds());
            }
        });
        dropScriptedFormations();
    }

    /** Ends the outside steering of one robot, which then goes back to its place. */
    public void resume(String robot) {
        protocol.steering.release(List.of(roster.named(robot).id));
    }

    /** The formation in force, with the keys of a fleet file. Null where robots have goals of their own, or no places. */
    public @Nullable Map<String, Object> formation() {
        Formation formation = planner.formation();
        return formation == null ? null : formation.asTyped();
    }

    private void requireDrives() {
        if (fleet.rules().task() != Task.FORMATION) {
            throw new BadInputException(
                    "Only a fleet whose task is formation drives anywhere. Write 'task: formation' in its file.");
        }
    }

    public OperatorChoices choices() {
        List<String> held = roster.all().stream()
                .filter(robot -> robot.held)
                .map(robot -> robot.id)
                .toList();
        // A script begins again with its station, and so do the routes that it gives.
        double share = hasScriptedFormation ? 0 : planner.travelledShare();
        return choices.with(held.isEmpty() ? null : held, share > 0 ? share : null)
                .withPlaces(hasScriptedFormation ? null : planner.firstPlaces());
    }

    /** Takes on what an operator asked of an earlier station. What no longer fits the fleet is left, with an alarm. */
    public void restore(OperatorChoices earlier) {
        Stream.ofNullable(earlier.held())
                .flatMap(List::stream)
                .filter(robot -> fleet.robot(robot).isPresent())
                .forEach(robot -> hold(robot, true));
        try {
            if (earlier.formation() != null) {
                setFormation(FormationSection.read(
                        Value.parse("the last formation", Json.write(earlier.formation())), fleet.rules(), null));
            }
            if (earlier.places() != null) {
                planner.keepPlaces(earlier.places());
            }
            if (earlier.travelledShare() != null) {
                planner.resume(earlier.travelledShare());
            }
            if (!earlier.goals().isEmpty()
                    && earlier.goals().values().stream()
                            .allMatch(goal -> goal.dimension() == fleet.rules().dimension())) {
                send(earlier.goals());
            }
        } catch (BadInputException | RefusedException e) {
            events.event(Entry.Kind.ALARM, null, "the operator's last formation no longer fits. " + e.getMessage());
        }
    }

    /** Keeps one robot still while the rest run on, or lets it go again. */
    public void hold(String robot, boolean held) {
        roster.named(robot).held = held;
        events.event(Entry.Kind.COMMAND, robot, held ? "hold" : "release");
    }

    private void dropScriptedFormations() {
        if (script.dropFormations()) {
            events.event(Entry.Kind.COMMAND, null, "drop the script's later formations");
        }
    }

    private void change(FormationProposal proposal) {
        planner.change(proposal);
        protocol.steering.release(fleet.ids());
        Formation formation = proposal.formation;
        events.event(Entry.Kind.COMMAND, null, "formation " + formation.name() + " " + Json.write(formation.asTyped()));
    }
}
