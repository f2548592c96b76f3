package covey.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import covey.device.DriveCommand;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.file.PlacesFile;
import covey.fleet.file.RobotsCopy;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.message.Json;
import covey.message.Message;
import covey.message.MessageCodec;
import covey.provision.BootPartition;
import covey.provision.FleetFolder;
import covey.provision.SiteSettings;
import covey.robot.Assembly;
import covey.robot.Decision;
import covey.robot.Robot;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.station.Plan;
import covey.station.Station;
import covey.storage.SafeFiles;
import covey.trial.TrialSink;
import covey.truth.TruthFile;
import covey.world.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Seeded damage to each kind of input. A file may be refused with a sentence, a message may be dropped; nothing else may happen. */
public enum Fuzz {
    FLEET,
    PLACES,
    TRUTH,
    MESSAGES,
    BOOT_FILES,
    EXPORTS,
    PICTURES,
    CONTROLLERS,
    INPUTS,
    PYTHON;

    private static final List<String> WORDS = List.of(
            "0",
            "-1",
            "1e12",
            "-1e12",
            "1e-300",
            "1e30",
            "1/0",
            "9999999999999999999",
            "null",
            "[]",
            "{}",
            "[[]]",
            "[0]",
            "[0,0]",
            "[0,0,0]",
            "\"\"",
            "true",
            "\"",
            "'",
            "\n",
            "\t",
            ",",
            ";",
            ":",
            "- ",
            "&a ",
            "*a",
            "!!binary ",
            "? ",
            "\\U",
            "%",
            "\u0000",
            "\uD83D",
            "r1",
            "NaN");
    private static final Pattern TOKEN = Pattern.compile("\\[[^\\[\\]]*]|-?[\\w.+/]+");
    private static final String FULL = """
            task: formation
            model: romi
            estimator: fusion
            gains: {alpha: 0.1, sigma: 2}
            arena: {x: [-3, 3], y: [-3, 3]}
            landmarks: [{id: a, at: [2, 0], tag: 9}]
            obstacles: [{at: [-2, 2], radius: 0.2}, {corners: [[-2, -2], [-1, -2], [-1.5, -1.8], [-1.5, -1]]}]
            world: {preset: harsh, camera: {misses: 0.1}, radio: {stall_s: [0.1, 0.2]}, landmarks: {a: [2, 0.1]}}
            sensing: {field_of_view_deg: 360, slip: 0.02, rate_hz: 10}
            chassis: {top_speed: 0.3, counts_per_turn: 1440}
            hardware: {base: h_bridge, left_pins: [5, 6, 19, 20], right_pins: [7, 8, 21, 22], heading: bno055, heading_address: 0x29, camera_size: [640, 360], reversed: [yaw]}
            robots: [{id: r1, start: [0, 0], tag: 3}, {id: r2, start: [0.6, 0], hardware: {gnss_port: a, gnss_origin: [45, 7]}}]
            links: [{between: [r1, r2], weight: [[1, 0], [0, 1]], probability: 1}]
            formation: {shape: polygon, sides: 3, waypoints: [[1, 1]]}
            script: [{at: 9, formation: {places: [[0, 0], [1, 1]]}}, {at: 10, move: {robot: r1, to: [1, 1]}}]
            """;
    private static final List<String> FLEETS = List.of(
            FULL,
            FULL.replace("fusion", "gossip"),
            TextFile.read(Shell.example("paper-leader")),
            TextFile.read(Shell.example("paper-formation")),
            TextFile.read(Shell.example("cube-rigid")) + "estimator: fusion\n");

