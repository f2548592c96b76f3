package covey.robot;

import covey.control.Controller;
import covey.fleet.ControllerSpec;
import covey.fleet.RobotConfig;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Asks the robot's controller what it wants, and keeps what it shares and why it failed. */
final class ControllerCalls {
    private final RobotConfig config;
    private final @Nullable Neighbourhood neighbourhood;
    private ControllerHost host;
    private double firstSeconds = Double.NaN;
    private @Nullable String failure;

    ControllerCalls(RobotConfig config, @Nullable Neighbourhood neighbourhood) {
        this.config = config;
        this.neighbourhood = neighbourhood;
        Controller sigma = new SigmaController(config.rules().gains().sigma());
        host = config.controller() == null
                ? input -> new ControllerHost.Outcome(sigma.velocity(input), null, null)
                : input -> new ControllerHost.Outcome(null, null, "nothing here runs its controller");
    }

    void use(ControllerHost other) {
        host = other;
    }

    void restart() {
        host.restart();
        firstSeconds = Double.NaN;
        if (neighbourhood != null) {
            neighbourhood.restart();
        }
    }

    /** Zero if the controller is late or has failed. */
    Vector velocity(Vector position, @Nullable Vector goal, double nowSeconds) {
        firstSeconds = Double.isNaN(firstSeconds) ? nowSeconds : firstSeconds;
        ControllerSpec spec = config.controller();
        ControllerHost.Outcome outcome = host.run(new ControllerInput(
                config.id(),
                nowSeconds - firstSeconds,
                position,
                goal,
                neighbourhood == null ? List.of() : neighbourhood.around(position, nowSeconds),
                spec == null ? Map.of() : spec.parameters()));
        failure = outcome.failure();
        if (outcome.shared() != null && neighbourhood != null) {
            neighbourhood.share(outcome.shared());
        }
        return outcome.velocity() == null ? Vector.zero(2) : outcome.velocity();
    }

    /** Once for each failure. */
    @Nullable
    String takeFailure() {
        String cause = failure;
        failure = null;
        return cause;
    }
}
