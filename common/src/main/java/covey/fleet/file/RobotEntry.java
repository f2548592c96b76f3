package covey.fleet.file;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.Chassis;
import covey.fleet.CodeParameters;
import covey.fleet.Prior;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.fleet.TagSizes;
import covey.fleet.WorldPreset;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;
import java.util.Optional;

/** Reads one entry of {@code robots}. */
final class RobotEntry {
    private final Section entry;

    RobotEntry(Value value) {
        entry = value.section();
    }

    Optional<Value> tag() {
        return entry.optional("tag");
    }

    Section chassis() {
        return entry.section("chassis");
    }

    Section hardware() {
        return entry.section("hardware");
    }

    Value id() {
        return entry.get("id");
    }

    /** Whether it is told nothing of where it is. */
    boolean isUnmarked() {
        return entry.optional("estimate").map(RobotEntry::saysUnknown).orElse(!entry.has("start"));
    }

    private static boolean saysUnknown(Value value) {
        return !value.isList() && !value.isMap() && value.text().equalsIgnoreCase("unknown");
    }

    boolean hasPlace() {
        return entry.has("start") || !isUnmarked();
    }

    /** The best word on where it is. */
    Value place() {
        return entry.optional("start")
                .or(() -> entry.optional("estimate").filter(value -> !saysUnknown(value)))
                .orElseThrow(() -> entry.wrong(id().text() + " has no place. Give it 'start' or 'estimate'."));
    }

    Optional<Matrix> leaderWeight(int dimension) {
        return entry.optional("leader_weight").map(value -> value.matrix(dimension));
    }

    /** The place is its own, or if it has none, one that stands in for it at the desk. */
    RobotSpec read(Rules rules, Section file, Vector place, TagSizes tags) {
        Section hardware = entry.section("hardware").over(file.section("hardware"));
        Sensing sensing = SensingSection.read(
                file.section("sensing"),
                file,
                rules.task(),
                rules.model(),
                rules.dimension(),
                HardwareSection.hasLinkTrack(hardware),
                WorldPreset.TYPICAL);
        int dimension = rules.dimension();
        if (entry.has("leader_weight") && rules.leader() == null) {
            throw entry.get("leader_weight")
                    .wrong("this fleet has no leader. Add 'leader: {state: [...]}', or remove leader_weight.");
        }
        if (entry.has("parameters") && !file.has("rule") && !file.has("controller")) {
            throw entry.get("parameters")
                    .wrong("there is no rule or controller to read these. Add one, or remove them.");
        }
        boolean ownFrame = rules.sensing().ownFrame();
        double estimatedDegrees = entry.number("estimate_heading_deg", entry.number("heading_deg"));
        Rotation heading = Rotation.ofDegrees(ownFrame ? entry.number("heading_deg", estimatedDegrees) : 0);
        Pose placed = new Pose(place, heading);
        boolean beacon = entry.flag("beacon");
        if (beacon && !hasPlace()) {
            throw entry.wrong(id().text() + " is a beacon, which knows its position. Give it 'start'.");
        }
        Prior prior = isUnmarked() && !beacon
                ? new Prior(
                        Pose.at(hasPlace() ? Vector.zero(dimension) : place),
                        Prior.UNKNOWN_METRES,
                        ownFrame ? Math.PI : 0)
                : new Prior(
                        beacon
                                ? placed
                                : new Pose(
                                        requireNonNullElse(entry.vector("estimate", dimension), place),
                                        Rotation.ofDegrees(ownFrame ? estimatedDegrees : 0)),
                        beacon ? 0 : entry.number("estimate_std_m", rules.hasWheels(), Prior.UNKNOWN_METRES),
                        ownFrame ? Math.toRadians(entry.number("estimate_std_deg")) : 0);
        double alpha = entry.number("alpha", rules.gains().alpha());
        Chassis chassis = ChassisSection.read(chassis().over(file.section("chassis")))
                .holdingFor(HardwareSection.timeoutSeconds(hardware));
        return new RobotSpec(
                id().id(),
                entry.has("start") ? placed : null,
                prior,
                entry.vector("goal", dimension),
                beacon,
                beacon ? 0 : alpha,
                entry.number("wake"),
                leaderWeight(dimension).orElse(null),
                new HardwareSection(id().id(), entry.section("hardware"), file.section("hardware"), sensing, tags)
                        .read(),
                sensing.equals(rules.sensing()) ? null : sensing,
                entry.has("chassis") || !chassis.equals(rules.chassis()) ? chassis : null,
                entry.optional("parameters").map(CodeParameters::read).orElse(CodeParameters.NONE),
                entry.flag("scored"));
    }
}
