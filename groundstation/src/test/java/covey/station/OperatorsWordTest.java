package covey.station;

import static org.assertj.core.api.Assertions.assertThat;

import covey.message.RobotState;
import covey.message.Telemetry;
import org.junit.jupiter.api.Test;

/** What the station makes of an order, given what its robots have reported. */
class OperatorsWordTest {
    private static final String ONE =
            "task: formation\nmodel: romi\nestimator: fusion\nrobots: [{id: r1, start: [0, 0], goal: [2, 0]}]\n";

    @Test
    void afterARobotsButtonTheScriptDoesNotStartTheFleet() {
        VirtualFleet field = new VirtualFleet(ONE + "script: [{at: 2, run: false}, {at: 8, run: true}]");
        field.handle.command(Station::start);
        field.pass(4);
        field.network.publish(new Telemetry(
                "r1",
                "boot2",
                5.5,
                field.status().robots().get(0).estimate(),
                RobotState.EMERGENCY_STOP,
                null,
                "button-r1",
                null,
                null,
                0,
                null,
                null));
        field.pass(0.02);
        assertThat(field.status().emergencyStop()).isTrue();
        field.handle.command(Station::clear);
        field.pass(20);
        assertThat(field.status().running()).isFalse();
        field.handle.command(Station::start);
        assertThat(field.status().running()).isTrue();
    }

    @Test
    void onMarksRaisesAnAlarmForARobotThatDrivesElsewhere() {
        VirtualFleet field = new VirtualFleet(ONE);
        field.handle.command(Station::start);
        field.pass(10);
        field.handle.command(station -> station.locate(true));
        assertThat(field.status().events())
                .anyMatch(event -> "r1".equals(event.robot()) && event.text().contains("was driving somewhere else"));
    }
}
