package covey.fleet.file;

import static java.util.Objects.requireNonNull;

import covey.fleet.ControllerSpec;
import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.Gains;
import covey.fleet.Link;
import covey.fleet.Model;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.ScriptStep;
import covey.fleet.Sensing;
import covey.fleet.TagSizes;
import covey.fleet.Task;
import covey.fleet.WorldPreset;
import covey.geometry.Matrix;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Settings;
import covey.input.SourceFiles;
import covey.input.TextFile;
import covey.input.Value;
import covey.input.YamlEditor;
import covey.room.Arena;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a fleet file. Everything that can be wrong with one is found here, with its line. */
public final class FleetFile {
    public static final int VERSION = 1;

    private static final int MOST_DIMENSIONS = 32;

    private FleetFile() {}

    public static Fleet read(Path file) {
        return read(file, Map.of());
    }

    /** As if the file had these values at these dotted keys. */
    public static Fleet read(Path file, Map<String, String> settings) {
        return parse(file.toString(), TextFile.read(file), file.toAbsolutePath().resolveSibling(""), settings);
    }

    /** Files that the text names are looked for in the folder. */
    public static Fleet parse(String source, String text, Path folder) {
        return parse(source, text, folder, Map.of());
    }

    /** The fleet's text then has the settings too, so that its log and its robots do. */
    public static Fleet parse(String source, String text, Path folder, Map<String, String> settings) {
        return parse(source, text, new SourceFiles(folder), settings);
    }

    public static Fleet parse(String source, String text, SourceFiles files, Map<String, String> settings) {
        Value own = Value.parse(source, text);
        YamlEditor edited = Settings.applied(own, settings);
        Fleet fleet = parse(edited.document(), settings.isEmpty() ? text : edited.text(), files);
        for (String key : settings.keySet()) {
            List<String> path = List.of(key.split("\\.", -1));
            ControllerSpec code = path.get(0).equals("rule") ? fleet.rule() : fleet.controller();
            // Sources that are compared with each other need not all read the same parameters.
            if (code != null
                    && key.matches("(rule|controller)\\.parameters\\.[^.]+")
                    && !settings.containsKey(path.get(0) + ".source")
                    && own.find(path.toArray(String[]::new)) == null) {
                CodeSection.requireRead(code, key, path.get(2));
            }
        }
        return fleet;
    }

