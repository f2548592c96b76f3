package covey.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import covey.device.DriveCommand;
import covey.device.Panel;
import covey.emulation.Circuit;
import covey.emulation.EmulatedBoard;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.geometry.Rotation;
import covey.message.RobotState;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.world.World;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Single drivers on an emulated circuit, with the test as the clock. */
class DriversTest {
    private double seconds = 1;
    private Circuit circuit;
    private Board board;
    private Fleet fleet;

    private RomiBase romi() {
        fleet = RandomFleet.parse(
                "task: formation\nmodel: romi\nworld: {chassis: {deadband: 0}}\nrobots: [{id: r1, start: [0, 0]}]");
        circuit = new Circuit(new World(fleet, 0), fleet.robots().get(0), () -> seconds);
        board = EmulatedBoard.on(circuit::exchange);
        return new RomiBase(
                new I2cDevice(board, 1, 0x14),
                118,
                fleet.robots().get(0).hardware(),
                fleet.rules().chassis());
    }

    @Test
    void theRomisRightMotorIsInvertedAndItsEncodersWrap() {
        RomiBase romi = romi();
        double metres = 0;
        for (; seconds < 4; seconds += 0.05) {
            metres += romi.read(seconds).pathMetres().x();
            romi.command(seconds, new DriveCommand.Wheels(1 / 3.0, 1 / 3.0));
        }
        assertThat(HexFormat.of().formatHex(circuit.romi.array(), 24, 28)).isEqualTo("64009cff");
        assertThat(circuit.romi.getShort(32)).isNegative();
        assertThat(metres).isCloseTo(0.7 / 3 * 2.85, withinPercentage(7));
        assertThat(romi.volts(seconds)).isEqualTo(7.6);
        assertThat(circuit.breaches).isEmpty();
    }

    /** WPILib's buffer has button A at 6, and the green, red and yellow LEDs after it. */
    @Test
    void theRomisOwnButtonAndLedsAreThePanel() {
        RomiBase romi = romi();
        Panel panel = romi.panel(new GpioPanel(board, fleet.robots().get(0).hardware()));
        romi.read(seconds);
        assertThat(panel.stopPressed()).isFalse();
        circuit.romi.put(6, (byte) 1);
        assertThat(panel.stopPressed()).isTrue();
        Map.of(RobotState.RUNNING, "010000", RobotState.EMERGENCY_STOP, "000100", RobotState.PAUSED, "000001")
                .forEach((state, leds) -> {
                    panel.show(2, state);
                    assertThat(HexFormat.of().formatHex(circuit.romi.array(), 7, 10))
                            .isEqualTo(leds);
                });
        assertThat(circuit.breaches).isEmpty();
    }

    @Test
    void anotherFirmwareIsNeverWrittenTo() {
        RomiBase romi = romi();
        circuit.romi.put(2, (byte) 0);
        assertThat(romi.read(seconds)).isNull();
        romi.command(seconds, new DriveCommand.Wheels(1, 1));
        assertThat(romi.trouble()).contains("identity 0");
        assertThat(circuit.romi.getInt(24)).isZero();
        assertThat(circuit.romi.get(4)).isZero();
    }

    @Test
    void aFlippedBitMovesNothingAndAnUnpluggedRomiComesBack() {
        romi();
        boolean[] flips = {false};
        board = EmulatedBoard.on(line -> flips[0] && line.equals("r 20 1")
                ? HexFormat.of().toHexDigits((byte) (0x40 ^ HexFormat.fromHexDigits(circuit.exchange(line))))
                : circuit.exchange(line));
        RomiBase romi = new RomiBase(
                new I2cDevice(board, 1, 0x14),
                118,
                fleet.robots().get(0).hardware(),
                fleet.rules().chassis());
        romi.read(1);
        flips[0] = true;
        assertThat(romi.read(1.05)).isNull();
        flips[0] = false;
        circuit.plugged = false;
        assertThat(romi.read(1.1)).isNull();
        assertThat(romi.trouble()).isEqualTo("the Romi does not answer on I2C bus 1 at 0x14");
        circuit.plugged = true;
        assertThat(romi.read(1.15).pathMetres().norm()).isZero();
        assertThat(romi.trouble()).isNull();
    }