    public void run(long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        try {
            switch (this) {
                case FLEET -> {
                    Fleet fleet = RandomFleet.parse(damage(pick(FLEETS, random), random));
                    assertThat(RandomFleet.parse(RobotsCopy.of(fleet).text()).ids())
                            .isEqualTo(fleet.ids());
                    Json.write(Plan.check(fleet).verdict(0.01));
                }
                case PLACES ->
                    PlacesFile.parse(
                            random.nextBoolean() ? "a.csv" : "a.yaml",
                            damage(
                                    pick(
                                            List.of(
                                                    "Title\n\"x\";\"y\"\n0,5;1\n2;3\n",
                                                    "x,y,z\n1,2,3\n",
                                                    "places: [[0, 1], [2, 3]]"),
                                            random),
                                    random));
                case TRUTH -> truth(random);
                case MESSAGES -> messages(random);
                case EXPORTS -> FuzzedFiles.export(random);
                case PICTURES -> FuzzedFiles.picture(random);
                case CONTROLLERS -> FuzzedFiles.controller(random);
                case INPUTS -> FuzzedFiles.inputs(random);
                case PYTHON -> FuzzedFiles.pythonAnswer(random);
                case BOOT_FILES -> bootFiles(random);
            }
        } catch (BadInputException refused) {
            assertThat(refused.getMessage())
                    .as("%s, seed %d", this, seed)
                    .endsWith(refused.getMessage().endsWith("?") ? "?" : ".");
        } catch (IOException | SQLException | RuntimeException e) {
            throw new AssertionError(this + ", seed " + seed + ": " + e, e);
        }
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    public static String damage(String text, Random random) {
        StringBuilder damaged = new StringBuilder(text);
        for (int count = 1 + random.nextInt(2); count > 0 && !damaged.isEmpty(); count--) {
            List<MatchResult> tokens =
                    TOKEN.matcher(damaged.toString()).results().toList();
            int at = random.nextInt(damaged.length());
            if (tokens.isEmpty() || random.nextInt(5) == 0) {
                damaged.replace(at, at + random.nextInt(30), random.nextBoolean() ? "" : pick(WORDS, random));
            } else {
                MatchResult token = pick(tokens, random);
                damaged.replace(
                        token.start(),
                        token.end(),
                        random.nextInt(4) == 0 ? pick(tokens, random).group() : pick(WORDS, random));
            }
        }
        return damaged.toString();
    }

    private static void truth(Random random) throws IOException {
        String motive = """
                Format Version,1.21,Take Name,a,Capture Frame Rate,120,Rotation Type,Quaternion,Length Units,Meters

                ,,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body
                ,,r1,r1,r1,r1,r1,r1,r1
                ,,A,A,A,A,A,A,A
                ,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position
                Frame,Time,X,Y,Z,W,X,Y,Z
                0,0,0,0,0,1,1,2,3
                1,0.1,0,0,0,1,1,2,4
                """;
        Path file = Files.createTempFile("fuzz", ".csv");
        try {
            TruthFile.read(
                    List.of(Files.write(
                            file,
                            damage(
                                            random.nextBoolean()
                                                    ? motive
                                                    : "time,robot,x,y,heading_deg\n0,r1,1,2,0\n1,r1,2,2,90\n0,r2,0,0,0\n",
                                            random)
                                    .getBytes(UTF_8))),
                    null);
        } finally {
            Files.delete(file);
        }
    }

    private static void bootFiles(Random random) throws IOException {
        Needs.firmware("deb");
        Path folder = Files.createTempDirectory("fuzz");
        try {
            for (var file : Map.of(
                            "config.txt",
                            "[all]\na=1\n",
                            "cmdline.txt",
                            "console=serial0,115200 root=x ds=nocloud;i=a",
                            "meta-data",
                            "instance-id: a\n",
                            "user-data",
                            "#cloud-config\n# a\nhostname: a # b\nbootcmd:\n  # c\n  - [a, b]\n")
                    .entrySet()) {
                Files.write(
                        folder.resolve(file.getKey()),
                        damage(file.getValue(), random).getBytes(UTF_8));
            }
            assertThat(new BootPartition(
                                    folder,
                                    "boot",
                                    Flashed.FOLDER,
                                    Flashed.FOLDER.robot("r1"),
                                    new SiteSettings(null, null, "GB", null, null, null),
                                    true)
                            .changes())
                    .isNotEmpty();
        } finally {
            SafeFiles.delete(folder);
        }
    }

    private static final class Flashed {
        static final FleetFolder FOLDER =
                FleetFolder.create(Needs.ROOT.resolve("groundstation/target/fuzz-" + UUID.randomUUID()), 1, "fuzz");
    }

    /** A running fleet, in which one message in ten arrives damaged, at robots and at the station. */
    private static void messages(Random random) {
        Fleet fleet = RandomFleet.parse(pick(FLEETS, random));
        UnaryOperator<List<Message>> spoil = inbox -> inbox.stream()
                .map(message -> message instanceof Message.Connected || random.nextInt(10) > 0
                        ? message
                        : MessageCodec.decode(
                                message.topic(),
                                damage(new String(MessageCodec.encode(message), UTF_8), random)
                                        .getBytes(UTF_8)))
                .toList();
        World world = new World(fleet, 0);
        Station station = new Station(fleet, 1, TrialSink.NONE);
        VirtualNetwork network = new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 0);
        network.add("station", (now, inbox) -> station.step(now, spoil.apply(inbox)), null);
        for (RobotSpec spec : fleet.robots()) {
            Robot robot = Assembly.robot(fleet.configOf(spec), new Assembly.Boot(spec.id(), 0, null, false, false));
            network.add(
                    spec.id(),
                    (now, inbox) -> {
                        Decision decision =
                                robot.step(now, world.devicesOf(spec.id()).readAll(now), spoil.apply(inbox));
                        world.devicesOf(spec.id())
                                .drive()
                                .command(now, requireNonNullElse(decision.drive(), DriveCommand.HALT));
                        return decision.output();
                    },
                    null);
        }
        station.start();
        network.runUntil(2, () -> false);
        Json.write(station.status());
    }
}
