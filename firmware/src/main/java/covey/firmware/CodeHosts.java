package covey.firmware;

import covey.control.GossipRule;
import covey.fleet.ControllerSpec;
import covey.fleet.RobotConfig;
import covey.fleet.Variant;
import covey.law.RuleHost;
import covey.link.Credentials;
import covey.link.Daemons;
import covey.robot.ControllerHost;
import covey.robot.ControllerInput;
import covey.robot.Robot;
import covey.usercode.UserCode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a robot's rule and controller: those of its fleet file, or for one run those that a sweep has sent. It keeps their answers for the log. */
final class CodeHosts {
    private static final String UNSIGNED = "the sweep's code is not signed with this fleet's key";

    private final Robot robot;
    private final RobotConfig config;
    private final UserCode own;
    private final @Nullable Path credentials;
    private final List<RuleHost.Outcome> ruled = new ArrayList<>();
    private ControllerHost.@Nullable Outcome controlled;
    private Variant.@Nullable Code sent;

    /** Null for code that may not run. */
    private @Nullable UserCode running;

    CodeHosts(Robot robot, RobotConfig config, UserCode own, @Nullable Path credentials) {
        this.robot = robot;
        this.config = config;
        this.own = own;
        this.credentials = credentials;
        run(own, config.rule(), config.controller());
    }

    /** To be called with the variant of the newest orders, before the robot gets them. */
    void follow(@Nullable Variant variant) {
        Variant.Code code = variant == null ? null : variant.code();
        if (Objects.equals(code, sent)) {
            return;
        }
        if (sent != null && running != null) {
            // The control loop must not wait for a child process to end.
            Daemons.start("covey-code-end", running::close);
        }
        sent = code;
        if (code == null) {
            run(own, config.rule(), config.controller());
        } else if (credentials != null && Credentials.isSigned(credentials, code.signedBytes(), code.signature())) {
            run(new UserCode(true), code.rule(), code.controller());
        } else {
            running = null;
            robot.useRule(question -> RuleHost.Outcome.failed(UNSIGNED));
            robot.use(input -> new ControllerHost.Outcome(null, null, UNSIGNED));
        }
    }

    private void run(UserCode code, @Nullable ControllerSpec rule, @Nullable ControllerSpec controller) {
        running = code;
        if (controller != null) {
            runController(code.controller(controller, robot.id()));
        }
        if (rule != null) {
            runRule(code.rule(rule, robot.id()));
        }
    }

    private void runController(ControllerHost thread) {
        robot.use(new ControllerHost() {
            @Override
            public ControllerHost.Outcome run(ControllerInput input) {
                ControllerHost.Outcome outcome = thread.run(input);
                controlled = outcome;
                return outcome;
            }

            @Override
            public void restart() {
                thread.restart();
            }
        });
    }

    private void runRule(RuleHost thread) {
        robot.useRule(new RuleHost() {
            @Override
            public RuleHost.Outcome run(Function<GossipRule, RuleHost.Outcome> question) {
                RuleHost.Outcome outcome = thread.run(question);
                ruled.add(outcome);
                return outcome;
            }

            @Override
            public void restart() {
                thread.restart();
            }
        });
    }

    /** Why the code cannot run, or cannot yet. Null if it can. */
    @Nullable
    String fault() {
        return running == null ? UNSIGNED : running.fault();
    }

    /** The controller's answer since the last call. */
    ControllerHost.@Nullable Outcome takeControlled() {
        ControllerHost.Outcome taken = controlled;
        controlled = null;
        return taken;
    }

    /** The rule's answers since the last call, or null if there were none. */
    @Nullable
    List<RuleHost.Outcome> takeRuled() {
        List<RuleHost.Outcome> taken = ruled.isEmpty() ? null : List.copyOf(ruled);
        ruled.clear();
        return taken;
    }
}
