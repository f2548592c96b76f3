package covey.usercode;

import covey.control.Controller;
import covey.fleet.ControllerSpec;
import covey.geometry.Vector;
import covey.robot.ControllerHost;
import covey.robot.ControllerInput;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a user's controller on another thread, so that whatever it does, the control loop goes on. */
final class ControllerThread implements ControllerHost {
    /** While a controller is late, the robot goes by its last answer for this long, and then stands. */
    private static final long FRESH_NANOS = 150_000_000;

    private static final UserThread.Kind<Controller, Outcome> KIND = new UserThread.Kind<>(
            Controller.class,
            "controller",
            new Outcome(null, null, null),
            FRESH_NANOS,
            ControllerThread::failure,
            Outcome::failure);

    private final UserThread<Controller, Outcome> thread;

    ControllerThread(ControllerSpec spec, Supplier<UserInstance> instances, boolean realTime) {
        thread = new UserThread<>(KIND, spec, instances, realTime);
    }

    @Override
    public void restart() {
        thread.restart();
    }

    @Override
    public Outcome run(ControllerInput input) {
        return thread.run(controller -> checked(controller.velocity(input), input));
    }

    private static Outcome checked(@Nullable Vector velocity, ControllerInput input) {
        int dimension = input.position().dimension();
        if (velocity != null && velocity.dimension() != dimension) {
            return failure("its controller returned " + velocity.dimension() + " numbers, not " + dimension + ",");
        }
        if (velocity == null || !velocity.isFinite()) {
            return failure("its controller returned " + velocity);
        }
        // Only the direction of a huge velocity matters, and its length could overflow.
        double largest = Arrays.stream(velocity.toArray()).map(Math::abs).max().orElseThrow();
        return new Outcome(velocity.times(1 / Math.max(1, largest / 100)), input.shared(), null, input.records());
    }

    private static Outcome failure(String cause) {
        return new Outcome(null, null, cause);
    }
}
