package covey.station;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Location;
import covey.message.PauseCause;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.message.Telemetry;
import java.util.List;
import org.junit.jupiter.api.Test;

class LocatingHoldTest {
    private static boolean isReleasedDespite(PauseCause cause, String reason) {
        Stamp orders = new Stamp(1, 1);
        LocatingHold hold = new LocatingHold();
        hold.begin(false);
        Estimate guess = new Estimate(Vector.zero(2), 0, null, null, 0);
        return hold.release(
                List.of(new Telemetry(
                        "r1",
                        "boot",
                        0,
                        guess,
                        RobotState.PAUSED,
                        reason,
                        null,
                        orders,
                        null,
                        0,
                        null,
                        null,
                        Location.LOCATING,
                        null,
                        null,
                        null,
                        cause,
                        null,
                        null)),
                orders);
    }

    @Test
    void theFleetWaitsByTheCauseOfAPauseAndNotByItsWords() {
        assertThat(isReleasedDespite(PauseCause.LEASE, "the station is silent")).isFalse();
        assertThat(isReleasedDespite(PauseCause.SENSOR, "nothing publishes /release/odom"))
                .isTrue();
    }
}
