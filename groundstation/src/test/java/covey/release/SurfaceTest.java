package covey.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;

/** Scripts that were written against a release find all that it offered. Today's build may offer more. */
@Tag("long")
class SurfaceTest {
    private static final Pattern ROUTE = Pattern.compile("\\.(get|post|put|patch|delete|ws)\\(\\s*\"(/api/[^\"]*)\"");
    /** They need a camera, a fleet with a leader, or a fleet of their own, or print no JSON. */
    private static final List<String> NOT_TOURED =
            List.of("covey calibrate", "covey leader", "covey demo", "covey completion");
    /** The records whose keys are in messages, answers and the output of commands. */
    private static final String SERVED =
            "covey\\.(message|station|score|trial|simulation|reference|replay|analysis|web)\\..*";

    /** Keys that a simulated run has or lacks by how it went. {@link StoredFilesTest} has each build fit one and the same run. */
    private static final Pattern BY_THE_RUN = Pattern.compile("\\.settled_seconds|/api/trials/\\S+ .*\\.partner"
            + "|(covey score|/reference) \\.notes\\[|covey fit \\.(sensing|chassis|robots\\[]\\.biases)\\.");

    @ForEachRelease
    void commandsAndFlagsRemain(Build release) throws Exception {
        assertKept(commands(release), commands(Build.TODAY));
    }

    /** A tour shows only some optional keys. So each key that the release's manual names must still be a key of some record. */
    @ForEachRelease
    void documentedJsonKeysRemain(Build release) throws Exception {
        Set<String> documented = new TreeSet<>();
        try (Stream<Path> tree = Files.walk(release.file("docs"))) {
            for (Path page :
                    tree.filter(file -> file.toString().endsWith(".md")).toList()) {
                Pattern.compile("`(\\w+)`")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(word -> documented.add(word.group(1)));
            }
        }
        documented.retainAll(keysOf(release, (record, required) -> record.matches(SERVED)));
        assertKept(documented, keysOf(Build.TODAY, (record, required) -> record.matches(SERVED)));
    }

    @ForEachRelease
    void commandsKeepTheirJsonKeys(Build release) throws Exception {
        Surface then = Tours.of(release).surface;
        Surface now = Tours.of(Build.TODAY).surface;
        Set<String> wanted = withoutOptionalKeys(release, then.fleetCommands);
        then.fileCommands.stream().filter(BY_THE_RUN.asPredicate().negate()).forEach(wanted::add);
        assertKept(
                wanted,
                Stream.concat(now.fileCommands.stream(), now.fleetCommands.stream())
                        .collect(Collectors.toSet()));
    }

    @ForEachRelease
    void routesKeepTheirAnswers(Build release) throws Exception {
        Set<String> then = Tours.of(release).surface.routes;
        Set<String> wanted = withoutOptionalKeys(release, then);
        wanted.removeIf(BY_THE_RUN.asPredicate());
        // These read files, which are the same on every run.
        then.stream()
                .filter(fact -> fact.matches("(GET /api/(field|trials)|POST /api/places).*"))
                .filter(BY_THE_RUN.asPredicate().negate())
                .forEach(wanted::add);
        // The changelog says that gains which a fleet does not use are left out, and the tour's fleet has fusion and no
        // leader.
        wanted.removeIf(fact -> fact.matches("GET /api/parameters \\.gains\\.(alpha|heading|theta): number"));
        assertKept(wanted, Tours.of(Build.TODAY).surface.routes);
    }

    @ForEachRelease
    void topicsKeepTheirPayloads(Build release) throws Exception {
        assertKept(
                withoutOptionalKeys(release, Tours.of(release).surface.topics), Tours.of(Build.TODAY).surface.topics);
    }

    /** Fails when a new release has something that the tour must learn to use. */
    @ForEachRelease
    void theTourReachesAllThatTheReleaseOffers(Build release) throws Exception {
        Surface seen = Tours.of(release).surface;
        Set<String> offered = new TreeSet<>();
        commands(release).stream()
                .filter(name -> name.matches("covey [a-z][a-z-]*") && !NOT_TOURED.contains(name))
                .forEach(offered::add);
        offered.addAll(routesInSource(release));
        offered.addAll(documentedTopics(release));
        assertKept(
                offered,
                Stream.of(seen.fileCommands, seen.fleetCommands, seen.routes, seen.topics)
                        .flatMap(Set::stream)
                        .map(fact -> fact.replaceFirst("^(covey/\\S+|\\S+ \\S+) .*", "$1"))
                        .collect(Collectors.toSet()));
    }

    private static Set<String> routesInSource(Build release) throws IOException {
        Set<String> routes = new TreeSet<>();
        try (Stream<Path> tree = Files.walk(release.file("groundstation/src/main/java"))) {
            for (Path source : tree.filter(Files::isRegularFile).toList()) {
                ROUTE.matcher(Files.readString(source))
                        .results()
                        .forEach(route -> routes.add(route.group(1).toUpperCase(Locale.ROOT) + " " + route.group(2)));
            }
        }
        assertThat(routes).isNotEmpty();
        return routes;
    }

    private static List<String> documentedTopics(Build release) throws IOException {
        List<String> topics = Pattern.compile("`((robot|station|truth)/[\\w/]+)`")
                .matcher(Files.readString(release.file("docs/protocol.md")))
                .results()
                .map(topic -> "covey/lab/" + topic.group(1).replaceAll("FROM|TO", "ID"))
                // The last two need an unlisted obstacle and motion capture, and have tests of their own.
                .filter(topic -> !topic.matches(".*/(echo|near/all|sightings/ID)"))
                .toList();
        assertThat(topics).isNotEmpty();
        return topics;
    }

    private static Set<String> commands(Build build) throws Exception {
        Set<String> commands = new TreeSet<>();
        build.inspect("commands", "covey").forEach(each -> commands.add(each.asText()));
        return commands;
    }

    /** The JSON keys of a build's records, chosen by the record's name and by whether the key is required. */
    private static Set<String> keysOf(Build build, BiPredicate<String, Boolean> chosen) throws Exception {
        Set<String> keys = new TreeSet<>();
        for (String module : Build.MODULES) {
            for (var key : build.inspect("recordKeys", build.classesOf(module)).properties()) {
                String[] recordAndKey = key.getKey().split(" ");
                if (chosen.test(recordAndKey[0], key.getValue().asBoolean())) {
                    keys.add(recordAndKey[1]);
                }
            }
        }
        return keys;
    }

    /** Which optional keys a running fleet shows depends on the moment. {@link #documentedJsonKeysRemain} guards them. */
    private static Set<String> withoutOptionalKeys(Build release, Set<String> facts) throws Exception {
        Set<String> optional = keysOf(
                release,
                (record, required) -> !required && record.matches("covey\\.(message|station|score|trial)\\..*"));
        Pattern named = Pattern.compile("\\.(" + String.join("|", optional) + ")[.\\[:]|\\.(alarms|findings)\\[");
        return facts.stream().filter(named.asPredicate().negate()).collect(Collectors.toCollection(TreeSet::new));
    }

    private static void assertKept(Set<String> wanted, Set<String> found) {
        assertThat(wanted).isNotEmpty();
        assertThat(wanted.stream().filter(fact -> !found.contains(fact)))
                .as("missing")
                .isEmpty();
    }
}
