package covey.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.geometry.Pose;
import covey.input.BadInputException;
import covey.input.SourceFiles;
import covey.law.GossipLaw;
import covey.storage.Digest;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fleet file, checked and with its defaults filled in.
 *
 * @param links each robot's links, by its id; null where robots gossip with whoever is in sight
 * @param tags the robot or landmark that each AprilTag or LinkTrack number stands for
 * @param text the file as it was written, for the trial log
 * @param world absent for a fleet that was not read from a file, whose world is as told
 * @param controller absent where the robots follow the σ law
 * @param rule absent where the robots gossip by the paper's law
 * @param locating false where the gossip law starts from each robot's {@code estimate}, and navigation from its {@code start}
 * @param namedFiles the maps, places and code that the file names
 */
public record Fleet(
        String name,
        Rules rules,
        List<RobotSpec> robots,
        @Nullable Map<String, List<Link>> links,
        @Nullable Formation formation,
        List<ScriptStep> script,
        Map<Integer, String> tags,
        String text,
        @Nullable WorldSpec world,
        @Nullable ControllerSpec controller,
        @Nullable ControllerSpec rule,
        boolean locating,
        SourceFiles.Listing namedFiles) {
    public static final int MOST_ROBOTS = 10_000;

    private static final int MOST_PEERS = 32;

    /** Changes whenever the fleet file does, or any file that it names. */
    public String digest() {
        return Digest.of(text + namedFiles.digest());
    }

    public List<String> ids() {
        return robots.stream().map(RobotSpec::id).toList();
    }

    public Optional<RobotSpec> robot(String id) {
        return robots.stream().filter(robot -> robot.id().equals(id)).findFirst();
    }

    public boolean anchored() {
        return rules.leader() != null
                || !rules.room().posts().isEmpty()
                || robots.stream().anyMatch(RobotSpec::beacon);
    }

    /** Wake-ups a second, over the whole fleet. */
    public double slotsPerSecond() {
        return robots.size() * rules.rateHz();
    }

    public GossipLaw lawOf(RobotSpec robot) {
        return new GossipLaw(robot.alpha(), rules.gains().theta(), robot.leaderWeight());
    }

    /** The fleet's rules, with this robot's own devices. */
    public Rules rulesOf(RobotSpec robot) {
        return robot.sensing() == null && robot.chassis() == null
                ? rules
                : rules.withDevices(
                        requireNonNullElse(robot.sensing(), rules.sensing()),
                        requireNonNullElse(robot.chassis(), rules.chassis()));
    }

    public RobotConfig configOf(RobotSpec robot) {
        double share =
                robot.wake() / robots.stream().mapToDouble(RobotSpec::wake).sum();
        return new RobotConfig(
                robot.id(),
                rulesOf(robot),
                markOf(robot),
                robot.beacon(),
                lawOf(robot),
                share * slotsPerSecond(),
                links == null ? null : links.get(robot.id()),
                anchored(),
                robot.hardware().sight() instanceof HardwareConfig.Camera,
                rules.hasWheels() ? peersOf(robot) : null,
                largest(),
                controller,
                rule,
                rules.hasWheels() && !locating ? robot.prior().pose().position() : null,
                locating,
                robot.hardware().base() instanceof HardwareConfig.Ros2,
                robot.parameters(),
                relinks().stream()
                        .map(step -> requireNonNull(step.links().get(robot.id())))
                        .toList(),
                robot.start());
    }

    /** What navigation is told of a robot's first pose. With {@code locating: false}, an {@code estimate} beside a {@code start} is for the law alone. */
    public Prior markOf(RobotSpec robot) {
        Pose start = robot.start();
        return !rules.hasWheels()
                        || locating
                        || start == null
                        || start.equals(robot.prior().pose())
                ? robot.prior()
                : new Prior(start, Prior.MARK_STD_METRES, Math.toRadians(Prior.MARK_STD_DEGREES));
    }

    /** The widest body and the narrowest turret, with the speed and time-out that take the most floor. */
    private Chassis largest() {
        List<Chassis> all = Stream.concat(
                        Stream.of(rules.chassis()),
                        robots.stream().flatMap(robot -> Stream.ofNullable(robot.chassis())))
                .toList();
        Chassis far = Collections.max(
                all, Comparator.comparingDouble(chassis -> chassis.squareMetres() - 2 * chassis.diameterMetres()));
        return new Chassis(
                all.stream().mapToDouble(Chassis::diameterMetres).max().orElseThrow(),
                all.stream()
                        .flatMap(chassis -> Stream.ofNullable(chassis.turretMetres()))
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                far.trackMetres(),
                far.topSpeed(),
                far.fullDutySpeed(),
                far.acceleration(),
                far.lagSeconds(),
                far.mismatchShare(),
                far.metresPerCount(),
                far.timeoutSeconds());
    }

    /** Those whose marks are nearest to its own. Without a mark, the first in the file, so that all such robots ask the same ones. */
    private Map<String, Prior> peersOf(RobotSpec robot) {
        Map<String, Prior> peers = new LinkedHashMap<>();
        robots.stream()
                .filter(other -> !other.id().equals(robot.id()))
                .sorted(Comparator.comparingDouble(other -> !robot.prior().isMark()
                        ? 0
                        : other.prior().isMark()
                                ? other.prior()
                                        .pose()
                                        .position()
                                        .distanceTo(robot.prior().pose().position())
                                : Double.MAX_VALUE))
                .limit(MOST_PEERS)
                .forEach(other -> peers.put(other.id(), markOf(other)));
        return peers;
    }

    public Fleet withEstimator(EstimatorKind estimator) {
        if (rule != null && estimator != EstimatorKind.GOSSIP) {
            throw new BadInputException(
                    "This fleet has a gossip rule of its own, which fusion would not use. Use the gossip estimator.");
        }
        return new Fleet(
                name,
                rules.withEstimator(estimator),
                robots,
                links,
                formation,
                script,
                tags,
                text,
                world,
                controller,
                rule,
                locating,
                namedFiles);
    }

    /** The text is that of a fleet file which would have the variant's values. */
    public Fleet with(Variant variant, String variedText) {
        Variant.Code code = variant.code();
        return new Fleet(
                name,
                rules.withEstimator(variant.estimator()),
                robots,
                links,
                formation,
                script,
                tags,
                variedText,
                world,
                code == null ? controller : code.controller(),
                code == null ? rule : code.rule(),
                locating,
                namedFiles);
    }

    public Fleet withController(ControllerSpec other) {
        return new Fleet(
                name, rules, robots, links, formation, script, tags, text, world, other, rule, locating, namedFiles);
    }

    public Fleet withRule(@Nullable ControllerSpec other) {
        return new Fleet(
                name,
                rules,
                robots,
                links,
                formation,
                script,
                tags,
                text,
                world,
                controller,
                other,
                locating,
                namedFiles);
    }

    /** With these robots told something else at first. */
    public Fleet withPriors(Map<String, Prior> priors) {
        List<RobotSpec> told = robots.stream()
                .map(robot -> robot.withPrior(priors.getOrDefault(robot.id(), robot.prior())))
                .toList();
        return new Fleet(
                name, rules, told, links, formation, script, tags, text, world, controller, rule, locating, namedFiles);
    }

    public Fleet withWorld(WorldPreset preset) {
        return new Fleet(
                name,
                rules,
                robots,
                links,
                formation,
                script,
                tags,
                text,
                world == null ? null : world.with(preset),
                controller,
                rule,
                locating,
                namedFiles);
    }

    /** Whether anything fixes the fleet's frame. Without marks, placed landmarks or walls to match, the fleet makes its own. */
    public boolean hasFrame() {
        return rules.matchesScans()
                || !rules.landmarks().isEmpty()
                || robots.stream().anyMatch(robot -> robot.prior().isMark());
    }

    /** Whether wheeled robots have just one mark or placed landmark to go by, so that nothing can show it to be wrong. */
    public boolean restsOnOneSource() {
        return rules.hasWheels()
                && !rules.matchesScans()
                && rules.landmarks().size()
                                + robots.stream()
                                        .filter(robot -> robot.prior().isMark())
                                        .count()
                        == 1;
    }

    /** The steps of the script that change the links, in the order of their numbers. */
    public List<ScriptStep.Relink> relinks() {
        return script.stream()
                .map(ScriptStep::action)
                .filter(ScriptStep.Relink.class::isInstance)
                .map(ScriptStep.Relink.class::cast)
                .sorted(Comparator.comparingInt(ScriptStep.Relink::number))
                .toList();
    }

    public Fleet withLinks(Map<String, List<Link>> other) {
        return new Fleet(
                name,
                rules,
                robots,
                other,
                formation,
                script,
                tags,
                text,
                world,
                controller,
                rule,
                locating,
                namedFiles);
    }

    /** The robots that the figures leave out. */
    public Set<String> unscored() {
        return robots.stream()
                .filter(robot -> !robot.scored())
                .map(RobotSpec::id)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
