package covey.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PowerSwitchTest {
    private static String after(double... voltsEachSecond) {
        PowerSwitch power = new PowerSwitch(true, "boot", 6);
        IntStream.range(0, voltsEachSecond.length).forEach(second -> power.watch(voltsEachSecond[second], second));
        return power.offCause();
    }

    private static double[] falling(double from, double to, int seconds) {
        return DoubleStream.concat(
                        DoubleStream.of(from), DoubleStream.generate(() -> to).limit(seconds))
                .toArray();
    }

    @Test
    void aBatteryThatStaysNearlyFlatPowersTheBoardOff() {
        assertThat(after(falling(6.5, 5.6, 10))).contains("battery");
        assertThat(after(falling(6.5, 5.6, 9))).as("a sag").isNull();
        assertThat(after(falling(6.5, 5.8, 100)))
                .as("too low to drive, but not flat")
                .isNull();
    }

    @Test
    void aBoardOnABenchSupplyStaysOn() {
        assertThat(after(falling(6.5, 0.1, 100))).isNull();
        assertThat(after(falling(4.5, 4.5, 100))).isNull();
    }
}
