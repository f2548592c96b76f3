package covey.release;

import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.jupiter.params.support.ParameterDeclarations;

/** A test that runs once for each line of {@code RELEASES}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "{0}")
@ArgumentsSource(ForEachRelease.Releases.class)
@interface ForEachRelease {
    /** The first release that has what is tested. */
    String since() default "0.1.0";

    final class Releases implements ArgumentsProvider {
        @Override
        public Stream<Arguments> provideArguments(ParameterDeclarations parameters, ExtensionContext context)
                throws IOException {
            String first = context.getRequiredTestMethod()
                    .getAnnotation(ForEachRelease.class)
                    .since();
            return Build.releases().stream()
                    .filter(release -> release.isAtLeast(first))
                    .map(Arguments::of);
        }
    }
}
