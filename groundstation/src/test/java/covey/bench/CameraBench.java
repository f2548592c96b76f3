package covey.bench;

import boofcv.abst.distort.FDistort;
import boofcv.struct.image.GrayU8;
import covey.camera.TagFamily;
import covey.camera.TagReader;
import covey.emulation.Exposure;
import covey.emulation.Photographs;
import covey.emulation.Renderer;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.TagSizes;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.testing.RandomFleet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The tag reader on rendered frames. Arguments: speed or recall, and a seed. */
public final class CameraBench {
    private static final int ROBOTS = 5;
    private static final int FRAMES = 100;
    private static final int VIEWS = 200;
    private static final double SHUTTER_SECONDS = 0.0025;
    private static final Fleet FLEET = RandomFleet.parse("task: formation\nmodel: romi\nrobots:\n"
            + IntStream.range(0, ROBOTS)
                    .mapToObj(index -> "- {id: '%d', start: [%1$d, 0]}\n".formatted(index + 1))
                    .collect(Collectors.joining()));
    private static final HardwareConfig.Camera CAMERA =
            (HardwareConfig.Camera) FLEET.robots().get(0).hardware().sight();

    private CameraBench() {}

    public static void main(String[] arguments) throws IOException {
        Random random = new Random(arguments.length > 1 ? Long.parseLong(arguments[1]) : 1000);
        if (arguments.length == 0 || arguments[0].equals("speed")) {
            speed(random);
        }
        if (arguments.length == 0 || arguments[0].equals("recall")) {
            recall(random);
        }
    }

    /** Five robots drive between 0.5 and 3 m, in front of photographs of a laboratory, while the camera swings at up to 1 rad/s. */
    private static void speed(Random random) throws IOException {
        List<Path> rooms = Photographs.named("multiple");
        Renderer renderer = new Renderer(CAMERA.lens());
        double phase = random.nextDouble(6);
        List<GrayU8> frames = new ArrayList<>();
        for (int frame = 0; frame < FRAMES; frame++) {
            double seconds = frame / 10.0;
            GrayU8 room = new GrayU8(1280, 720);
            new FDistort(
                            Photographs.read(rooms.get(frame / 10))
                                    .subimage(frame % 10 * 4, 70, 600 + frame % 10 * 4, 408),
                            room)
                    .scaleExt()
                    .apply();
            List<Renderer.Sheet> sheets = new ArrayList<>();
            for (int robot = 1; robot <= ROBOTS; robot++) {
                Vector centre = Rotation.ofRadians(0.27 * (robot - 3) + 0.2 * Math.sin(5 * seconds))
                        .direction()
                        .times(1.75 + 1.25 * Math.sin(phase + 0.24 * seconds + 1.3 * robot));
                sheets.addAll(Renderer.mast(
                        TagFamily.pattern(robot),
                        new Pose(centre, Rotation.ofRadians(phase + robot + seconds)),
                        CAMERA));
            }
            frames.add(new Exposure(smearPixels(Math.abs(Math.cos(5 * seconds)), SHUTTER_SECONDS), 1)
                    .of(renderer.render(sheets, room), random));
        }
        TagReader reader = new TagReader(CAMERA, FLEET.rules(), FLEET.tags());
        LibAprilTag peer = new LibAprilTag();
        for (int round = 0; round < 4; round++) {
            System.out.println(time("Covey", frames, frame -> reader.read(frame).size())
                    + time("   libapriltag", frames, frame -> (int) peer.ids(frame).stream()
                            .filter(FLEET.tags()::containsKey)
                            .distinct()
                            .count()));
        }
    }

    private static String time(String name, List<GrayU8> frames, ToIntFunction<GrayU8> robotsRead) {
        long began = System.nanoTime();
        int read = frames.stream().mapToInt(robotsRead).sum();
        return "%s: %.1f ms a frame, %.1f%% of robots read"
                .formatted(name, (System.nanoTime() - began) / 1e6 / FRAMES, 100.0 * read / FRAMES / ROBOTS);
    }

    private static double smearPixels(double radiansPerSecond, double shutterSeconds) {
        return CAMERA.lens().fx() * radiansPerSecond * shutterSeconds;
    }

    private static void recall(Random random) {
        System.out.println("| | 1 m | 1.5 m | 2 m | 2.5 m | 3 m | 3.5 m |");
        row("a robot, turned any way", null, new Exposure(0, 1), random);
        for (int degrees : new int[] {0, 30, 45, 60, 70}) {
            row("one tag at " + degrees + "°", degrees, new Exposure(0, 1), random);
        }
        for (int rate : new int[] {1, 2, 3}) {
            row("turning at " + rate + " rad/s", null, new Exposure(smearPixels(rate, SHUTTER_SECONDS), 1), random);
        }
        row("1 rad/s with a 15 ms shutter", null, new Exposure(smearPixels(1, 0.015), 1), random);
        for (double light : new double[] {0.5, 0.25, 0.125}) {
            row("in " + light + " of the light", null, new Exposure(0, light), random);
        }
    }

    /** Only the middle of the frame is drawn, where a tag is smallest. */
    private static void row(String name, Integer degrees, Exposure exposure, Random random) {
        HardwareConfig.Lens lens = new HardwareConfig.Lens(
                128, 96, CAMERA.lens().fx(), CAMERA.lens().fy(), 63.5, 47.5, 0, 0);
        HardwareConfig.Camera camera = new HardwareConfig.Camera(
                lens,
                0,
                0,
                CAMERA.tagMetres(),
                CAMERA.tagInsetMetres(),
                List.of(),
                true,
                new TagSizes(new TagSizes.Tag(CAMERA.tagMetres(), CAMERA.tagInsetMetres()), Map.of()));
        TagReader reader = new TagReader(camera, FLEET.rules(), FLEET.tags());
        StringBuilder line = new StringBuilder("| " + name + " |");
        for (double metres = 1; metres <= 3.5; metres += 0.5) {
            int read = 0;
            for (int view = 0; view < VIEWS; view++) {
                BitSet pattern = TagFamily.pattern(1 + view % ROBOTS);
                Vector centre = Vector.of(metres + random.nextDouble(-0.1, 0.1), random.nextDouble(-0.02, 0.02));
                GrayU8 wall = new GrayU8(lens.width(), lens.height());
                Arrays.fill(wall.data, (byte) random.nextInt(40, 200));
                List<Renderer.Sheet> sheets = degrees == null
                        ? Renderer.mast(pattern, new Pose(centre, Rotation.ofDegrees(random.nextDouble(360))), camera)
                        : List.of(Renderer.tag(
                                pattern, new Pose(centre, Rotation.ofDegrees(180 + degrees)), camera.tagMetres()));
                read += reader.read(exposure.of(new Renderer(lens).render(sheets, wall), random))
                        .size();
            }
            line.append(" %.0f%% |".formatted(100.0 * read / VIEWS));
        }
        System.out.println(line);
    }
}