    private static Fleet parse(Value root, String text, SourceFiles files) {
        Section file = root.as(FleetKeys.FILE).section();
        file.requireVersion(VERSION);
        Task task = file.get("task").choice(Task.class);
        Model model = file.choice("model", Model.class);
        List<Value> listed = file.get("robots").list();

        List<RobotEntry> entries = listed.stream().map(RobotEntry::new).toList();
        int dimension = dimension(file, entries.get(0), task, model);
        Map<String, Vector> places = new LinkedHashMap<>();
        Arena arena = file.optional("arena")
                .map(value -> RoomSection.arena(value, files))
                .orElse(null);
        Vector middle = arena == null ? Vector.zero(2) : arena.centre();
        entries.forEach(entry -> addPlace(
                places,
                entry.id(),
                entry.hasPlace() || model != Model.ROMI
                        ? entry.place().vector(dimension)
                        : middle.plus(nominalPlace(places.size()))));
        Set<String> ids = new LinkedHashSet<>(places.keySet());
        Map<String, Vector> landmarks = landmarks(file, places, dimension, model);
        LinksSection linking = new LinksSection(ids, places, dimension);
        Map<String, List<Link>> links = linking.read(file, task);
        List<Value> steps = file.list("script");
        Map<Integer, ScriptStep.Relink> relinks = ScriptSection.relinks(steps, linking::read);

        Vector leader = file.optional("leader")
                .map(value -> value.section().get("state").vector(dimension))
                .orElse(null);
        if (leader != null && task != Task.CONSENSUS) {
            throw file.get("leader")
                    .wrong("only a consensus task follows a leader. Remove it, or write 'task: consensus'.");
        }
        Sensing sensing = SensingSection.read(
                file.section("sensing"),
                file,
                task,
                model,
                dimension,
                HardwareSection.hasLinkTrack(file.section("hardware")),
                WorldPreset.TYPICAL);
        boolean locating = file.flag("locating");
        Gains gains = gains(
                file,
                model,
                sensing,
                leader != null,
                relinks.values().stream()
                        .mapToDouble(step -> safeAlpha(step.links(), entries, dimension))
                        .reduce(safeAlpha(links, entries, dimension), Math::min));
        Rules rules = new Rules(
                task,
                estimator(file, task),
                model,
                dimension,
                gains,
                file.number("rate_hz"),
                leader,
                landmarks,
                arena,
                sensing,
                ChassisSection.read(file.section("chassis"))
                        .holdingFor(HardwareSection.timeoutSeconds(file.section("hardware"))),
                ChassisSection.safety(file.section("safety"), model),
                RoomSection.read(file, model));
        if (rules.arena() != null && dimension < 2) {
            throw file.get("arena").wrong("an arena needs two dimensions. Remove it.");
        }
        TagSizes sizes = HardwareSection.tagSizes(file, entries);
        List<RobotSpec> robots = entries.stream()
                .map(entry -> entry.read(
                        rules, file, requireNonNull(places.get(entry.id().id())), sizes))
                .toList();

        Fleet fleet = new Fleet(
                file.get("name").id(),
                rules,
                robots,
                links,
                file.optional("formation")
                        .map(value -> FormationSection.read(value, rules, files))
                        .orElse(null),
                IntStream.range(0, steps.size())
                        .mapToObj(index -> ScriptSection.read(steps.get(index), index, rules, ids, files, relinks))
                        .sorted(Comparator.comparingDouble(ScriptStep::atSeconds))
                        .toList(),
                tags(file, entries),
                text,
                WorldSection.read(
                        file,
                        rules,
                        robots,
                        entries.stream()
                                .collect(Collectors.toMap(entry -> entry.id().id(), RobotEntry::chassis))),
                file.optional("controller")
                        .map(value -> CodeSection.readController(value, rules, files))
                        .orElse(null),
                file.optional("rule")
                        .map(value -> CodeSection.readRule(value, rules, files))
                        .orElse(null),
                locating,
                files.listing());
        if (robots.stream().noneMatch(RobotSpec::scored)) {
            throw file.get("robots")
                    .wrong("no robot is scored, so there would be no figures. Remove one 'scored: false'.");
        }
        if (rules.hasWheels() && !fleet.locating()) {
            robots.stream().filter(robot -> !robot.prior().isMark()).findFirst().ifPresent(robot -> {
                throw file.get("locating")
                        .wrong("without locating, a robot must be told where it is, and " + robot.id()
                                + " is not. Give it an 'estimate' or a 'start'.");
            });
        }
        for (String key : List.of("arena", "obstacles")) {
            if (file.has(key)
                    && rules.hasWheels()
                    && rules.landmarks().isEmpty()
                    && entries.stream().allMatch(RobotEntry::isUnmarked)
                    && !fleet.hasFrame()) {
                throw file.get(key)
                        .wrong(
                                "the robots cannot tell where this is in the room. Give one robot a mark ('start' and 'heading_deg'), or two landmarks their 'at', or the robots a lidar and the arena its walls, or remove '"
                                        + key + "'.");
            }
        }
        return fleet;
    }

    /** For checks at the desk, robots that will be put down anywhere stand on a sunflower spiral, about half a metre apart. */
    private static Vector nominalPlace(int index) {
        return Rotation.ofDegrees(137.5 * index).direction().times(0.3 * Math.sqrt(index + 0.5));
    }

    /** Those that name no number get the lowest that are free, from 1. */
    private static Map<Integer, String> tags(Section file, List<RobotEntry> entries) {
        Map<String, Optional<Value>> named = new LinkedHashMap<>();
        entries.forEach(entry -> named.put(entry.id().id(), entry.tag()));
        file.list("landmarks").stream()
                .map(Value::section)
                .forEach(landmark -> named.put(landmark.get("id").id(), landmark.optional("tag")));
        Map<Integer, String> tags = new TreeMap<>();
        named.forEach((id, tag) -> tag.ifPresent(value -> {
            String other = tags.put(value.whole(), id);
            if (other != null) {
                throw value.wrong(other + " and " + id + " have the same tag. Give each its own.");
            }
        }));
        PrimitiveIterator.OfInt free = IntStream.iterate(1, number -> number + 1)
                .filter(number -> !tags.containsKey(number))
                .iterator();
        named.keySet().stream()
                .filter(id -> requireNonNull(named.get(id)).isEmpty())
                .forEach(id -> tags.put(free.nextInt(), id));
        return Collections.unmodifiableMap(tags);
    }

