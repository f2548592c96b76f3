package covey.release;

import static org.assertj.core.api.Assertions.assertThat;

import covey.annotation.Internal;
import covey.message.Json;
import covey.message.Release;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guards leave out what a release marks as internal, and nothing else. */
class InternalMarkTest {
    private static final String RELEASED = """
            package covey;
            import covey.annotation.Internal;
            public class Sample {
                public Sample() {}
                public void offered() {}
                @Internal public Sample(int marked) {}
                @Internal public void marked() {}
                @Internal public int markedField;
                public record Offered(int kept, @Internal int marked) {}
                @Internal public record Marked(int key) { public record Inner(int key) {} }
                record Hidden(int key) { public record Inner(int key) {} }
            }
            """;

    private static final List<String> CLASS_PATH =
            List.of(Release.locationOf(Internal.class).toString());

    @TempDir
    Path folder;

    private Path jar(String name, String source) throws IOException {
        Path file =
                Files.writeString(Files.createDirectory(folder.resolve(name)).resolve("Sample.java"), source);
        return JdkTools.pack(
                JdkTools.compile(file, CLASS_PATH.get(0), file.getParent()), folder.resolve(name + ".jar"));
    }

    private String brokenBy(String later) throws Exception {
        return new OfferedClasses(jar("released", RELEASED), CLASS_PATH)
                .brokenBy(List.of(jar("later", later)), CLASS_PATH);
    }

    @Test
    void aMarkedClassIsNotOfferedNorAnyWithinIt() throws Exception {
        assertThat(new OfferedClasses(jar("released", RELEASED), CLASS_PATH).names())
                .containsExactly("covey.Sample", "covey.Sample$Offered");
    }

    @Test
    void whatWasMarkedMayGo() throws Exception {
        assertThat(brokenBy(RELEASED.replaceAll("@Internal public .*", ""))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "public void offered() {}, '', offered()",
        "public void offered() {}, @Internal public void offered(int more) {}, offered()",
        "public record Offered(int kept, @Internal public record Offered(long kept, kept()"
    })
    void whatWasNotMustStayThoughItIsMarkedLater(String was, String is, String named) throws Exception {
        assertThat(brokenBy(RELEASED.replace(was, is))).contains(named);
    }

    @Test
    void markedRecordsAndComponentsOfferNoJsonKeys() throws Exception {
        Path jar = jar("released", RELEASED);
        try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
            assertThat(Json.write(Inspector.recordKeys(jar.toString(), loader, true)))
                    .isEqualTo("{\"covey.Sample$Offered\":{\"kept\":true}}");
        }
    }
}
