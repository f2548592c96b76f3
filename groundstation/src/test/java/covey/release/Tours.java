package covey.release;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import covey.message.Json;
import covey.testing.Needs;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Takes each build's tour once for all the test processes of one Maven run, since tours are most of the guards' time. */
final class Tours {
    private static final Path FOLDER = Needs.ROOT
            .resolve("groundstation/target/tours")
            .resolve(System.getProperty(
                            "covey.run", String.valueOf(ProcessHandle.current().pid()))
                    .replace(':', '-'))
            .normalize();

    private static final Map<Build, FutureTask<Tour>> TAKEN = new HashMap<>();

    private Tours() {}

    /** One that fails is not taken again by this process. */
    static Tour of(Build build) throws InterruptedException, ExecutionException {
        // Outside the task, which would turn a skip into an error.
        build.firmwareJar();
        Needs.program("mosquitto_sub");
        FutureTask<Tour> tour = TAKEN.computeIfAbsent(build, unused -> new FutureTask<>(() -> takeOrShare(build)));
        tour.run();
        return tour.get();
    }

    private static Tour takeOrShare(Build build) throws Exception {
        Tour tour = new Tour(build, Files.createDirectories(FOLDER).resolve(build.version()));
        Path notes = FOLDER.resolve(build + ".json");
        try (FileChannel turn = FileChannel.open(FOLDER.resolve(build + ".lock"), CREATE, WRITE)) {
            turn.lock();
            if (Files.exists(notes)) {
                Json.MAPPER.readerForUpdating(tour.surface).readValue(notes.toFile());
            } else {
                tour.take();
                Json.MAPPER.writerWithDefaultPrettyPrinter().writeValue(notes.toFile(), tour.surface);
            }
        }
        return tour;
    }
}
