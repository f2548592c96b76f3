package covey.cli;

import static covey.input.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.fleet.file.PlacesFile;
import covey.input.TextFile;
import covey.input.Value;
import covey.message.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "formation", description = "Give a running fleet a new formation.")
final class FormationCommand extends RemoteCommands.Moving {
    @Parameters(
            paramLabel = "SHAPE|FILE",
            description =
                    "line, column, wedge, circle, grid, polygon, a CSV or YAML file of places, or a formation that the page saved.")
    private String source = "";

    @Option(names = "--spacing", paramLabel = "M", description = "Between neighbours. Default: 0.5.")
    private @Nullable Double spacing;

    @Option(
            names = "--radius",
            paramLabel = "M",
            description = "From the centre to the farthest place, in place of --spacing.")
    private @Nullable Double radius;

    @Option(names = "--sides", paramLabel = "N", description = "Of a polygon. Default: one for each robot.")
    private @Nullable Integer sides;

    @Option(names = "--scale", paramLabel = "F", description = "Make it this many times larger.")
    private @Nullable Double scale;

    @Option(names = "--turn", paramLabel = "DEG", description = "Turn it counter-clockwise.")
    private @Nullable Double turnDegrees;

    @Option(names = "--at", paramLabel = "X,Y", description = "Its centre. Default: the arena's, or the origin.")
    private @Nullable String at;

    @Option(names = "--waypoint", paramLabel = "X,Y", description = "Where it then travels. May be repeated.")
    private List<String> waypoints = new ArrayList<>();

    @Option(names = "--speed", paramLabel = "M/S", description = "How fast it travels. Default: 0.1.")
    private @Nullable Double speed;

    @Override
    String ask() {
        ObjectNode formation = Json.MAPPER
                .createObjectNode()
                .put("spacing", spacing)
                .put("radius", radius)
                .put("sides", sides)
                .put("scale", scale)
                .put("turn_deg", turnDegrees)
                .put("speed", speed);
        Value saved =
                source.matches("(?i).*\\.(ya?ml|json)") ? Value.parse(source, TextFile.read(Path.of(source))) : null;
        if (saved != null && (saved.find("shape") != null || saved.find("waypoints") != null)) {
            require(
                    Stream.of(spacing, radius, sides, scale, turnDegrees, speed, at)
                                    .allMatch(Objects::isNull)
                            && waypoints.isEmpty(),
                    source + " is a whole formation. Change it there, and leave out the options.");
            return station.post("formation", plain(saved));
        }
        if (source.matches("[A-Za-z]+") && !Files.isRegularFile(Path.of(source))) {
            formation.put("shape", source);
        } else {
            formation.putPOJO("places", PlacesFile.read(Path.of(source)));
        }
        formation.putPOJO("at", at == null ? null : List.of(at.split(",", -1)));
        formation.putPOJO(
                "waypoints",
                waypoints.stream().map(point -> List.of(point.split(",", -1))).toList());
        return station.post("formation", formation);
    }

    private static Object plain(Value value) {
        return value.isMap()
                ? value.entries().stream()
                        .collect(Collectors.toMap(
                                entry -> entry.getKey().text(),
                                entry -> plain(entry.getValue()),
                                (first, second) -> second))
                : value.isList()
                        ? value.list().stream().map(FormationCommand::plain).toList()
                        : value.text();
    }
}
