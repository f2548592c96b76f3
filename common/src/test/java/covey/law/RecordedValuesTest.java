package covey.law;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class RecordedValuesTest {
    @Test
    void sixteenNamesAreKeptAndASeventeenthIsRefused() {
        RecordedValues values = new RecordedValues();
        for (int name = 0; name < 16; name++) {
            assertThat(values.add(Map.of("v" + name, 1.0))).isNull();
        }
        assertThat(values.add(Map.of("v0", 2.0))).isNull();
        assertThat(values.add(Map.of("v1", 3.0, "another", 3.0))).isEqualTo("records more than 16 names");
        assertThat(values.latest()).hasSize(16).containsEntry("v0", 2.0).containsEntry("v1", 1.0);
    }
}
