package covey.link;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Sockets that send at once, which Paho never asks for, and that can be cut under a Paho thread that hangs. */
final class PromptSockets extends SocketFactory {
    private final @Nullable SSLSocketFactory tls;
    private volatile @Nullable Socket latest;

    PromptSockets(@Nullable SSLSocketFactory tls) {
        this.tls = tls;
    }

    @Override
    public Socket createSocket() throws IOException {
        Socket socket = tls == null ? new Socket() : tls.createSocket();
        socket.setTcpNoDelay(true);
        if (tls != null) {
            // Otherwise closing waits for a writer that a dead link has blocked.
            socket.setSoLinger(true, 0);
        }
        latest = socket;
        return socket;
    }

    boolean hasReached() {
        Socket socket = latest;
        return socket != null && socket.isConnected();
    }

    void cut() throws IOException {
        Socket socket = latest;
        if (socket != null) {
            socket.close();
        }
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return createSocket(InetAddress.getByName(host), port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        Socket socket = createSocket();
        socket.connect(new InetSocketAddress(host, port));
        return socket;
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
        return createSocket(host, port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
        return createSocket(host, port);
    }
}
