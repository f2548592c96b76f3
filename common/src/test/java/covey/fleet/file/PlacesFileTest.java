package covey.fleet.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.geometry.Vector;
import covey.testing.Needs;
import org.junit.jupiter.api.Test;

class PlacesFileTest {
    @Test
    void aTrackOverTimeIsNoListOfPlaces() {
        assertThatThrownBy(() -> PlacesFile.parse(
                        "drone.csv", "Time [msec],x [m],y [m],z [m],Red,Green,Blue\n0,1,2,0,9,9,9\n250,1,2,1,9,9,9\n"))
                .hasMessageContaining("a track over time");
    }

    @Test
    void crazyswarmsStartPositionsAreRead() {
        assertThat(PlacesFile.read(Needs.data("layouts/allCrazyflies.yaml")))
                .hasSize(49)
                .startsWith(Vector.of(1.5, 1.5, 0));
        assertThat(PlacesFile.parse("crazyflies.yaml", """
                robots:
                  cf1: {enabled: true, uri: "radio://0/80", initial_position: [0.5, -1, 0], type: cf21}
                  cf2: {enabled: false, initial_position: [9, 9, 0]}
                robot_types: {cf21: {big_quad: false}}
                """)).containsExactly(Vector.of(0.5, -1, 0));
    }
}
