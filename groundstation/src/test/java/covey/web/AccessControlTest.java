package covey.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Fleet;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.station.Station;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.trial.TrialSink;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessControlTest {
    private static final Fleet FLEET =
            RandomFleet.parse("{task: formation, robots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0]}], links: []}");

    @TempDir
    Path folder;

    private StationServer serve(String token) {
        return new StationServer(
                StationService.of(
                        FLEET,
                        new VirtualNetwork(NetworkConditions.CLEAR, 0).add(new Station(FLEET, 1, TrialSink.NONE))),
                folder,
                new StationServer.Listener("127.0.0.1", 0, token, null));
    }

    private static int port(StationServer server) {
        return URI.create(server.address()).getPort();
    }

    /** By hand, since an HTTP client will not send another site's Host. */
    private static int answer(StationServer server, String request, String... headers) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port(server))) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n").getBytes(UTF_8));
            return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
        }
    }

    @Test
    void anotherSitesPageIsRefused() throws IOException {
        String[] upgrade = {
            "Host: localhost",
            "Upgrade: websocket",
            "Connection: Upgrade",
            "Sec-WebSocket-Version: 13",
            "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
            "Origin: http://localhost"
        };
        try (StationServer server = serve(null)) {
            assertThat(answer(server, "POST /api/stop", "Host: localhost", "Origin: http://localhost"))
                    .isEqualTo(200);
            assertThat(answer(server, "POST /api/stop", "Host: localhost", "Origin: http://elsewhere.example"))
                    .isEqualTo(403);
            assertThat(answer(server, "POST /api/stop", "Host: elsewhere.example", "Origin: http://elsewhere.example"))
                    .isEqualTo(403);
            assertThat(answer(server, "GET /api/live", upgrade)).isEqualTo(101);
            upgrade[5] = "Origin: http://elsewhere.example";
            assertThat(answer(server, "GET /api/live", upgrade)).isEqualTo(403);
            assertThat(answer(server, "GET /api/trials/..%2Fsecret.db", "Host: localhost"))
                    .isIn(400, 404);
        }
    }

    @Test
    void aStationWithATokenNeedsItEverywhere() throws IOException {
        try (StationServer server = serve("open-sesame-42")) {
            assertThat(answer(server, "GET /", "Host: laptop")).isEqualTo(401);
            assertThat(answer(server, "GET /?token=open-sesame-42", "Host: laptop"))
                    .isEqualTo(200);
            assertThat(answer(server, "GET /api/status", "Host: laptop", "Cookie: covey_token=open-sesame-42"))
                    .isEqualTo(200);
            assertThat(Shell.covey("stop", "--port", port(server), "--token", "open-sesame-43")
                            .err())
                    .contains("needs its token");
            assertThat(Shell.covey("stop", "--port", port(server), "--token", "open-sesame-42")
                            .status())
                    .isZero();
        }
    }

    @Test
    void preflightGatesTheStart() {
        try (StationServer server = serve(null)) {
            assertThat(Shell.covey("start", "--port", port(server)).err()).contains("Preflight fails", "no consensus");
            assertThat(Shell.json("start", "--force", "--port", port(server))
                            .get("running")
                            .asBoolean())
                    .isTrue();
        }
    }
}
