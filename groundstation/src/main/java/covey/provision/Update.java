package covey.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.compiler.ControllerCompiler;
import covey.fleet.file.RobotsCopy;
import covey.input.BadInputException;
import covey.message.Json;
import covey.message.Manifest;
import covey.message.ServiceAnswer;
import covey.message.ServiceCall;
import covey.station.RefusedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** A firmware and a fleet file, signed, and their way onto one robot. */
public final class Update {
    /** The launcher gives an update 90 s; then the old one must come back. */
    private static final Duration VERDICT_TIME = Duration.ofSeconds(150);

    public enum Ending {
        UPDATED,
        UP_TO_DATE,
        ROLLED_BACK,
        FAILED
    }

    public record Result(String id, Ending result, @Nullable String reason) {}

    private final Map<String, byte[]> files;
    private final Manifest manifest;
    private final byte[] signed;
    private final byte[] signature;

    public Update(FleetFolder folder, Path jar) {
        byte[] firmware;
        try (JarFile archive = new JarFile(jar.toFile())) {
            if (archive.getEntry("covey/firmware/Firmware.class") == null) {
                throw new IOException("no firmware in it");
            }
            firmware = Files.readAllBytes(jar);
        } catch (IOException e) {
            throw new BadInputException(jar + " is not a whole firmware jar. Name a covey-firmware.jar.");
        }
        byte[] fleetFile = RobotsCopy.of(ControllerCompiler.compiled(folder.fleet()))
                .text()
                .getBytes(UTF_8);
        files = Map.of(Manifest.FIRMWARE, firmware, Manifest.FLEET_FILE, fleetFile);
        manifest = new Manifest(Manifest.Item.of(firmware), Manifest.Item.of(fleetFile));
        signed = Json.write(manifest).getBytes(UTF_8);
        signature = folder.authority().sign(signed);
    }

    public Result apply(ServiceClient line, String robot, Consumer<String> progress) {
        try {
            if (settled(line, robot, line.ask(robot), "").slot().equals(manifest.slot())) {
                return new Result(robot, Ending.UP_TO_DATE, null);
            }
            String boot = send(line, robot, progress);
            ServiceAnswer answer;
            try {
                answer = line.call(robot, ServiceCall.Action.SWITCH, null, 0, null, null);
            } catch (ServiceClient.SilenceException alreadyRestarting) {
                answer = null;
            }
            // If its answer was lost, the repeated call reaches the next life, which knows of no offer.
            if (answer != null && answer.boot().equals(boot)) {
                ServiceClient.granted(answer);
            }
            progress.accept("restarting");
            return settled(line, robot, null, boot).slot().equals(manifest.slot())
                    ? new Result(robot, Ending.UPDATED, null)
                    : new Result(
                            robot,
                            Ending.ROLLED_BACK,
                            "the update did not start properly, so it has rolled back to its earlier firmware");
        } catch (RefusedException e) {
            return new Result(robot, Ending.FAILED, e.getMessage());
        }
    }

    /** Returns the life that has it all. */
    private String send(ServiceClient line, String robot, Consumer<String> progress) {
        ServiceAnswer answer =
                ServiceClient.granted(line.call(robot, ServiceCall.Action.OFFER, null, 0, signed, signature));
        long shownTenths = -1;
        while (answer.wanted() != null) {
            byte[] file = files.get(answer.wanted());
            if (file == null || answer.offset() < 0 || answer.offset() >= file.length) {
                throw new RefusedException("it asks for a file that is not part of the update");
            }
            int from = (int) answer.offset();
            long tenths = 10L * from / file.length;
            if (answer.wanted().equals(Manifest.FIRMWARE) && tenths != shownTenths) {
                shownTenths = tenths;
                progress.accept(10 * tenths + "% sent");
            }
            answer = ServiceClient.granted(line.call(
                    robot,
                    ServiceCall.Action.PIECE,
                    answer.wanted(),
                    from,
                    Arrays.copyOfRange(file, from, Math.min(file.length, from + ServiceCall.PIECE_BYTES)),
                    null));
        }
        return answer.boot();
    }

    /** Waits for a life other than the given one that is not on trial. */
    private static ServiceAnswer settled(
            ServiceClient line, String robot, @Nullable ServiceAnswer first, String formerBoot) {
        long beganNanos = System.nanoTime();
        ServiceAnswer answer = first;
        while (answer == null || answer.onTrial() || answer.boot().equals(formerBoot)) {
            if (System.nanoTime() - beganNanos > VERDICT_TIME.toNanos()) {
                throw new RefusedException("it has not come back");
            }
            LockSupport.parkNanos(300_000_000);
            try {
                answer = line.ask(robot);
            } catch (ServiceClient.SilenceException stillAway) {
                answer = null;
            }
        }
        return answer;
    }
}