    private static int dimension(Section file, RobotEntry first, Task task, Model model) {
        int dimension = model == Model.ROMI && !first.hasPlace()
                ? 2
                : first.place().vector().dimension();
        if (model == Model.ROMI && task == Task.CONSENSUS) {
            throw file.get("model")
                    .wrong("consensus is on abstract states, which have no wheels. Write 'model: ideal'.");
        }
        if (model == Model.ROMI && dimension != 2) {
            throw first.place().wrong("wheeled robots stay on the floor. Give two coordinates, [x, y].");
        }
        if (task == Task.LOCALIZATION && dimension < 2) {
            throw first.place().wrong("bearings carry no information in one dimension. Give two or more coordinates.");
        }
        if (dimension > MOST_DIMENSIONS) {
            throw first.place().wrong("there are " + dimension + " coordinates. Give at most " + MOST_DIMENSIONS + ".");
        }
        return dimension;
    }

    private static EstimatorKind estimator(Section file, Task task) {
        EstimatorKind kind = file.choice("estimator", EstimatorKind.class);
        if (kind != EstimatorKind.GOSSIP && task == Task.CONSENSUS) {
            throw file.get("estimator").wrong("a consensus task has no sensors to fuse. Write 'estimator: gossip'.");
        }
        return kind;
    }

    private static void addPlace(Map<String, Vector> places, Value id, Vector place) {
        if (places.put(id.id(), place) != null) {
            throw id.wrong("the id '" + id.id() + "' is used twice. Give each robot and landmark its own.");
        }
    }

    private static Map<String, Vector> landmarks(Section file, Map<String, Vector> places, int dimension, Model model) {

        Map<String, Vector> landmarks = new LinkedHashMap<>();
        for (Value value : file.list("landmarks")) {
            Section landmark = value.section();
            if (!landmark.has("at") && model == Model.ROMI) {
                // The fleet will survey it. Its id is taken all the same.
                addPlace(places, landmark.get("id"), Vector.zero(dimension));
                continue;
            }
            Vector at = landmark.get("at").vector(dimension);
            addPlace(places, landmark.get("id"), at);
            landmarks.put(landmark.get("id").id(), at);
        }
        return Collections.unmodifiableMap(landmarks);
    }

    private static Gains gains(Section file, Model model, Sensing sensing, boolean led, double safeAlpha) {
        Section gains = file.section("gains");
        boolean romi = model == Model.ROMI;
        double theta = gains.number("theta");
        // Noise in heading corrections turns the whole fleet, a little at a time, so a heading sensor is left to do the
        // work.
        double heading = gains.number("heading", sensing.hasHeadingSensor(), 0.1);
        // Real sightings are noisy, and a smaller step averages more of them.
        return new Gains(
                gains.number("alpha", romi ? safeAlpha / 5 : safeAlpha),
                gains.number("sigma", romi, 0.1),
                led ? theta : 1,
                heading);
    }

    /** With α‖A‖ at most a half, no exchange overshoots the midpoint, which leaves room for late and lost halves. */
    private static double safeAlpha(@Nullable Map<String, List<Link>> links, List<RobotEntry> entries, int dimension) {
        Stream<Matrix> linkWeights = links == null
                ? Stream.of(Matrix.identity(dimension))
                : links.values().stream().flatMap(List::stream).map(link -> link.weightAlong(dimension, null));
        double largest = Stream.concat(
                        linkWeights, entries.stream().flatMap(entry -> entry.leaderWeight(dimension).stream()))
                .distinct()
                .mapToDouble(weight -> weight.norm() * (weight.isSymmetric() && weight.isSemiDefinite() ? 1 : 2))
                .max()
                .orElse(0);
        return largest == 0 ? 0.5 : 0.5 / largest;
    }
}
