package covey.release;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.cli.Covey;
import covey.message.Json;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Describes, as JSON, the build whose class loader loaded it. It may use only what every release has. */
final class Inspector {
    private Inspector() {}

    /** Each command, flag and named value that the parser takes, hidden ones and aliases included. */
    static String commands(String program) {
        Set<String> found = new TreeSet<>();
        addCommand(program, wholeParser(), found);
        return Json.write(found);
    }

    private static void addCommand(String name, CommandLine command, Set<String> found) {
        found.add(name);
        for (var option : command.getCommandSpec().options()) {
            for (String flag : option.names()) {
                found.add(name + " " + flag + (option.arity().min() > 0 ? " VALUE" : ""));
                if (option.isMultiValue()) {
                    found.add(name + " " + flag + " repeated");
                }
                if (option.completionCandidates() != null) {
                    option.completionCandidates()
                            .forEach(value -> found.add(name + " " + flag + " " + value.toLowerCase(Locale.ROOT)));
                }
            }
        }
        command.getCommandSpec()
                .positionalParameters()
                .forEach(each -> found.add(name + " argument " + each.index().min()));
        command.getSubcommands().forEach((word, below) -> addCommand(name + " " + word, below, found));
    }

    /** Up to 0.3.0 the annotation lists the commands. Later releases add them as they are needed, and all of them when none is named. */
    private static CommandLine wholeParser() {
        CommandLine annotated = new CommandLine(new Covey());
        return annotated.getSubcommands().isEmpty() ? Covey.parserFor() : annotated;
    }

    /** Each public record in a jar or a folder of classes with each of its JSON keys, and whether that is required. */
    static String recordKeys(String jar) throws IOException, ClassNotFoundException {
        Map<String, Boolean> keys = new TreeMap<>();
        for (String name : classNames(Path.of(jar))) {
            Class<?> type = Class.forName(name, false, Inspector.class.getClassLoader());
            if (type.isRecord() && Modifier.isPublic(type.getModifiers())) {
                Json.MAPPER
                        .getSerializationConfig()
                        .introspect(Json.MAPPER.constructType(type))
                        .findProperties()
                        .forEach(key -> keys.put(name + " " + key.getName(), key.isRequired()));
            }
        }
        return Json.write(keys);
    }

    private static List<String> classNames(Path classes) throws IOException {
        try (FileSystem jar = Files.isDirectory(classes) ? null : FileSystems.newFileSystem(classes);
                Stream<Path> tree = Files.walk(jar == null ? classes : jar.getPath("/"))) {
            return tree.map(file -> file.toString().replaceFirst("^.*/covey/", "covey/"))
                    .filter(entry -> entry.matches("covey/[\\w/$]+\\.class"))
                    .map(entry -> entry.replace(".class", "").replace('/', '.'))
                    .toList();
        }
    }

    /** What a fleet file says of its robots and their task. The defaults for chassis and sensors may be refined. */
    static String fleet(String file) throws ReflectiveOperationException {
        ObjectNode fleet = Json.MAPPER.valueToTree(read("FleetFile", file));
        fleet.withObjectProperty("rules").remove(List.of("chassis", "sensing"));
        fleet.get("robots").forEach(robot -> ((ObjectNode) robot).remove(List.of("kit", "hardware")));
        return Json.write(fleet);
    }

    static String places(String file) throws ReflectiveOperationException {
        return Json.write(read("PlacesFile", file));
    }

    /** The readers have moved from one package to another. */
    private static Object read(String reader, String file) throws ReflectiveOperationException {
        boolean moved = Inspector.class.getResource("/covey/fleet/file/" + reader + ".class") != null;
        return Class.forName((moved ? "covey.fleet.file." : "covey.fleet.") + reader)
                .getMethod("read", Path.class)
                .invoke(null, Path.of(file));
    }
}
