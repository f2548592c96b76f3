package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.geometry.Route;
import covey.geometry.Vector;
import covey.message.Goal;
import covey.message.Json;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class LongRouteTest {
    private static final String PAIR = """
            task: formation
            gains: {alpha: 0.2, sigma: 0.1}
            robots: [{id: a, start: [-0.25, 0]}, {id: b, start: [0.25, 0]}]
            """;

    /** A line that zigzags along x, turning almost right round at each waypoint. */
    static String zigzag(int waypoints, String facing) {
        return "{shape: line, at: [0, 0], facing: %s, speed: 0.1, waypoints: %s}"
                .formatted(
                        facing,
                        Json.write(IntStream.rangeClosed(1, waypoints)
                                .mapToObj(index -> Vector.of(index / 1024.0, index % 2 * 0.0317))
                                .toList()));
    }

    private static void assertFollows(VirtualFleet field, double seconds) {
        for (int second = 0; second < seconds; second++) {
            field.pass(1);
            assertThat(field.status().robots())
                    .allSatisfy(robot -> assertThat(robot.position().distanceTo(robot.goal()))
                            .isLessThan(0.2));
        }
    }

    @ParameterizedTest
    @CsvSource({"500, travel, 4100", "10000, fixed, 3300", "10000, travel, 600"})
    void aRouteWithinTheLimitsIsDriven(int waypoints, String facing, double seconds) {
        VirtualFleet field = new VirtualFleet(PAIR);
        String text = zigzag(waypoints, facing);
        Route whole = field.handle
                .read(station -> station.motion().propose(field.formation(text)).get().plan)
                .routes()
                .get("a");
        field.send(text);
        field.handle.command(Station::start);
        field.pass(20);
        assertThat(field.status().robots()).allMatch(robot -> robot.health().dropped() == 0);
        assertFollows(field, seconds);
        // It set off within the first 20 s, and so is that near to where the whole route puts it.
        Vector place = field.status().robots().get(0).goal();
        assertThat(IntStream.range(0, 2020)
                        .mapToDouble(step -> whole.at(seconds + step * 0.01).distanceTo(place))
                        .min()
                        .orElseThrow())
                .isLessThan(0.001);
        assertThat(field.handle.read(Station::isTravelling)).isEqualTo(seconds == 600);
    }

    @Test
    void aRobotGoesOnAlongItsStretchWhileTheNextIsHeldUp() {
        VirtualFleet field = new VirtualFleet(PAIR);
        field.send("{shape: line, at: [0, 0], speed: 0.1, waypoints: %s}"
                .formatted(Json.write(IntStream.rangeClosed(1, 600)
                        .mapToObj(index -> List.of(index / 50.0, 0.0))
                        .toList())));
        field.handle.command(Station::start);
        field.pass(5);
        field.lost = message -> message instanceof Goal;
        assertFollows(field, 40);
        assertThat(field.status().robots()).noneMatch(Status.RobotStatus::hasGoal);
        field.lost = message -> false;
        assertFollows(field, 90);
        assertThat(field.verdict()).startsWith("reached");
    }

    @Test
    void aRouteThatCannotBeSentAsFastAsItIsDrivenIsRefused() {
        VirtualFleet field = new VirtualFleet(PAIR);
        assertThatThrownBy(() -> field.send(zigzag(10_000, "travel").replace("speed: 0.1", "speed: 1000")))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("cannot be sent as fast as it is driven");
        assertThat(field.status().formation()).isEqualTo("none");
    }

    @Test
    void routesThatTogetherAreTooLongToCheckAreRefused() {
        VirtualFleet field = new VirtualFleet(PAIR);
        String places = Json.write(
                IntStream.range(0, 100).mapToObj(index -> List.of(index, 0)).toList());
        assertThatThrownBy(() -> field.send(zigzag(10_000, "travel").replace("shape: line", "places: " + places)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("Give fewer waypoints or places");
    }
}
