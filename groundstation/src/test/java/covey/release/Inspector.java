package covey.release;

import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.cli.Covey;
import covey.fleet.FleetFile;
import covey.fleet.PlacesFile;
import covey.message.Json;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Describes, as JSON, the build whose class loader loaded it. It may use only what every release has. */
final class Inspector {
    private Inspector() {}

    /** Each command, flag and named value that the parser takes, hidden ones and aliases included. */
    static String commands(String program) {
        Set<String> found = new TreeSet<>();
        addCommand(program, new CommandLine(new Covey()), found);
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

    /** For each public record in the jar, its JSON keys and whether each is required. A run shows only some optional ones. */
    static String recordKeys(String jar) throws IOException {
        return Json.write(recordKeys(jar, Inspector.class.getClassLoader(), false));
    }

    /** The same, less what this build marks as internal. */
    static String offeredRecordKeys(String jar) throws IOException {
        return Json.write(recordKeys(jar, Inspector.class.getClassLoader(), true));
    }

    static Map<String, Map<String, Boolean>> recordKeys(String jar, ClassLoader loader, boolean offeredOnly)
            throws IOException {
        Predicate<AnnotatedElement> counts = element -> !(offeredOnly && isInternal(element));
        Map<String, Map<String, Boolean>> records = new TreeMap<>();
        try (JarFile archive = new JarFile(jar)) {
            for (String name : classNames(archive)) {
                load(name, loader)
                        .filter(type -> type.isRecord() && isPublic(type, counts))
                        .ifPresent(type -> records.put(name, keysOf(type, counts)));
            }
        }
        return records;
    }

    static List<String> classNames(JarFile archive) {
        return archive.stream()
                .map(JarEntry::getName)
                .filter(entry -> entry.matches("covey/[\\w/$]+\\.class"))
                .map(entry -> entry.replace(".class", "").replace('/', '.'))
                .toList();
    }

    private static Optional<Class<?>> load(String name, ClassLoader loader) {
        try {
            return Optional.of(Class.forName(name, false, loader));
        } catch (ClassNotFoundException notInThisBuild) {
            return Optional.empty();
        }
    }

    private static boolean isPublic(Class<?> type, Predicate<AnnotatedElement> counts) {
        return type == null
                || (Modifier.isPublic(type.getModifiers())
                        && counts.test(type)
                        && isPublic(type.getEnclosingClass(), counts));
    }

    /** By name, since the first releases lack the annotation. */
    private static boolean isInternal(AnnotatedElement element) {
        return Stream.of(element.getAnnotations())
                .anyMatch(mark -> mark.annotationType().getName().equals("covey.annotation.Internal"));
    }

    private static Map<String, Boolean> keysOf(Class<?> type, Predicate<AnnotatedElement> counts) {
        return Json.MAPPER
                .getSerializationConfig()
                .introspect(Json.MAPPER.constructType(type))
                .findProperties()
                .stream()
                .filter(key -> !key.hasGetter() || counts.test(key.getGetter().getAnnotated()))
                .collect(Collectors.toMap(BeanPropertyDefinition::getName, BeanPropertyDefinition::isRequired));
    }

    /** What a fleet file says of its robots and their task. The defaults for chassis and sensors may be refined. */
    static String fleet(String file) {
        ObjectNode fleet = Json.MAPPER.valueToTree(FleetFile.read(Path.of(file)));
        fleet.withObjectProperty("rules").remove(List.of("chassis", "sensing"));
        fleet.get("robots").forEach(robot -> ((ObjectNode) robot).remove("kit"));
        return Json.write(fleet);
    }

    static String places(String file) {
        return Json.write(PlacesFile.read(Path.of(file)));
    }
}