    @Test
    void theBno055IsSetUpAgainAfterABrownoutAndACompassWaitsForCalibration() {
        romi();
        Bno055Sensor compass = new Bno055Sensor(new I2cDevice(board, 3, 0x28), Rotation.ofDegrees(90), 1);
        Supplier<List<Rotation>> second = () -> IntStream.range(0, 20)
                .mapToObj(step -> compass.read(seconds += 0.05))
                .filter(Objects::nonNull)
                .toList();
        assertThat(second.get()).isEmpty();
        assertThat(compass.trouble()).contains("not calibrated");
        // The magnetometer is calibrated, but the chip has yet to find north.
        circuit.bno055.put(0x35, (byte) 0x3F);
        assertThat(second.get()).isEmpty();
        circuit.bno055.put(0x35, (byte) 0xFF).put(0x3D, (byte) 0);
        assertThat(second.get())
                .hasSizeBetween(5, 15)
                .last()
                .satisfies(heading -> assertThat(
                                heading.minus(Rotation.ofDegrees(90 - circuit.bno055.getShort(0x1A) / 16.0))
                                        .radians())
                        .isCloseTo(0, within(1e-9)));
        assertThat(circuit.bno055.get(0x3D)).isEqualTo((byte) 0x0C);
        circuit.bno055.put(0x35, (byte) 0x3E);
        assertThat(second.get()).as("the system level dips in normal use").hasSize(20);
        assertThat(circuit.breaches).isEmpty();
    }

    @Test
    void anL298IsBrakedAndNeverPulsed() {
        fleet = RandomFleet.parse("""
         task: formation
         model: romi
         hardware: {base: h_bridge, left_pins: [5, 6, 16, 17], right_pins: [20, 21, 22, 27]}
         robots: [{id: r1, start: [0, 0]}]
         """);
        World world = new World(fleet, 0);
        circuit = new Circuit(world, fleet.robots().get(0), () -> seconds);
        List<Double> duties = new CopyOnWriteArrayList<>();
        HardwareConfig hardware = fleet.robots().get(0).hardware();
        Board wired = EmulatedBoard.on(line -> {
            String answer = circuit.exchange(line);
            circuit.tick();
            duties.add(Math.abs(circuit.power.leftDuty()));
            return answer;
        });
        HBridgeBase base = new HBridgeBase(
                wired,
                (HardwareConfig.HBridge) hardware.base(),
                hardware,
                fleet.rules().chassis());
        base.command(seconds, DriveCommand.HALT);
        base.command(seconds, new DriveCommand.Wheels(0.4, 0.4));
        base.command(seconds, DriveCommand.HALT);
        assertThat(circuit.isCoasting(0)).isFalse();
        assertThat(circuit.isDriving()).isFalse();
        assertThat(Collections.max(duties)).isEqualTo(0.4);
        await().until(() -> circuit.isCoasting(0));
    }

    @Test
    void thePwmChipIsFoundByItsAddressAndTheServiceLeavesTheFanAlone(@TempDir Path sys) throws Exception {
        Map<String, String> chips = Map.of("pwmchip0", "1f0009c000.pwm", "pwmchip2", "1f00098000.pwm");
        for (var chip : chips.entrySet()) {
            Path channel = Files.createDirectories(sys.resolve("pwm/" + chip.getKey() + "/pwm1"));
            Files.createSymbolicLink(
                    channel.resolveSibling("device"), Files.createDirectory(sys.resolve(chip.getValue())));
            Files.writeString(channel.resolve("enable"), "1");
        }
        assertThat(Board.pwmChip(sys.resolve("pwm"))).isEqualTo(2);
        new Processes(sys).run(Needs.ROOT.resolve("firmware/src/main/deb/motors-off"), "pwm");
        assertThat(sys.resolve("pwm/pwmchip2/pwm1/enable")).hasContent("0");
        assertThat(sys.resolve("pwm/pwmchip0/pwm1/enable")).hasContent("1");
    }
}
