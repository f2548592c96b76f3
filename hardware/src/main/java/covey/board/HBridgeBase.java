package covey.board;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.pwm.Pwm;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.Chassis;
import covey.fleet.Kit;
import covey.link.Daemons;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Two motors on a TB6612 or L298, with quadrature encoders. It has no time-out of its own: a thread here stops it when
 * commands cease, and the service does when the process dies or freezes.
 */
final class HBridgeBase implements Board.Base {
    private static final long SILENCE_NANOS = 300_000_000;

    private final Motor left;
    private final Motor right;
    private final Quadrature leftEncoder;
    private final Quadrature rightEncoder;
    private final @Nullable DigitalOutput standby;
    private final Kit kit;
    private final Chassis chassis;
    private long commandedNanos = System.nanoTime();

    HBridgeBase(Board board, Kit.HBridge pins, Kit kit, Chassis chassis) {
        this.kit = kit;
        this.chassis = chassis;
        left = new Motor(
                board.output(pins.left().in1()), board.output(pins.left().in2()), board.pwm(0));
        right = new Motor(
                board.output(pins.right().in1()), board.output(pins.right().in2()), board.pwm(1));
        leftEncoder = encoder(board, pins.left());
        rightEncoder = encoder(board, pins.right());
        standby = pins.standbyPin() == null ? null : board.output(pins.standbyPin());
        Daemons.start("covey-dead-man", this::watch);
    }

    private static Quadrature encoder(Board board, Kit.WheelPins pins) {
        DigitalInput a = board.input(pins.encoderA(), 0);
        DigitalInput b = board.input(pins.encoderB(), 0);
        Quadrature decoder = new Quadrature(a.isHigh(), b.isHigh());
        a.addListener(event -> decoder.edge(0, event.state().isHigh()));
        b.addListener(event -> decoder.edge(1, event.state().isHigh()));
        return decoder;
    }

    @Override
    public synchronized void command(double nowSeconds, DriveCommand command) {
        commandedNanos = System.nanoTime();
        drive(DriveCommand.wheelsOf(command));
    }

    private void drive(DriveCommand.Wheels wheels) {
        left.drive(kit.sign(Kit.Part.LEFT_MOTOR) * wheels.leftDuty());
        right.drive(kit.sign(Kit.Part.RIGHT_MOTOR) * wheels.rightDuty());
        if (standby != null && standby.isLow()) {
            standby.high();
        }
    }

    private void watch() {
        while (true) {
            LockSupport.parkNanos(SILENCE_NANOS / 6);
            synchronized (this) {
                try {
                    if (System.nanoTime() - commandedNanos > SILENCE_NANOS) {
                        drive(DriveCommand.wheelsOf(DriveCommand.HALT));
                    }
                } catch (RuntimeException e) {
                    LoggerFactory.getLogger(HBridgeBase.class).error("the motors cannot be stopped; trying again", e);
                }
            }
        }
    }

    @Override
    public Motion read(double nowSeconds) {
        return Motion.ofWheels(
                kit.sign(Kit.Part.LEFT_ENCODER) * leftEncoder.take() * chassis.metresPerCount(),
                kit.sign(Kit.Part.RIGHT_ENCODER) * rightEncoder.take() * chassis.metresPerCount(),
                chassis.trackMetres());
    }

    private static final class Motor {
        private final DigitalOutput in1;
        private final DigitalOutput in2;
        private final Pwm pwm;
        private long halfPercents = Long.MIN_VALUE;

        Motor(DigitalOutput in1, DigitalOutput in2, Pwm pwm) {
            this.in1 = in1;
            this.in2 = in2;
            this.pwm = pwm;
        }

        /** Pi4J drops the output for a moment at each {@code on}, and fails at a first {@code off}: so only changes, and no off. */
        void drive(double duty) {
            long wanted = Math.round(200 * Math.max(-1, Math.min(1, duty)));
            if (wanted != halfPercents) {
                // Both high brakes; both low would let the robot coast.
                in1.setState(wanted >= 0);
                in2.setState(wanted <= 0);
                pwm.on(Math.abs(wanted) / 2f);
                halfPercents = wanted;
            }
        }
    }
}
