package covey.cli;

import static covey.input.BadInputException.require;
import static covey.input.Numbers.brief;
import static java.util.Objects.requireNonNull;

import covey.camera.Calibration;
import covey.fleet.HardwareConfig;
import covey.input.BadInputException;
import covey.picture.Pictures;
import covey.provision.FleetFolder;
import covey.provision.ServiceClient;
import covey.station.RefusedException;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "calibrate",
        description = "Measure a robot's camera from views of the chessboard that 'covey tags' prints.")
final class CalibrateCommand implements Callable<Integer> {
    private static final int WANTED_VIEWS = 20;
    private static final double MOST_ERROR_PIXELS = 1;

    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Option(
            names = "--robot",
            paramLabel = "ID",
            description = "Take the views through this robot's camera, while you move the chessboard.")
    private @Nullable String id;

    @Option(
            names = "--images",
            paramLabel = "DIR",
            description = "Or take them from the PNG, JPEG and PGM files in this folder.")
    private @Nullable Path images;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require((id == null) != (images == null), "Give either --robot ID or --images DIR.");
        Calibration calibration = new Calibration();
        if (id != null) {
            captureViews(id, calibration);
        } else {
            load(requireNonNull(images), calibration);
        }
        Calibration.Result result = calibration.solve();
        HardwareConfig.Lens lens = result.lens();
        if (!(result.errorPixels() <= MOST_ERROR_PIXELS)) {
            throw new RefusedException("No lens fits these views: the best is " + brief(result.errorPixels())
                    + " pixels out. Keep the chessboard flat and still, and try again.");
        }
        terminal.result(
                Map.of(
                        "camera_size",
                        List.of(lens.width(), lens.height()),
                        "lens",
                        List.of(lens.fx(), lens.fy(), lens.cx(), lens.cy(), lens.k1(), lens.k2()),
                        "error_px",
                        result.errorPixels(),
                        "views",
                        result.views()),
                () -> """
                        %d views fit to %.2f pixels. Add this to the robot's entry in the fleet file, then run 'covey update':
                          hardware: {camera_size: [%d, %d], lens: [%.2f, %.2f, %.2f, %.2f, %.5f, %.5f]}""".formatted(
                                result.views(),
                                result.errorPixels(),
                                lens.width(),
                                lens.height(),
                                lens.fx(),
                                lens.fy(),
                                lens.cx(),
                                lens.cy(),
                                lens.k1(),
                                lens.k2()));
        return 0;
    }

    private void captureViews(String robot, Calibration calibration) {
        FleetFolder folder = FleetFolder.open(service.folder);
        folder.robot(robot);
        BooleanSupplier interrupted = Interruption.watch();
        try (ServiceClient line = service.open(folder)) {
            line.fetch(robot, "frame");
            terminal.say("Hold the chessboard before " + robot
                    + ", tilted, and move it into every corner of the view, pausing each time. Ctrl-C ends early.");
            while (!interrupted.getAsBoolean()) {
                if (calibration.add(Pictures.decode(robot + "'s frame", line.fetch(robot, "frame")))) {
                    terminal.say("view " + calibration.views() + " of " + WANTED_VIEWS);
                    if (calibration.views() >= WANTED_VIEWS && isEnough(calibration)) {
                        return;
                    }
                }
                LockSupport.parkNanos(500_000_000);
            }
        }
    }

    private boolean isEnough(Calibration calibration) {
        try {
            calibration.solve();
            return true;
        } catch (BadInputException e) {
            terminal.say(String.valueOf(e.getMessage()));
            return false;
        }
    }

    private void load(Path folder, Calibration calibration) {
        require(Files.isDirectory(folder), folder + " is not a folder. Name the one that holds the pictures.");
        try {
            for (Path file : SafeFiles.list(folder)) {
                if (file.toString().matches("(?i).*\\.(png|jpe?g|pgm)") && !calibration.add(Pictures.read(file))) {
                    terminal.err().println(file + " shows no whole chessboard in a new place, and is left out.");
                }
            }
        } catch (IOException e) {
            throw new BadInputException(folder + " cannot be read. Check its permissions.");
        }
    }
}
