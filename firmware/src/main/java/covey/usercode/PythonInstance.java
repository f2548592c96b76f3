package covey.usercode;

import com.fasterxml.jackson.databind.JsonNode;
import covey.control.Context;
import covey.control.Controller;
import covey.control.Exchange;
import covey.control.GossipRule;
import covey.control.Send;
import covey.control.Situation;
import covey.control.Wake;
import covey.fleet.CodeParameters;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.law.RuleCalls;
import covey.law.UserCall;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Stands for one robot's instance of a user's Python class, and passes each call on to it. */
final class PythonInstance implements UserInstance, GossipRule, Controller {
    private final PythonProcess python;
    private final PythonProcess.Source source;
    private final String robot;
    private final String key;

    /** The first line of each method that the class has. */
    private final Map<String, Integer> methods = new HashMap<>();

    private int life;
    private int returnLine;
    private @Nullable CodeParameters sentParameters;

    PythonInstance(PythonProcess python, PythonProcess.Source source, String robot) {
        this.python = python;
        this.source = source;
        this.robot = robot;
        key = source.className() + " " + robot;
    }

    @Override
    public <T, A> A ask(Class<T> type, Function<T, A> question) {
        if (life == 0) {
            life = python.create(
                    key,
                    source,
                    found -> found.properties()
                            .forEach(method -> methods.put(
                                    method.getKey(), method.getValue().asInt())));
        }
        try {
            return question.apply(type.cast(this));
        } catch (IllegalArgumentException refused) {
            throw new Failure("failed at " + returnPlace() + ": " + refused.getMessage());
        }
    }

    @Override
    public String returnPlace() {
        return source.name() + ", line " + returnLine;
    }

    @Override
    public Vector update(Exchange now) {
        Matrix weight = ((RuleCalls.Update) now).weight();
        return vectorOf(call(
                        "update",
                        now,
                        now.own(),
                        now.partner(),
                        now.isInitiator(),
                        now.theirs(),
                        now.offset(),
                        now.alpha(),
                        weight)
                .path("value"));
    }

    @Override
    public Vector message(Send now) {
        return methods.containsKey("message")
                ? vectorOf(call("message", now, now.own(), now.partner(), now.isInitiator())
                        .path("value"))
                : now.own();
    }

    @Override
    public @Nullable String partner(Wake now) {
        return methods.containsKey("partner")
                ? call("partner", now, now.own(), now.candidates(), now.drawn())
                        .path("value")
                        .textValue()
                : now.drawn();
    }

    @Override
    public Vector velocity(Situation now) {
        JsonNode answer = call(
                "velocity",
                now,
                now.position(),
                now.goal(),
                now.headingRadians(),
                now.neighbours(),
                now.observations());
        if (answer.has("shared")) {
            now.share(vectorOf(answer.get("shared")));
        }
        return vectorOf(answer.path("value"));
    }

    private JsonNode call(String method, Context now, @Nullable Object... arguments) {
        CodeParameters parameters = ((UserCall) now).parameters();
        Map<String, Object> changed = parameters.equals(sentParameters) ? null : parameters.values();
        sentParameters = parameters;
        returnLine = methods.getOrDefault(method, 1);
        JsonNode answer =
                python.call(life, Arrays.asList(method, key, robot, now.seconds(), changed, arguments), now::random);
        answer.path("records")
                .properties()
                .forEach(each -> now.record(each.getKey(), each.getValue().asDouble()));
        return answer;
    }

    private static Vector vectorOf(JsonNode numbers) {
        double[] values = new double[numbers.size()];
        Arrays.setAll(values, index -> numbers.get(index).asDouble());
        return Vector.of(values);
    }
}
