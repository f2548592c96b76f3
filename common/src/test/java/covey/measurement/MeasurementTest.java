package covey.measurement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import covey.fleet.Sensing;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import org.junit.jupiter.api.Test;

class MeasurementTest {
    private static final Sensing.Sight SIGHT =
            new Sensing.Sight(true, 1, 3, 10, 0, false, 0.1, 0.2, 0.3, 0, 0, 0, 0, 0, null, null);

    @Test
    void aSightingIsOfTheKindThatItsPartsMakeIt() {
        Vector ahead = Vector.of(1, 0);
        Bearing bearing = new Bearing(ahead, 0.3);
        Range range = new Range(2, 0.1, 0.2);
        assertThat(Measurement.of(new Sighting("b", ahead, 2.0, 0), SIGHT)).isEqualTo(new BearingRange(bearing, range));
        assertThat(Measurement.of(new Sighting("b", ahead, null, 0), SIGHT)).isEqualTo(bearing);
        assertThat(Measurement.of(Sighting.ofRange("b", 2, 2, 0), SIGHT)).isEqualTo(range);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Measurement.of(new Sighting("b", Vector.zero(2), null, 0), SIGHT));
    }

    @Test
    void aRangeAloneGivesNoPlace() {
        assertThat(Sighting.ofRange("b", 2, 2, 0).offset()).isNull();
    }
}
