package covey.robot;

import static org.assertj.core.api.Assertions.assertThat;

import covey.device.Devices;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.Fleet;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Lease;
import covey.message.MessageCodec;
import covey.message.PauseCause;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.testing.RandomFleet;
import covey.world.World;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One robot on a long drive, with devices that the test can break. */
class SafetyTest {
    /** One control period. */
    private static final double SLACK_SECONDS = 0.051;

    private static final String FLEET =
            "task: formation\nmodel: romi\nestimator: fusion\nrobots: [{id: r1, start: [0, 0], goal: [90, 0]}]\n";

    private final Set<String> broken = new HashSet<>();
    private ScriptedStation station;
    private double haltedSeconds;
    private double mostDuty;

    private void switchOn(String settings) {
        Fleet fleet = RandomFleet.parse(FLEET + settings);
        Devices sound = new World(fleet, 0).devicesOf("r1");
        Devices devices = new Devices(
                "test",
                (now, command) -> {
                    haltedSeconds =
                            command.equals(DriveCommand.HALT) ? Math.min(haltedSeconds, now) : Double.POSITIVE_INFINITY;
                    mostDuty = Math.max(mostDuty, DriveCommand.wheelsOf(command).leftDuty());
                    sound.drive().command(now, command);
                },
                now -> broken.contains("numbers")
                        ? new Motion(Vector.of(Double.NaN, 0), 0)
                        : unless("encoders", sound.odometer().read(now)),
                now -> unless("heading", sound.heading().read(now)),
                now -> {
                    if (broken.contains("code")) {
                        throw new IllegalStateException("a bug");
                    }
                    return unless("sighting", sound.sight().read(now));
                },
                null,
                now -> broken.contains("battery") ? 5.0 : 7.5,
                null,
                List.of());
        station = new ScriptedStation(fleet, devices);
        station.pass(0.5);
    }

    private <T> T unless(String device, T reading) {
        return broken.contains(device) ? null : reading;
    }

    private void startDriving() {
        station.start(false);
        assertDrives();
    }

    private void assertDrives() {
        station.pass(6.013);
        assertThat(haltedSeconds).as("%s", station.report()).isInfinite();
    }

    /** The wheels are commanded to zero in time, stay so for five seconds, and the robot says why. */
    private void assertStops(Runnable cause, double withinSeconds, RobotState state, String reason) {
        double deadline = station.nowSeconds() + withinSeconds;
        cause.run();
        station.pass(withinSeconds + 5);
        assertThat(haltedSeconds).isLessThanOrEqualTo(deadline);
        assertThat(station.report().state()).isEqualTo(state);
        assertThat(station.report().reason()).contains(reason);
    }

    @Test
    void aLeaseExpiresAndOneThatWasHeldUpIsWorthless() {
        switchOn("");
        startDriving();
        assertStops(station::withholdLeases, 0.5, RobotState.PAUSED, "lease has expired");
        assertIgnores("boot", station.nowSeconds() - 0.5);
        assertIgnores("another life", station.nowSeconds());
        assertIgnores("boot", station.nowSeconds() + 99);
    }

    private void assertIgnores(String boot, double echoedSeconds) {
        assertStops(
                () -> station.send(new Lease("r1", boot, echoedSeconds, null, 0, null, null, null, null, null, null)),
                0,
                RobotState.PAUSED,
                "lease has expired");
    }

    @Test
    void aRobotWhoseEstimateIsNotANumberStopsAndCanStillSayWhy() {
        switchOn("");
        startDriving();
        assertStops(() -> broken.add("numbers"), SLACK_SECONDS, RobotState.FAULT, "not a number");
        assertThat(MessageCodec.decode(station.report().topic(), MessageCodec.encode(station.report())))
                .isInstanceOf(Telemetry.class);
    }

    @Test
    void tooMuchUncertaintyPausesTheRobot() {
        switchOn("sensing: {path_noise_m: 0.1, field_of_view_deg: 360}\nsafety: {max_std_m: 0.2}");
        station.start(false);
        while (station.report().estimate().stdMetres() <= 0.2 && station.nowSeconds() < 200) {
            station.pass(0.01);
        }
        assertStops(() -> {}, 0, RobotState.PAUSED, "too uncertain");
    }

    @Test
    void aRobotThatIsPausedForUncertaintyTurnsToLook() {
        switchOn("sensing: {path_noise_m: 0.1}\nsafety: {max_std_m: 0.05}\nlandmarks: [{id: far, at: [-40, 0]}]");
        station.start(false);
        while (station.report().pausedBy() != PauseCause.UNCERTAINTY && station.nowSeconds() < 200) {
            station.pass(0.01);
        }
        station.pass(0.5);
        Pose before = station.report().estimate().pose();
        station.pass(2);
        Pose change = station.report().estimate().pose().relativeTo(before);
        assertThat(station.report().state()).isEqualTo(RobotState.PAUSED);
        assertThat(Math.abs(change.heading().radians())).isGreaterThan(0.5);
        assertThat(change.position().norm()).isLessThan(0.03);
    }

    @ParameterizedTest
    @CsvSource({"encoders, 0.5", "heading, 0.5", "sighting, 0.6"})
    void aSilentSensorPausesTheRobotUntilItSpeaks(String sensor, double withinSeconds) {
        switchOn("");
        startDriving();
        assertStops(() -> broken.add(sensor), withinSeconds + SLACK_SECONDS, RobotState.PAUSED, sensor);
        broken.clear();
        assertDrives();
    }

    @ParameterizedTest
    @CsvSource({"battery, 0.5, battery is low", "code, 0, a bug"})
    void aFaultHoldsTheRobotUntilTheNextStart(String part, double withinSeconds, String reason) {
        switchOn("");
        startDriving();
        assertStops(() -> broken.add(part), withinSeconds + SLACK_SECONDS, RobotState.FAULT, reason);
        assertStops(broken::clear, 0, RobotState.FAULT, reason);
        startDriving();
    }

    /** The base holds the last duty for a second, if the firmware dies just then. */
    @Test
    void silentEncodersDoNotMakeTheWheelsRace() {
        switchOn("");
        startDriving();
        station.pass(4);
        mostDuty = 0;
        station.pass(1);
        double cruisingDuty = mostDuty;
        broken.add("encoders");
        station.pass(1);
        assertThat(cruisingDuty).isGreaterThan(0.3);
        assertThat(mostDuty).isLessThan(1.05 * cruisingDuty);
    }
}
