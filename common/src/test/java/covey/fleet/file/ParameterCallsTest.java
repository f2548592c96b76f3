package covey.fleet.file;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.ControllerSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParameterCallsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "// the parameter(s) of this rule\n",
                "/** Reads now.parameter(\"old\"),\n no more. */",
                "String help = \"see \\\"parameter(name)\\\" at http://lab\";",
                "String help = \"\"\"\n parameter(name) \" \"\"\";",
                "char quote = '\"';",
                "double parameter = 1;"
            })
    void onlyCallsCount(String before) {
        assertThat(ParameterCalls.namesIn(before + " now.parameter(\"gain\") * now.parameter ( \"limit\" )", false))
                .containsExactly("gain", "limit");
    }

    @ParameterizedTest
    @ValueSource(strings = {"now.parameter(name)", "now.parameter(\"k\" + index)", "names.map(now::parameter)"})
    void aNameThatIsWorkedOutMayBeAny(String call) {
        assertThat(ParameterCalls.namesIn("now.parameter(\"gain\"); " + call, false))
                .isNull();
    }

    @Test
    void theLongestLiteralDoesNotOverflowTheStack() {
        String literal = '"' + "a\\n".repeat(ControllerSpec.MOST_SOURCE_BYTES / 3) + '"';
        assertThat(ParameterCalls.namesIn(literal + " now.parameter(\"gain\")", false))
                .containsExactly("gain");
    }

    @Test
    void pythonHasItsOwnCommentsAndQuotes() {
        String source =
                "# now.parameter('no')\n\"\"\"now.vector('doc')\"\"\"\nx = now.vector('w') // 2 * now.matrix(\"a\")";
        assertThat(ParameterCalls.namesIn(source, true)).containsExactly("w", "a");
    }
}
