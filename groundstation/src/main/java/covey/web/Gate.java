package covey.web;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import java.util.regex.Pattern;

/** Keeps other sites' pages, open in the operator's browser, from commanding the robots. */
final class Gate {
    private static final Pattern LOOPBACK = Pattern.compile("(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

    private Gate() {}

    static void admit(Context context) {
        String host = requireNonNullElse(context.header("Host"), "");
        String origin = context.header("Origin");
        // The name is checked too, since a site can point its own at this machine.
        if (!LOOPBACK.matcher(host).matches() || (origin != null && !origin.equals("http://" + host))) {
            throw new ForbiddenResponse("Only the station's own page may use it.");
        }
    }
}
