package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.fleet.Fleet;
import covey.message.Lease;
import covey.simulation.VirtualNetwork;
import covey.simulation.Weather;
import covey.testing.RandomFleet;
import covey.trial.Journal;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SoleStationTest {
    private static final Fleet FLEET = RandomFleet.parse("task: formation\nrobots: [{id: r1, start: [0, 0]}]");

    private final VirtualNetwork network = new VirtualNetwork(new Weather(0, 0, 0.005), 0);

    private SoleStation join(String name) {
        SoleStation station = new SoleStation(new Station(FLEET, 1, Journal.NONE), false);
        network.add(name, station, null);
        return station;
    }

    private static boolean commands(SoleStation station) {
        try {
            return station.isInCommand();
        } catch (RefusedException e) {
            return false;
        }
    }

    @Test
    void ofTwoThatBeginTogetherOneCommands() {
        SoleStation one = join("one");
        SoleStation other = join("other");
        network.runUntil(3, () -> false);
        assertThat(Stream.of(one, other).filter(SoleStationTest::commands)).hasSize(1);
    }

    @Test
    void aStationThatDoesNotAnnounceItselfIsKnownByItsLeases() {
        SoleStation second = join("second");
        network.runUntil(0.5, () -> false);
        network.publish(new Lease("r1", "boot", 0, null, 0, null, null, null, null, null, null));
        network.runUntil(3, () -> false);
        assertThatThrownBy(second::isInCommand).isInstanceOf(RefusedException.class);
    }
}
