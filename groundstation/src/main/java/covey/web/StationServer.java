package covey.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.input.BadInputException;
import covey.link.Credentials;
import covey.message.Json;
import covey.station.RefusedException;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import jakarta.servlet.DispatcherType;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Serves one station's page and API. */
public final class StationServer implements AutoCloseable {
    public static final int DEFAULT_PORT = 8642;
    public static final String LOOPBACK = "127.0.0.1";

    /** Where to listen, and the token that callers need. Port 0 takes any that is free. With credentials it serves HTTPS. */
    public record Listener(
            String host,
            int port,
            @Nullable String token,
            @Nullable Credentials https) {}

    private final Listener listener;
    private final LiveFeed feed;
    private final Javalin server;

    public StationServer(StationService host, Path trials, Listener listener) {
        this.listener = listener;
        AccessControl gate = new AccessControl(listener.token, listener.https != null);
        ControlRoutes control = new ControlRoutes(host);
        feed = new LiveFeed(control::liveStatus);
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            Credentials https = listener.https;
            if (https != null) {
                config.jetty.addConnector((jetty, http) -> HttpsConnector.of(jetty, http, listener, https));
            }
            config.jetty.modifyServletContextHandler(
                    handler -> handler.addFilter(new RequestLimit(), "/*", EnumSet.of(DispatcherType.REQUEST)));
            RoutesConfig routes = config.routes;
            routes.before(gate::admit);
            routes.wsBeforeUpgrade(gate::admit);
            control.addTo(routes);
            routes.ws("/api/live", feed::configure);
            new TrialRoutes(trials).addTo(routes);
            PageRoutes.addTo(routes);
            routes.exception(BadInputException.class, (e, context) -> refuse(context, 400, e));
            routes.exception(RefusedException.class, (e, context) -> refuse(context, 409, e));
            routes.exception(HttpResponseException.class, (e, context) -> refuse(context, e.getStatus(), e));
        });
        try {
            server.start(listener.host, listener.port);
        } catch (RuntimeException e) {
            throw new BadInputException("The station cannot listen on port " + listener.port + " of " + listener.host
                    + ". Stop what is using it, or choose another with --port.");
        }
    }

    public static boolean isLoopback(String host) {
        return List.of(LOOPBACK, "localhost", "::1").contains(host);
    }

    static void send(Context context, Object body) {
        context.contentType("application/json").result(Json.write(body).getBytes(UTF_8));
    }

    private static void refuse(Context context, int status, Exception cause) {
        send(context.status(status), Map.of("error", String.valueOf(cause.getMessage())));
    }

    /** The page's address, with the token if there is one. */
    public String address() {
        String host = listener.host.equals("0.0.0.0")
                ? LOOPBACK
                : listener.host.contains(":") ? "[" + listener.host + "]" : listener.host;
        return (listener.https == null ? "http://" : "https://") + host + ":" + server.port()
                + (listener.token == null ? "" : "/?token=" + listener.token);
    }

    @Override
    public void close() {
        feed.close();
        server.stop();
    }
}
