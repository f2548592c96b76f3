package covey.estimation.locating;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.StampedSighting;
import covey.fleet.Fleet;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.testing.RandomFleet;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SearchTest {
    /** A robot on its mark turns one way by 14 rad, and sees nothing that would measure that turn. */
    private static SearchResult afterTwoTurnsOneWay(String heading) {
        Fleet fleet = RandomFleet.parse(
                "task: formation\nmodel: romi\nsensing: {heading: " + heading + "}\nrobots: [{id: a, start: [0, 0]}]");
        RobotConfig config = fleet.configOf(fleet.robots().get(0));
        Search search = new Search(config, Pose.origin(2), Marks.of(config.prior(), true), new ScanTable("a"), 1, 0);
        // A single phantom keeps it from turning back.
        search.see(new StampedSighting(new Sighting("b", Vector.of(1, 0), 1.0, 0), 0, Pose.origin(2)));
        for (int step = 1; step <= 70; step++) {
            search.advance(Pose.origin(2).turned(0.2 * step), 0.1);
        }
        return search.result(Map.of(), 7);
    }

    @Test
    void aGyroCarriesTheMarksHeadingThroughTheTurns() {
        assertThat(afterTwoTurnsOneWay("gyro").frame()).isNotNull();
    }

    /** Wheels that are 6% out leave it 48° wrong. */
    @Test
    void wheelsAloneDoNot() {
        assertThat(afterTwoTurnsOneWay("none").frame()).isNull();
    }
}
