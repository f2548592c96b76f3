package covey.board;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.pwm.Pwm;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.device.SelfDiagnosing;
import covey.fleet.Chassis;
import covey.fleet.HardwareConfig;
import covey.link.Daemons;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Two motors on a TB6612 or L298, with quadrature encoders. It has no time-out of its own: a thread here stops it when
 * commands cease, and the service does when the process dies or freezes.
 */
final class HBridgeBase implements Board.Base, SelfDiagnosing {
    private static final long SILENCE_NANOS = 300_000_000;
    private static final double WARNING_SECONDS = 10;

    /** Then the enable is lowered again, since a process that is killed leaves it as it was and lets go of the other pins. */
    private static final long BRAKING_NANOS = 500_000_000;

    private final Motor left;
    private final Motor right;
    private final Quadrature leftEncoder;
    private final Quadrature rightEncoder;
    private final @Nullable DigitalOutput standby;
    private final HardwareConfig hardware;
    private final Chassis chassis;
    private double lostSeconds = Double.NEGATIVE_INFINITY;
    private boolean lostLately;
    private long commandedNanos = System.nanoTime();

    HBridgeBase(Board board, HardwareConfig.HBridge pins, HardwareConfig hardware, Chassis chassis) {
        this.hardware = hardware;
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

    private static Quadrature encoder(Board board, HardwareConfig.WheelPins pins) {
        DigitalInput a = board.input(pins.encoderA(), 0);
        DigitalInput b = board.input(pins.encoderB(), 0);
        Quadrature decoder = new Quadrature(a.isHigh(), b.isHigh());
        a.addListener(event -> decoder.edge(0, event.state().isHigh(), System.nanoTime()));
        b.addListener(event -> decoder.edge(1, event.state().isHigh(), System.nanoTime()));
        return decoder;
    }

    @Override
    public synchronized void command(double nowSeconds, DriveCommand command) {
        commandedNanos = System.nanoTime();
        drive(DriveCommand.wheelsOf(command));
    }

    private void drive(DriveCommand.Wheels wheels) {
        left.drive(hardware.sign(HardwareConfig.Part.LEFT_MOTOR) * wheels.leftDuty());
        right.drive(hardware.sign(HardwareConfig.Part.RIGHT_MOTOR) * wheels.rightDuty());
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
        Quadrature.Reading leftCounts = leftEncoder.take();
        Quadrature.Reading rightCounts = rightEncoder.take();
        Motion motion = Motion.ofWheels(
                hardware.sign(HardwareConfig.Part.LEFT_ENCODER) * leftCounts.counts() * chassis.metresPerCount(),
                hardware.sign(HardwareConfig.Part.RIGHT_ENCODER) * rightCounts.counts() * chassis.metresPerCount(),
                chassis.trackMetres());
        int lost = Math.max(leftCounts.lostCounts(), rightCounts.lostCounts());
        lostSeconds = lost > 0 ? nowSeconds : lostSeconds;
        lostLately = nowSeconds - lostSeconds < WARNING_SECONDS;
        // The wheel may have changed its speed meanwhile, so what was filled in may be out by half.
        return lost == 0
                ? motion
                : new Motion(motion.pathMetres(), motion.turnRadians(), lost * chassis.metresPerCount() / 2);
    }

    @Override
    public @Nullable String trouble() {
        return null;
    }

    @Override
    public @Nullable String warning() {
        return lostLately ? "the encoders lost counts while the board was busy" : null;
    }

    private static final class Motor {
        private final DigitalOutput in1;
        private final DigitalOutput in2;
        private final Pwm pwm;
        private int direction = Integer.MIN_VALUE;
        private long changedNanos;
        private long halfPercents = Long.MIN_VALUE;

        Motor(DigitalOutput in1, DigitalOutput in2, Pwm pwm) {
            this.in1 = in1;
            this.in2 = in2;
            this.pwm = pwm;
        }

        /** Pi4J drops the output for a moment at each {@code on}, and fails at a first {@code off}, which {@code on(0)} calls: so only changes, and no off. */
        void drive(double duty) {
            long wanted = Math.round(200 * Math.max(-1, Math.min(1, duty)));
            if (Long.signum(wanted) != direction) {
                // The enable is low whenever the inputs change, or passing through the brake would give a pulse at full
                // power.
                enable(0);
                in1.setState(wanted >= 0);
                in2.setState(wanted <= 0);
                direction = Long.signum(wanted);
                changedNanos = System.nanoTime();
            }
            // Both inputs high is a brake, but on an L298 only while the enable is high too.
            enable(wanted != 0 ? Math.abs(wanted) : System.nanoTime() - changedNanos < BRAKING_NANOS ? 200 : 0);
        }

        private void enable(long wanted) {
            if (wanted != halfPercents) {
                pwm.setDutyCycle(wanted / 2f);
                pwm.on();
                halfPercents = wanted;
            }
        }
    }
}
