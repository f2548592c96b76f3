package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNull;

import boofcv.struct.image.GrayU8;
import covey.camera.TagReader;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.picture.Pictures;
import covey.provision.FleetFolder;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "detect", description = "Show what the robots' tag reader finds in photographs.")
final class DetectCommand implements Callable<Integer> {
    /** The id is the tag's number, and the name the robot or landmark that carries it. The corners, in pixels, are those of its widest face. */
    record Tag(
            int id,
            @Nullable String name,
            @Nullable Double rangeM,
            @Nullable Double bearingDeg,
            List<Vector> corners) {}

    record Image(String file, List<Tag> tags) {}

    @Parameters(arity = "1..*", paramLabel = "IMAGE", description = "JPEG or PNG files.")
    private List<Path> files = List.of();

    @Option(
            names = "--fleet",
            paramLabel = "FILE",
            description = "Find this fleet's tags only, with range and bearing through its lens.")
    private @Nullable Path fleetFile;

    @Option(
            names = "--robot",
            paramLabel = "ID",
            description = "Whose camera took them. By default, the first that has one.")
    private @Nullable String robot;

    @Option(
            names = "--draw",
            paramLabel = "DIR",
            description = "Write a copy of each picture into this folder, with its tags outlined.")
    private @Nullable Path drawFolder;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require(robot == null || fleetFile != null, "--robot needs --fleet.");
        Fleet fleet = fleetFile == null ? null : FleetFolder.readFleet(fleetFile);
        List<Image> images = files.stream().map(file -> inspect(file, fleet)).toList();
        terminal.result(Map.of("images", images), () -> describe(images));
        return 0;
    }

    private Image inspect(Path file, @Nullable Fleet fleet) {
        GrayU8 picture = Pictures.read(file);
        List<TagReader.Outline> outlines = TagReader.outlinesIn(picture).stream()
                .sorted(Comparator.comparingInt(TagReader.Outline::id))
                .toList();
        if (drawFolder != null) {
            Path copy = drawFolder.resolve(String.valueOf(file.getFileName()).replaceFirst("(\\.\\w+)?$", "-tags.png"));
            try {
                SafeFiles.replace(copy, Pictures.outlined(picture, outlines));
            } catch (IOException e) {
                throw SafeFiles.unwritable(copy);
            }
        }
        return new Image(
                file.toString(),
                fleet == null
                        ? outlines.stream()
                                .map(tag -> new Tag(tag.id(), null, null, null, tag.corners()))
                                .toList()
                        : tagsOf(fleet, file, picture, outlines));
    }

    private static List<Vector> widest(List<TagReader.Outline> outlines, int id) {
        return outlines.stream()
                .filter(tag -> tag.id() == id)
                .map(TagReader.Outline::corners)
                .max(Comparator.comparingDouble(corners -> Math.abs(corners.get(2)
                        .minus(corners.get(0))
                        .left()
                        .dot(corners.get(3).minus(corners.get(1))))))
                .orElseThrow();
    }

    private List<Tag> tagsOf(Fleet fleet, Path file, GrayU8 picture, List<TagReader.Outline> outlines) {
        HardwareConfig.Camera camera = fleet.robots().stream()
                .filter(each -> (robot == null || each.id().equals(robot))
                        && each.hardware().sight() instanceof HardwareConfig.Camera)
                .map(each -> (HardwareConfig.Camera) each.hardware().sight())
                .findFirst()
                .orElseThrow(
                        () -> new BadInputException(fleetFile + " has no robot " + (robot == null ? "" : robot + " ")
                                + "with a camera. Name one that has, or leave out --fleet."));
        HardwareConfig.Camera fitted = camera.withLens(lensFor(picture, camera.lens(), file));
        Map<String, Integer> numbers = new HashMap<>();
        fleet.tags().forEach((number, name) -> numbers.put(name, number));
        return new TagReader(fitted, fleet.rules(), fleet.tags())
                .read(picture).stream()
                        .map(seen -> new Tag(
                                requireNonNull(numbers.get(seen.target())),
                                seen.target(),
                                seen.rangeMetres(),
                                Math.toDegrees(Rotation.toward(seen.direction()).radians()),
                                widest(outlines, requireNonNull(numbers.get(seen.target())))))
                        .sorted(Comparator.comparingInt(Tag::id))
                        .toList();
    }

    /** A picture of another size is taken to show the same width of view, about the same middle. */
    private HardwareConfig.Lens lensFor(GrayU8 picture, HardwareConfig.Lens lens, Path file) {
        double scale = (double) picture.width / lens.width();
        if (Math.abs(picture.height - scale * lens.height()) > 1) {
            terminal.err()
                    .println(
                            "Warning: " + file
                                    + " has another shape than camera_size. Its ranges hold only if it shows the same width of view.");
        }
        return new HardwareConfig.Lens(
                picture.width,
                picture.height,
                scale * lens.fx(),
                scale * lens.fy(),
                scale * (lens.cx() + 0.5) - 0.5,
                scale * (lens.cy() + 0.5 - lens.height() / 2.0) + (picture.height - 1) / 2.0,
                lens.k1(),
                lens.k2());
    }

    private static String describe(List<Image> images) {
        StringBuilder text = new StringBuilder();
        for (Image image : images) {
            text.append(image.file).append(image.tags.isEmpty() ? ": no tag\n" : ":\n");
            for (Tag tag : image.tags) {
                text.append("  tag ")
                        .append(tag.id)
                        .append(tag.name == null ? "" : "  " + tag.name)
                        .append(tag.rangeM == null ? "" : "  %.3f m".formatted(tag.rangeM))
                        .append(tag.bearingDeg == null ? "" : "  %+.1f°".formatted(tag.bearingDeg))
                        .append("  corners ")
                        .append(tag.corners)
                        .append('\n');
            }
        }
        return text.toString();
    }
}
