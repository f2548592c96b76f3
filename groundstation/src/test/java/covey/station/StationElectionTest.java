package covey.station;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Fleet;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.testing.RandomFleet;
import covey.trial.TrialSink;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StationElectionTest {
    private static final Fleet FLEET = RandomFleet.parse("task: formation\nrobots: [{id: r1, start: [0, 0]}]");

    private final VirtualNetwork network = new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 0);

    private StationElection join(String name) {
        StationElection station = new StationElection(new Station(FLEET, 1, TrialSink.NONE), false);
        network.add(name, station, null);
        return station;
    }

    private static boolean commands(StationElection station) {
        try {
            return station.isInCommand();
        } catch (RefusedException e) {
            return false;
        }
    }

    @Test
    void ofTwoThatBeginTogetherOneCommands() {
        StationElection one = join("one");
        StationElection other = join("other");
        network.runUntil(3, () -> false);
        assertThat(Stream.of(one, other).filter(StationElectionTest::commands)).hasSize(1);
    }
}
