package covey.robot;

import covey.fleet.RobotConfig;
import covey.fleet.Tuning;
import covey.law.RuleHost;
import covey.law.UserRule;
import org.jspecify.annotations.Nullable;

/** The rule and the controller that a robot runs: those of its fleet file, or those of a sweep's variant. */
final class UserLaws {
    final RobotConfig config;
    final @Nullable UserRule rule;
    final @Nullable Neighbourhood neighbourhood;
    final ControllerCalls controller;

    UserLaws(Assembly parts, RobotConfig config, long seed) {
        this.config = config;
        rule = config.rule() == null
                ? null
                : new UserRule(config.id(), config.rule(), config.ownParameters(), parts.records, seed + 1);
        neighbourhood = config.controller() == null ? null : new Neighbourhood(config, parts.boot.name());
        controller = new ControllerCalls(parts, config, neighbourhood, seed + 2);
    }

    void runBy(RuleHost ruleHost, ControllerHost controllerHost) {
        if (rule != null) {
            rule.use(ruleHost);
        }
        if (config.controller() != null) {
            controller.use(controllerHost);
        }
    }

    void setTime(double nowSeconds) {
        if (rule != null) {
            rule.setTime(nowSeconds);
        }
    }

    void restart() {
        controller.restart();
        if (rule != null) {
            rule.restart();
        }
    }

    void retune(Tuning tuning) {
        controller.retune(tuning);
        if (rule != null) {
            rule.setParameters(tuning.rule());
        }
    }

    @Nullable
    String ruleFailure() {
        return rule == null ? null : rule.failure();
    }
}
