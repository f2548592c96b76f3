package covey.release;

import covey.message.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

/** Calls a station's routes as a user's script would, and notes the form of each answer. */
final class ApiClient {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final HttpClient http = HttpClient.newHttpClient();
    private final int port;
    private final Surface surface;

    ApiClient(int port, Surface surface) {
        this.port = port;
        this.surface = surface;
    }

    /** A route that this build lacks is not noted, so one tour serves every release. */
    void call(String method, String route, String body) throws IOException, InterruptedException {
        URI address = URI.create("http://127.0.0.1:" + port
                + route.replace("{name}", Tour.SIMULATED_LOG).replace("{id}", "r1"));
        HttpResponse<String> answer = http.send(
                HttpRequest.newBuilder(address)
                        .timeout(PATIENCE)
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() == 404) {
            return;
        }
        String name = method + " " + route.replaceFirst("\\?.*", "");
        String type = answer.headers().firstValue("Content-Type").orElse("").split(";")[0];
        surface.routes.add(name + " answers " + answer.statusCode() + " " + type);
        if (type.equals("application/json")) {
            Surface.note(surface.routes, name, Json.MAPPER.readTree(answer.body()));
        }
    }

    void listen(String route) throws Exception {
        CompletableFuture<String> first = new CompletableFuture<>();
        StringBuilder text = new StringBuilder();
        WebSocket socket = http.newWebSocketBuilder()
                .buildAsync(URI.create("ws://127.0.0.1:" + port + route), new WebSocket.Listener() {
                    @Override
                    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
                        text.append(part);
                        if (last) {
                            first.complete(text.toString());
                        } else {
                            from.request(1);
                        }
                        return null;
                    }
                })
                .get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        try {
            Surface.note(
                    surface.routes,
                    "WS " + route,
                    Json.MAPPER.readTree(first.get(PATIENCE.toSeconds(), TimeUnit.SECONDS)));
        } finally {
            socket.abort();
        }
    }
}
