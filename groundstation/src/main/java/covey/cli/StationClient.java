package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import covey.input.BadInputException;
import covey.link.Credentials;
import covey.message.Json;
import covey.station.RefusedException;
import covey.station.Status;
import covey.storage.SafeFiles;
import covey.web.CommandExpiry;
import covey.web.StationServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reaches a running station. */
final class StationClient {
    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The station's port. Default: " + StationServer.DEFAULT_PORT + ".")
    private int port = StationServer.DEFAULT_PORT;

    @Option(names = "--host", paramLabel = "NAME", description = "The station's machine. Default: this one.")
    private String host = StationServer.LOOPBACK;

    @Option(names = "--token", paramLabel = "TEXT", description = "Its token, if it has one. Default: COVEY_TOKEN.")
    private @Nullable String token = System.getenv("COVEY_TOKEN");

    @Option(
            names = "--authority",
            paramLabel = "FILE",
            description = "The fleet's authority.crt, to reach a station that serves HTTPS from another machine.")
    private @Nullable Path authority;

    @Option(names = "--http", description = "Reach another machine's station that was started with --http.")
    private boolean http;

    private @Nullable HttpClient client;

    String get(String route) {
        return send(request(route).GET());
    }

    String post(String route, Object body) {
        HttpRequest.Builder request = request(route).POST(HttpRequest.BodyPublishers.ofString(Json.write(body)));
        // A stop waits for nothing, and is never too late.
        if (!route.endsWith("stop")) {
            request.header(CommandExpiry.HEADER, String.valueOf(clockMillis()));
        }
        return send(request);
    }

    /** For a request that tells the station by itself how old it is. */
    String postAtOnce(String route, Object body) {
        return send(request(route).POST(HttpRequest.BodyPublishers.ofString(Json.write(body))));
    }

    long clockMillis() {
        return parse(get("clock"), JsonNode.class).path("clock_ms").asLong();
    }

    Status status() {
        return parse(get("status"), Status.class);
    }

    static <T> T parse(String answer, Class<T> type) {
        try {
            return Json.MAPPER.readValue(answer, type);
        } catch (JsonProcessingException e) {
            throw new RefusedException("What answered is not a Covey station of this version. Check --port.");
        }
    }

    private HttpRequest.Builder request(String route) {
        require(port > 0 && port <= 65_535, "--port must be from 1 to 65535.");
        require(
                host.matches("[A-Za-z0-9.-]+") && (token == null || token.matches("[\\w-]*")),
                "--host or --token holds a character that neither can. Copy them from the address that the station printed.");
        require(
                authority != null || http || StationServer.isLoopback(host) || host.startsWith("127."),
                "The token would cross the network in clear. Give the fleet's credentials/authority.crt as --authority, or add --http if the station was started with that.");
        return HttpRequest.newBuilder(
                        URI.create((authority == null ? "http://" : "https://") + host + ":" + port + "/api/" + route))
                .header("Authorization", "Bearer " + requireNonNullElse(token, "none"))
                .timeout(Duration.ofSeconds(20));
    }

    /** The file appears only once it is whole. */
    void download(String route, Path file) throws IOException {
        Files.createDirectories(file.toAbsolutePath().getParent());
        SafeFiles.replace(file, bytes(request(route).GET()));
    }

    private String send(HttpRequest.Builder request) {
        return new String(bytes(request), StandardCharsets.UTF_8);
    }

    private byte[] bytes(HttpRequest.Builder request) {
        try {
            if (client == null) {
                client = (authority == null
                                ? HttpClient.newBuilder()
                                : HttpClient.newBuilder().sslContext(Credentials.trusting(authority)))
                        .version(HttpClient.Version.HTTP_1_1)
                        .build();
            }
            HttpResponse<byte[]> response = client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            if (response.statusCode() == 200) {
                return response.body();
            }
            String error = parse(new String(response.body(), StandardCharsets.UTF_8), JsonNode.class)
                    .path("error")
                    .asText("The station answered with status " + response.statusCode() + ".");
            throw response.statusCode() == 400
                    ? new BadInputException(error.replaceFirst("^the request, line 1: ", ""))
                    : new RefusedException(error);
        } catch (SSLException e) {
            throw new RefusedException("The station does not show a certificate of that authority for " + host
                    + ". Check --authority, and that the station was not started with --http.");
        } catch (IOException e) {
            throw new RefusedException(
                    "No station answers on port " + port + ". Run 'covey station FILE' first, or give its --port.");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException("Interrupted before the station answered.");
        }
    }
}
