package covey.cli;

import covey.testing.Fuzz;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class FuzzTest {
    @ParameterizedTest
    @CsvSource({"BOOT_FILES, 300", "BOOT_FILES, 310"})
    void whatFuzzingOnceBrokeStaysMended(Fuzz input, long seed) {
        input.run(seed);
    }

    @ParameterizedTest
    @CsvSource({
        "FLEET, 600",
        "PLACES, 2000",
        "TRUTH, 2000",
        "MESSAGES, 60",
        "BOOT_FILES, 100",
        "EXPORTS, 200",
        "PICTURES, 100",
        "CONTROLLERS, 20",
        "INPUTS, 60",
        "PYTHON, 6"
    })
    void damagedInputIsRefusedOrTakenButBreaksNothing(Fuzz input, int seeds) {
        LongStream.range(0, seeds).parallel().forEach(input::run);
    }
}
