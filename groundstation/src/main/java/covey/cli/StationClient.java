package covey.cli;

import static covey.input.BadInputException.require;
import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reaches a running station. */
final class StationClient {
    private static final int TIMEOUT_MILLIS = 20_000;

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

    static {
        // A command whose answer is lost may have been obeyed, so it is never sent twice.
        System.setProperty("sun.net.http.retryPost", "false");
    }

    String get(String route) {
        return new String(exchange(route, null, Map.of()), UTF_8);
    }

    String post(String route, Object body) {
        // A stop waits for nothing, and is never too late.
        Map<String, String> expiry =
                route.endsWith("stop") ? Map.of() : Map.of(CommandExpiry.HEADER, String.valueOf(clockMillis()));
        return new String(exchange(route, body, expiry), UTF_8);
    }

    /** For a request that tells the station by itself how old it is. */
    String postAtOnce(String route, Object body) {
        return new String(exchange(route, body, Map.of()), UTF_8);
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

    /** Java's newer HTTP client adds half a second to each command. */
    private HttpURLConnection open(String route) throws IOException {
        require(port > 0 && port <= 65_535, "--port must be from 1 to 65535.");
        require(
                host.matches("[A-Za-z0-9.-]+") && (token == null || token.matches("[\\w-]*")),
                "--host or --token holds a character that neither can. Copy them from the address that the station printed.");
        require(
                authority != null || http || StationServer.isLoopback(host) || host.startsWith("127."),
                "The token would cross the network in clear. Give the fleet's credentials/authority.crt as --authority, or add --http if the station was started with that.");
        HttpURLConnection connection = (HttpURLConnection)
                URI.create((authority == null ? "http://" : "https://") + host + ":" + port + "/api/" + route)
                        .toURL()
                        .openConnection();
        if (authority != null) {
            ((HttpsURLConnection) connection)
                    .setSSLSocketFactory(Credentials.trusting(authority).getSocketFactory());
        }
        connection.setRequestProperty("Authorization", "Bearer " + requireNonNullElse(token, "none"));
        connection.setRequestProperty("Connection", "close");
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        return connection;
    }

    /** The file appears only once it is whole. */
    void download(String route, Path file) throws IOException {
        Files.createDirectories(file.toAbsolutePath().getParent());
        SafeFiles.replace(file, exchange(route, null, Map.of()));
    }

    /** A GET, or with a body a POST. */
    private byte[] exchange(String route, @Nullable Object body, Map<String, String> headers) {
        try {
            HttpURLConnection connection = open(route);
            headers.forEach(connection::setRequestProperty);
            if (body != null) {
                connection.setDoOutput(true);
                connection.setRequestProperty("Content-Type", "application/json");
                connection.getOutputStream().write(Json.write(body).getBytes(UTF_8));
            }
            int status = connection.getResponseCode();
            byte[] answer = answerOf(connection);
            if (status == 200) {
                return answer;
            }
            String error = parse(new String(answer, UTF_8), JsonNode.class)
                    .path("error")
                    .asText("The station answered with status " + status + ".");
            throw status == 400
                    ? new BadInputException(error.replaceFirst("^the request, line 1: ", ""))
                    : new RefusedException(error);
        } catch (SSLException e) {
            throw new RefusedException("The station does not show a certificate of that authority for " + host
                    + ". Check --authority, and that the station was not started with --http.");
        } catch (IOException e) {
            throw new RefusedException(
                    "No station answers on port " + port + ". Run 'covey station FILE' first, or give its --port.");
        }
    }

    private static byte[] answerOf(HttpURLConnection connection) throws IOException {
        try (InputStream stream = connection.getResponseCode() < 400
                ? connection.getInputStream()
                : requireNonNullElse(connection.getErrorStream(), InputStream.nullInputStream())) {
            byte[] answer = stream.readAllBytes();
            if (answer.length < connection.getContentLengthLong()) {
                throw new RefusedException("The station's answer was cut short. Run the command again.");
            }
            return answer;
        }
    }
}
