package covey.web;

import covey.fleet.Fleet;
import covey.input.BadInputException;
import covey.message.Json;
import covey.station.Desk;
import covey.station.RefusedException;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;

/** Serves one station on loopback. */
public final class StationServer implements AutoCloseable {
    public static final int DEFAULT_PORT = 8642;

    private final Javalin server;

    /** Port 0 takes any that is free. */
    public StationServer(Fleet fleet, Desk desk, int port) {
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            RoutesConfig routes = config.routes;
            routes.before(Gate::admit);
            new ControlRoutes(fleet, desk).addTo(routes);
            routes.exception(BadInputException.class, (e, context) -> refuse(context, 400, e));
            routes.exception(RefusedException.class, (e, context) -> refuse(context, 409, e));
        });
        try {
            server.start("127.0.0.1", port);
        } catch (RuntimeException e) {
            throw new BadInputException("The station cannot listen on port " + port
                    + ". Stop what is using it, or choose another with --port.");
        }
    }

    static void send(Context context, Object body) {
        context.contentType("application/json").result(Json.write(body));
    }

    private static void refuse(Context context, int status, Exception cause) {
        send(context.status(status), Map.of("error", String.valueOf(cause.getMessage())));
    }

    public String address() {
        return "http://127.0.0.1:" + server.port();
    }

    @Override
    public void close() {
        server.stop();
    }
}
