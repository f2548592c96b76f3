package covey.usercode;

import static java.util.Objects.requireNonNull;

import covey.fleet.ControllerSpec;
import covey.input.BadInputException;
import covey.law.RuleHost;
import covey.robot.ControllerHost;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the users' code of one board, or of one whole simulation. Python is started only if some of that code needs it. */
public final class UserCode implements AutoCloseable {
    private final boolean realTime;
    private final PythonProcess python;

    /** In real time a robot does not wait for an answer. On a virtual clock it does, so that a seed has one history. */
    public UserCode(boolean realTime) {
        this.realTime = realTime;
        python = new PythonProcess(realTime);
    }

    public ControllerHost controller(ControllerSpec spec, String robot) {
        return new ControllerThread(spec, instances(spec, "Controller", robot), realTime);
    }

    public RuleHost rule(ControllerSpec spec, String robot) {
        return new RuleThread(spec, instances(spec, "Rule", robot), realTime);
    }

    private Supplier<UserInstance> instances(ControllerSpec spec, String className, String robot) {
        if (!spec.isPython() || spec.classes().isEmpty()) {
            return () -> new JavaInstance(spec);
        }
        PythonProcess.Source source = new PythonProcess.Source(
                spec.source(), className, spec.classes().values().iterator().next());
        python.preload(source);
        return () -> new PythonInstance(python, source, robot);
    }

    /** Gives Python source the form in which robots get it, once it has been seen to load. That runs its top level. */
    public static ControllerSpec loaded(ControllerSpec spec, String className) {
        String encoded =
                Base64.getEncoder().encodeToString(requireNonNull(spec.text()).getBytes(StandardCharsets.UTF_8));
        try (PythonProcess python = new PythonProcess(false)) {
            python.preload(new PythonProcess.Source(spec.source(), className, encoded));
            String fault = python.loadFault();
            if (fault != null) {
                throw new BadInputException(fault + ".");
            }
        }
        return spec.withClasses(Map.of(className, encoded));
    }

    /** Why the user's Python cannot run here, or cannot yet. Null if it can. */
    public @Nullable String fault() {
        return python.loadFault();
    }

    @Override
    public void close() {
        python.close();
    }
}
