package covey.firmware;

import static java.util.Objects.requireNonNullElse;

import covey.board.Board;
import covey.device.Devices;
import covey.device.FrameSource;
import covey.device.RelayedSight;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.file.RobotsCopy;
import covey.input.BadInputException;
import covey.link.BrokerLocator;
import covey.link.LiveLoop;
import covey.message.Orders;
import covey.message.Release;
import covey.ros.RosDevices;
import covey.usercode.UserCode;
import covey.world.World;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.security.Security;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.DoubleSupplier;

/** One robot as a program of its own: {@code java -jar covey-firmware.jar robot.yaml}. */
public final class Firmware {

    private Firmware() {}

    /** Opens a real robot's devices. */
    public interface Fitter {
        Devices fit(HardwareConfig hardware, Rules rules, Map<Integer, String> tags);
    }

    /** The launcher adds a second argument: the folder of the update to run. */
    public static void main(String[] arguments) throws InterruptedException {
        // Not a method reference, which would load Pi4J and DDS for a robot that needs neither.
        run(
                (hardware, rules, tags) -> hardware.base() instanceof HardwareConfig.Ros2
                        ? RosDevices.open(hardware, rules, tags)
                        : Board.ofThisPi(hardware, rules, tags),
                arguments);
    }

    /** Never returns. */
    public static void run(Fitter fitter, String... arguments) throws InterruptedException {
        if (arguments.length < 1 || arguments.length > 2 || arguments[0].startsWith("-")) {
            System.err.println("Usage: java -jar covey-firmware.jar ROBOT_FILE");
            System.exit(2);
        }
        // A station's name must be looked up afresh when its address changes.
        Security.setProperty("networkaddress.cache.ttl", "1");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        try {
            System.exit(live(
                    RobotFile.read(Path.of(arguments[0]), arguments.length > 1 ? Path.of(arguments[1]) : null),
                    fitter));
        } catch (BadInputException e) {
            System.err.println(e.getMessage());
            System.exit(2);
        }
    }

    /** Returns 0 to make way for an update, 1 if the loop has failed, or {@link Orders#POWER_OFF_STATUS}. */
    static int live(RobotFile file, Fitter fitter) throws InterruptedException {
        Fleet fleet = file.fleet();
        String id = file.robot().id();
        BrokerLocator locator = file.locator();
        SecureRandom entropy = new SecureRandom();
        // Each process has a world of its own, and all must agree on what is drawn at random.
        World world = file.simulated() ? new World(file.world(), fleet.name().hashCode()) : null;
        Rules rules = fleet.rulesOf(file.robot());
        Devices devices = world == null
                ? fitter.fit(file.robot().hardware(), rules, fleet.tags())
                : simulated(world, file.robot());
        System.out.println("Covey " + Release.VERSION + ": " + id + " of " + fleet.name() + " runs on "
                + (file.simulated() ? "SIMULATED" : "real") + " devices, through "
                + requireNonNullElse(file.broker(), "the station that it finds") + ".");
        CardWriter card = new CardWriter();
        ControlLoop controlLoop =
                controlLoop(file, devices, new StopLatch(file.stateFolder().resolve("stop"), card), entropy);
        // A Python child leaves when this process does.
        controlLoop.run(fleet.configOf(file.robot()), new UserCode(true));

        ServiceHandler services = new ServiceHandler(
                file,
                controlLoop.robot().boot(),
                new UpdateSlots(
                        file.stateFolder().resolve("updates"), Release.locationOf(Firmware.class), file.fleetFile()),
                devices.sight() instanceof FrameSource camera ? camera::snapshot : null);
        Watchdog watchdog = new Watchdog(
                file.robot().hardware().base() instanceof HardwareConfig.HBridge
                        ? rules.chassis().timeoutSeconds()
                        : null);
        PowerSwitch power = new PowerSwitch(
                powersOff(file), controlLoop.robot().boot(), rules.safety().minVolts());
        DoubleSupplier clock = LiveLoop.monotonicClock();
        LiveLoop loop = new LiveLoop(
                new OnboardActor(
                        world == null ? controlLoop : new SimulatedRobot(controlLoop, world, true),
                        controlLoop,
                        devices,
                        watchdog,
                        services,
                        power),
                new LiveLoop.Client(
                        locator,
                        fleet.name(),
                        "robot/" + id,
                        controlLoop.presence().offline(),
                        message -> true),
                clock);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            loop.halt();
            loop.command(() -> controlLoop.halt(clock.getAsDouble()));
            card.finish();
            loop.close();
        }));
        loop.start();
        services.serve(loop::publish, () -> loop.isAlive() && power.offCause() == null);
        if (power.offCause() != null) {
            System.out.println("The board powers off, because " + power.offCause() + ".");
            return Orders.POWER_OFF_STATUS;
        }
        System.out.println(
                loop.isAlive()
                        ? "An update has arrived. The firmware ends, for its launcher to start that."
                        : "The control loop has failed.");
        return loop.isAlive() ? 0 : 1;
    }

    /** A robot that has no sensor of its own depends on the station for its sightings, as it would on the day. */
    private static Devices simulated(World world, RobotSpec robot) {
        Devices devices = world.devicesOf(robot.id());
        return robot.hardware().sight() instanceof HardwareConfig.Mocap
                ? devices.withSight(new RelayedSight())
                : devices;
    }

    /** The service unit says so. An update replaces only the jar, so a board can have a unit that does not. */
    private static boolean powersOff(RobotFile file) {
        return file.simulated() || System.getenv("COVEY_POWERS_OFF") != null;
    }

    private static ControlLoop controlLoop(RobotFile file, Devices devices, StopLatch latch, SecureRandom entropy) {
        RobotsCopy copy = RobotsCopy.of(file.fleet());
        var life = new RobotLog.Heading(
                RobotLog.VERSION,
                Release.VERSION,
                file.robot().id(),
                HexFormat.of().toHexDigits(entropy.nextInt()),
                entropy.nextLong(),
                latch.read(),
                latch.hasDriven(),
                copy.text(),
                latch.wasScanning());
        return new ControlLoop(
                life.robot(file.fleet()),
                devices,
                latch,
                file.logBytes() == 0 ? Recorder.NONE : new RobotLogWriter(file.logFolder(), file.logBytes(), life),
                new Installation(copy.digest(), copy.safetyDigest(), powersOff(file), file.credentials()));
    }
}
