package covey.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.file.FleetFile;
import covey.fleet.file.FormationSection;
import covey.fleet.file.PlacesFile;
import covey.geometry.Route;
import covey.geometry.Vector;
import covey.input.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormationTest {
    private static final Rules RULES = FleetFile.parse(
                    "f", "{task: formation, robots: [{id: a, start: [0, 0]}]}", Path.of(""))
            .rules();

    private static Formation formation(String yaml) {
        return FormationSection.read(Value.parse("f", yaml), RULES, null);
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void nearestNeighboursAreOneSpacingApart(Shape shape) {
        for (int count = 2; count <= 30; count++) {
            List<Vector> places =
                    formation("{spacing: 0.7, shape: " + shape + "}").places(count);
            assertThat(places).hasSize(count).doesNotHaveDuplicates();
            double nearest = places.stream()
                    .flatMapToDouble(
                            a -> places.stream().filter(b -> !b.equals(a)).mapToDouble(a::distanceTo))
                    .min()
                    .orElseThrow();
            assertThat(nearest).isCloseTo(0.7, within(1e-9));
        }
    }

    @Test
    void placesAreScaledThenTurnedThenMoved() {
        Vector place = formation("{places: [[1, 0]], scale: 2, turn_deg: 90, at: [5, 5]}")
                .places(1)
                .get(0);
        assertThat(place.distanceTo(Vector.of(5, 7))).isLessThan(1e-12);
    }

    @Test
    void aPolygonPutsSpareRobotsOnItsEdges() {
        assertThat(formation("{shape: polygon, sides: 4, radius: 1}").places(8))
                .extracting(place -> Math.round(1000 * place.norm()))
                .containsExactly(1000L, 707L, 1000L, 707L, 1000L, 707L, 1000L, 707L);
    }

    @Test
    void aPlaceTravelsWithTheCentre() {
        Route route = formation("{shape: line, waypoints: [[3, 0], [3, 4]], speed: 0.5}")
                .routeFrom(Vector.of(0, 1), 1);
        assertThat(List.of(route.at(2), route.at(8), route.at(99)))
                .containsExactly(Vector.of(1, 1), Vector.of(3, 2), Vector.of(3, 5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,y\n0.5,1\n2,-3\n",
                "My places\n\nX (m);Y (m)\n0,5;1\n;\n2;-3",
                "id\ty\tx\na\t1\t0.5\nb\t-3\t2",
                "0.5 1\n2 -3",
                "# ours\n\"x\", \"y\"\n\"0,5\", 1\n 2 , -3 ,"
            })
    void aTableOfPlacesReadsHoweverItWasSaved(String text, @TempDir Path folder) throws IOException {
        assertThat(PlacesFile.read(Files.writeString(folder.resolve("p.csv"), text)))
                .containsExactly(Vector.of(0.5, 1), Vector.of(2, -3));
    }

    @Test
    void decimalCommasBetweenCommasAreRefused(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("p.csv"), "x,y\n0,5,1,5\n");
        assertThatThrownBy(() -> PlacesFile.read(file))
                .hasMessageContaining("line 2")
                .hasMessageContaining("decimal mark");
    }

    @Test
    void aSpreadsheetsErrorIsNoComment() {
        assertThatThrownBy(() -> PlacesFile.parse("places.csv", "x,y\n#a comment\n#DIV/0!,1\n2,3\n"))
                .hasMessageContaining("line 3: x must be a number, not '#DIV/0!'");
    }
}
