package covey.world;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How to run the second world.
 *
 * @param python the interpreter that has MuJoCo
 * @param video where to save a GIF of the run
 * @param patienceSeconds how long the child may take over one answer before it counts as hung
 */
public record Mujoco(String python, @Nullable Path video, double patienceSeconds) {
    private static final double USUAL_PATIENCE_SECONDS = 60;

    public static Mujoco fromEnvironment(@Nullable Path video) {
        String named = System.getenv("COVEY_PYTHON");
        return new Mujoco(named == null || named.isBlank() ? "python3" : named, video, USUAL_PATIENCE_SECONDS);
    }

    /** The child died, or hung. */
    public static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String message) {
            super(message);
        }
    }
}
