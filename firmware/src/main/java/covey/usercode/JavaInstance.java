package covey.usercode;

import static java.util.Objects.requireNonNullElse;

import covey.firmware.ControllerHooks;
import covey.fleet.ControllerSpec;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An instance of a user's Java class. Each has a class loader of its own, so robots share no static field. */
final class JavaInstance implements UserInstance {
    private final ControllerSpec spec;
    private @Nullable Object code;
    private int returnLine;

    JavaInstance(ControllerSpec spec) {
        this.spec = spec;
    }

    @Override
    public <T, A> A ask(Class<T> type, Function<T, A> question) {
        ControllerHooks.Worker worker = (ControllerHooks.Worker) Thread.currentThread();
        worker.steps = 0;
        try {
            if (code == null) {
                var constructor = new ControllerLoader(spec.classes())
                        .loadClass(spec.classes().keySet().iterator().next())
                        .getDeclaredConstructor();
                constructor.setAccessible(true);
                code = constructor.newInstance();
            }
            A answer = question.apply(type.cast(code));
            returnLine = worker.returnLine;
            return answer;
        } catch (Throwable thrown) {
            boolean wrapped =
                    thrown instanceof ReflectiveOperationException || thrown instanceof ExceptionInInitializerError;
            throw new Failure(describe(wrapped ? requireNonNullElse(thrown.getCause(), thrown) : thrown));
        }
    }

    private String describe(Throwable cause) {
        String words = requireNonNullElse(cause.getMessage(), "");
        return cause instanceof ControllerHooks.Overrun
                ? "does not return, and was stopped at " + placeIn(cause.getStackTrace())
                : "threw " + cause.getClass().getSimpleName() + " at " + placeIn(cause.getStackTrace())
                        + (words.isEmpty() ? "" : ": " + words.substring(0, Math.min(200, words.length())));
    }

    @Override
    public String returnPlace() {
        return spec.source() + ", line " + returnLine;
    }

    String placeIn(StackTraceElement[] stack) {
        return spec.source()
                + Stream.of(stack)
                        .filter(frame -> spec.classes().containsKey(frame.getClassName()) && frame.getLineNumber() > 0)
                        .findFirst()
                        .map(frame -> ", line " + frame.getLineNumber())
                        .orElse("");
    }
}
