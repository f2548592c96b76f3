package covey.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridTest {
    @ParameterizedTest
    @CsvSource({"1, 50", "2, 0", "2, 2", "2, 300", "3, 300"})
    void itFindsWhatLookingAtEverythingFinds(int dimension, int count) {
        Random random = new Random(0);
        List<Vector> places = Stream.generate(() -> Vector.gaussian(dimension, random))
                .limit(count)
                .toList();
        Grid<Vector> grid = new Grid<>(0.7, places, place -> place);
        for (int draw = 0; draw < 100; draw++) {
            Vector point = Vector.gaussian(dimension, random);
            assertThat(grid.within(point))
                    .containsExactlyInAnyOrderElementsOf(places.stream()
                            .filter(place -> place.distanceTo(point) <= 0.7)
                            .toList());
        }
    }
}
