package covey.station;

import static org.assertj.core.api.Assertions.assertThat;

import covey.device.Devices;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.message.Json;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.testing.RandomFleet;
import covey.trial.TrialSink;
import covey.world.World;
import java.util.List;
import org.junit.jupiter.api.Test;

class PreflightTest {
    private static final String PAIR =
            "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0]}]";

    @Test
    void itFailsWithNoRobotPresent() {
        VirtualFleet field = new VirtualFleet(PAIR);
        field.network.remove("a");
        field.pass(2);
        assertThat(field.preflight("Presence").level()).isEqualTo(Preflight.Level.WARNING);
        field.network.remove("b");
        field.pass(2);
        assertThat(field.preflight("Presence").level()).isEqualTo(Preflight.Level.FAILURE);
    }

    @Test
    void aRealCameraWithNoLensIsWarnedOf() throws Exception {
        VirtualFleet field = new VirtualFleet(PAIR);
        field.pass(3);
        Status real = Json.MAPPER.readValue(
                Json.write(field.handle.read(Station::status)).replace("simulated", "real"), Status.class);
        assertThat(new Preflight(RandomFleet.parse(PAIR)).of(real, true, null).toString())
                .contains("run 'covey calibrate' for a, b");
        assertThat(new Preflight(RandomFleet.parse(PAIR + "\nhardware: {lens: [546, 546, 640, 360, 0, 0]}"))
                        .of(real, true, null)
                        .toString())
                .doesNotContain("calibrate");
    }

    @Test
    void aSelfTestThatWasCutShortHasNotPassed() {
        VirtualFleet field = new VirtualFleet(PAIR);
        field.handle.command(Station::selfTest);
        field.pass(2);
        field.handle.command(Station::stop);
        field.pass(8);
        assertThat(field.preflight("Self-test").level()).isEqualTo(Preflight.Level.WARNING);
        assertThat(field.preflight("Self-test").detail()).endsWith("has not finished on a, b");
    }

    @Test
    void anEarlierPassDoesNotStandInForASelfTestThatNeverBegan() {
        VirtualFleet field = new VirtualFleet(PAIR);
        field.handle.command(Station::selfTest);
        field.pass(15);
        assertThat(field.preflight("Self-test").detail()).isEqualTo("passed");
        field.handle.command(station -> station.motion().hold("b", true));
        field.handle.command(Station::selfTest);
        field.pass(15);
        assertThat(field.preflight("Self-test").detail()).endsWith("has not finished on b");
    }

    @Test
    void aSlowOrDarkCameraIsAWarningWithItsRealRate() {
        Fleet fleet = RandomFleet.parse("task: formation\nmodel: romi\nrobots: [{id: r1, start: [0, 0]}]");
        Devices sound = new World(fleet, 0).devicesOf("r1");
        int[] frames = {0};
        SelfDiagnosing dark = new SelfDiagnosing() {
            @Override
            public String trouble() {
                return null;
            }

            @Override
            public String warning() {
                return "too dark";
            }
        };
        SightingSensor slow = now -> sound.sight().read(now) != null && frames[0]++ % 2 == 0 ? List.of() : null;
        VirtualNetwork network = new VirtualNetwork(NetworkConditions.CLEAR, 0);
        StationHandle handle = network.add(new Station(fleet, 1, TrialSink.NONE));
        Devices devices = new Devices(
                "real", sound.drive(), sound.odometer(), sound.heading(), slow, null, null, null, List.of(dark));
        network.add(
                "r1",
                new ControlLoop(fleet.configOf(fleet.robots().get(0)), "boot", 0, devices, new StopLatch()),
                null);
        network.runUntil(5, () -> false);
        assertThat(new Preflight(fleet).of(handle.read(Station::status), true, null))
                .filteredOn(item -> item.name().equals("Readings"))
                .singleElement()
                .satisfies(item -> {
                    assertThat(item.level()).isEqualTo(Preflight.Level.WARNING);
                    assertThat(item.detail()).matches("r1: only (4.[89]|5.[0-2]) frames a second, of 10.*r1: too dark");
                });
    }
}
