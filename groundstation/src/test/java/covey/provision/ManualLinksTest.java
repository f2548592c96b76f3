package covey.provision;

import static org.assertj.core.api.Assertions.assertThat;

import covey.input.TextFile;
import covey.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualLinksTest {
    private static final Pattern LINK = Pattern.compile("]\\((?!https:)([^)#]*)#?([^)]*)\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

    private static boolean exists(Path file, String anchor) {
        return Files.exists(file)
                && (anchor.isEmpty()
                        || HEADING.matcher(TextFile.read(file))
                                .results()
                                .map(heading -> heading.group(1)
                                        .toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\w -]", "")
                                        .replace(' ', '-'))
                                .anyMatch(anchor::equals));
    }

    private static Stream<String> brokenLinks(Path page) {
        return LINK.matcher(TextFile.read(page))
                .results()
                .filter(link ->
                        !exists(link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)), link.group(2)))
                .map(link -> page.getFileName() + " " + link.group());
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        try (Stream<Path> docs = Files.walk(Needs.ROOT.resolve("docs"))) {
            List<Path> pages = Stream.concat(
                            Stream.of("README.md", "CHANGELOG.md", "hardware/README.md")
                                    .map(Needs.ROOT::resolve),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList();
            assertThat(pages.stream().flatMap(ManualLinksTest::brokenLinks)).isEmpty();
        }
    }
}
