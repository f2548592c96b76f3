package covey.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.input.BadInputException;
import covey.input.Value;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class CodeParametersTest {
    private static final String MATRIX_OF_512 = "gain: " + Collections.nCopies(16, Collections.nCopies(32, 0.5)) + "\n";

    @Test
    void upTo512NumbersAreRead() {
        assertThat(CodeParameters.read(Value.parse("fleet.yaml", MATRIX_OF_512)).numbers())
                .hasSize(512)
                .containsEntry("gain.16.32", 0.5);
    }

    @Test
    void oneMoreIsRefused() {
        assertThatThrownBy(() -> CodeParameters.read(Value.parse("fleet.yaml", MATRIX_OF_512 + "step: 1\n")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("fleet.yaml", "513 numbers", "at most 512");
    }
}
