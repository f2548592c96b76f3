package covey.firmware;

import covey.input.BadInputException;
import covey.link.LiveLoop;
import covey.message.Release;
import covey.world.World;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.function.DoubleSupplier;

/** One robot as a program of its own: {@code java -jar covey-firmware.jar robot.yaml}. */
public final class Firmware {
    private Firmware() {}

    public static void main(String[] arguments) throws InterruptedException {
        if (arguments.length != 1 || arguments[0].startsWith("-")) {
            System.err.println("Usage: java -jar covey-firmware.jar ROBOT_FILE");
            System.exit(2);
        }
        try {
            run(RobotFile.read(Path.of(arguments[0])));
            System.exit(1);
        } catch (BadInputException e) {
            System.err.println(e.getMessage());
            System.exit(2);
        }
    }

    /** Returns only if the loop fails. */
    private static void run(RobotFile file) throws InterruptedException {
        String id = file.robot().id();
        SecureRandom entropy = new SecureRandom();
        World world = new World(file.fleet(), entropy.nextLong());
        Rig rig = new Rig(
                file.fleet().briefing(file.robot()),
                HexFormat.of().toHexDigits(entropy.nextInt()),
                entropy.nextLong(),
                world.devicesOf(id),
                new StopLatch(file.stateFolder().resolve("stop")));
        System.out.println("Covey " + Release.VERSION + ": " + id + " of "
                + file.fleet().name() + " runs on SIMULATED devices, through " + file.broker() + ".");

        DoubleSupplier clock = LiveLoop.monotonicClock();
        var seat = new LiveLoop.Seat(
                file.broker(),
                file.fleet().name(),
                "robot/" + id,
                rig.presence().offline(),
                message -> true);
        LiveLoop loop = new LiveLoop(new SimulatedRobot(rig, world, true), seat, clock);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            loop.halt();
            loop.command(() -> rig.halt(clock.getAsDouble()));
            loop.close();
        }));
        loop.start();
        loop.awaitEnd();
    }
}
