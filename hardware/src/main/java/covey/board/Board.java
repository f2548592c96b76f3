package covey.board;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.context.ContextBuilder;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.PullResistance;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmType;
import com.pi4j.library.gpiod.internal.GpioDContext;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import com.pi4j.plugin.linuxfs.provider.pwm.LinuxFsPwmProvider;
import covey.device.Devices;
import covey.device.Drive;
import covey.device.HeadingSensor;
import covey.device.Odometer;
import covey.device.PositionFix;
import covey.device.SelfDiagnosing;
import covey.device.SightingSensor;
import covey.fleet.Chassis;
import covey.fleet.HardwareConfig;
import covey.fleet.Rules;
import covey.input.BadInputException;
import covey.input.TextFile;
import covey.serial.GnssReceiver;
import covey.serial.RvcGyro;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A board's buses and pins, and the devices that a kit puts on them. */
public final class Board {
    private static final int PWM_HZ = 20_000;

    private final Context pi4j;
    private final Object listenerLock;

    /** Pi4J left to itself takes mocks where it finds no Pi, so the context's providers must have been chosen by hand. */
    public Board(Context pi4j) {
        this(pi4j, new Object());
    }

    private Board(Context pi4j, Object listenerLock) {
        this.pi4j = pi4j;
        this.listenerLock = listenerLock;
    }

    /** The devices of the Pi that this runs on. If its pins cannot be had, the robot comes up with none, so that it can say why and be updated. */
    public static Devices ofThisPi(HardwareConfig hardware, Rules rules, Map<Integer, String> tags) {
        Path model = Path.of("/proc/device-tree/model");
        if (!Files.exists(model) || !TextFile.read(model).startsWith("Raspberry Pi")) {
            throw new BadInputException(
                    "This is not a Raspberry Pi, so there are no devices to drive. To try the firmware here, write 'devices: simulated' in the robot file.");
        }
        try {
            return withProviders(hardware).devices(hardware, rules, tags);
        } catch (RuntimeException | LinkageError e) {
            LoggerFactory.getLogger(Board.class).error("the board cannot be set up", e);
            return Devices.absent("the board cannot be set up: " + e.getMessage());
        }
    }

    private static Board withProviders(HardwareConfig hardware) {
        ContextBuilder builder = Pi4J.newContextBuilder()
                .noAutoDetect()
                .add(
                        LinuxFsI2CProvider.newInstance(),
                        GpioDDigitalInputProvider.newInstance(),
                        GpioDDigitalOutputProvider.newInstance());
        if (hardware.base() instanceof HardwareConfig.HBridge) {
            builder.add(LinuxFsPwmProvider.newInstance(awaitPwm(Path.of("/sys/class/pwm"))));
        }
        return new Board(builder.build(), GpioDContext.getInstance());
    }

    /** At boot the chip can appear late, and udev hands its channels over later than Pi4J waits for. */
    private static int awaitPwm(Path chips) {
        for (int tries = 1; ; tries++) {
            try {
                int number = pwmChip(chips);
                Path chip = chips.resolve("pwmchip" + number);
                for (String channel : List.of("0", "1")) {
                    if (!Files.exists(chip.resolve("pwm" + channel))) {
                        Files.writeString(chip.resolve("export"), channel);
                    }
                    Files.writeString(
                            chip.resolve("pwm" + channel + "/period"), String.valueOf(1_000_000_000 / PWM_HZ));
                }
                return number;
            } catch (IOException | BadInputException e) {
                if (tries == 50) {
                    throw new IllegalStateException("PWM is not available: " + e.getMessage(), e);
                }
                LockSupport.parkNanos(200_000_000);
            }
        }
    }

    /** The chip behind GPIO 12 and 13, known by its address: its number depends on the model and the kernel, and a Pi 5's fan has one too. */
    static int pwmChip(Path chips) throws IOException {
        for (Path chip : SafeFiles.list(chips)) {
            if (chip.resolve("device").toRealPath().getFileName().toString().matches(".*(20c000|98000)\\.pwm")) {
                return Integer.parseInt(chip.getFileName().toString().replace("pwmchip", ""));
            }
        }
        throw new BadInputException(
                "No PWM chip drives GPIO 12 and 13. Flash the card again, so that config.txt gets the pwm-2chan overlay.");
    }

    /** A device that is absent is reported and looked for again, so that the robot still comes up and can say so. */
    public Devices devices(HardwareConfig hardware, Rules rules, Map<Integer, String> tags) {
        Chassis chassis = rules.chassis();
        RomiBase romi = hardware.base() instanceof HardwareConfig.Romi spec
                ? new RomiBase(new I2cDevice(this, spec.bus(), RomiBase.ADDRESS), spec.identity(), hardware, chassis)
                : null;
        Base base = romi != null
                ? romi
                : new HBridgeBase(this, (HardwareConfig.HBridge) hardware.base(), hardware, chassis);
        int yawSign = hardware.sign(HardwareConfig.Part.YAW);
        HeadingSensor heading = hardware.heading() instanceof HardwareConfig.Bno085 spec
                ? new RvcGyro(spec.serial(), yawSign)
                : hardware.heading() instanceof HardwareConfig.Bno055 spec
                        ? new Bno055Sensor(new I2cDevice(this, spec.bus(), spec.address()), spec.north(), yawSign)
                        : null;
        SightingSensor sight = SightingSensors.of(hardware, rules, tags);
        PositionFix fix = hardware.gnss() == null ? null : new GnssReceiver(hardware.gnss());
        return new Devices(
                "real",
                base,
                base,
                heading,
                sight,
                fix,
                romi,
                romi == null ? new GpioPanel(this, hardware) : romi.panel(new GpioPanel(this, hardware)),
                Stream.<@Nullable Object>of(base, heading, sight, fix)
                        .filter(SelfDiagnosing.class::isInstance)
                        .map(SelfDiagnosing.class::cast)
                        .toList());
    }

    /** Wheels and their encoders. */
    interface Base extends Drive, Odometer {}

    I2C i2c(int bus, int address) {
        return pi4j.create(I2C.newConfigBuilder(pi4j)
                .id("i2c-" + bus + "-" + address)
                .bus(bus)
                .device(address)
                .build());
    }

    DigitalOutput output(int pin) {
        return pi4j.create(DigitalOutput.newConfigBuilder(pi4j)
                .id("out-" + pin)
                .address(pin)
                .initial(DigitalState.LOW)
                .build());
    }

    /** Pulled up. Pi4J's usual 10 ms of debouncing would lose an encoder's edges. */
    DigitalInput input(int pin, long debounceMicros) {
        // Pi4J 2.8.0's listener thread quits if it starts before its creator is done. It takes this lock first.
        synchronized (listenerLock) {
            return pi4j.create(DigitalInput.newConfigBuilder(pi4j)
                    .id("in-" + pin)
                    .address(pin)
                    .pull(PullResistance.PULL_UP)
                    .debounce(debounceMicros)
                    .build());
        }
    }

    Pwm pwm(int channel) {
        return pi4j.create(Pwm.newConfigBuilder(pi4j)
                .id("pwm-" + channel)
                .address(channel)
                .pwmType(PwmType.HARDWARE)
                .frequency(PWM_HZ)
                .build());
    }
}
