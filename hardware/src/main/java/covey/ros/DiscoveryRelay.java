package covey.ros;

import covey.link.Daemons;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * Lets a participant on the loopback find the other programs on this computer. With ROS's default settings a driver listens on
 * every address, but announces only the Wi-Fi's, and only there. The relay hears each such announcement (SPDP, in OMG's
 * DDSI-RTPS), and passes it on with the loopback's address in place of the Wi-Fi's.
 */
final class DiscoveryRelay implements AutoCloseable {
    private static final String GROUP = "239.255.0.1";
    private static final int FIRST_PORT = 7400;
    private static final int PORTS_PER_DOMAIN = 250;
    private static final int JOIN_MILLIS = 1000;

    /** A message begins with "RTPS", a version, a vendor, and the 12 bytes that name its participant. */
    private static final int PARTICIPANT_AT = 8;

    private static final int HEADER_BYTES = 20;

    /** A locator is a parameter: an id, a length, a kind, a port, and 16 bytes that end in an IPv4 address. */
    private static final short DEFAULT_UNICAST = 0x31;

    private static final short METATRAFFIC_UNICAST = 0x32;
    private static final short LOCATOR_BYTES = 24;
    private static final int UDP_V4 = 1;
    private static final int PORT_AT = 8;
    private static final int ADDRESS_AT = 24;
    private static final byte[] LOOPBACK = {127, 0, 0, 1};

    private final InetSocketAddress group;
    private final MulticastSocket socket;
    private final Set<Integer> joinedInterfaces = new HashSet<>();

    /** It must exist before its participant does, whose first announcement gives the port to relay to. */
    DiscoveryRelay(int domain) throws IOException {
        group = new InetSocketAddress(GROUP, FIRST_PORT + PORTS_PER_DOMAIN * domain);
        socket = new MulticastSocket(group);
        socket.setSoTimeout(JOIN_MILLIS);
        joinNewInterfaces();
    }

    void start(byte[] guid) {
        Daemons.start("covey-dds-relay", () -> relayTo(guid));
    }

    private void relayTo(byte[] guid) {
        DatagramPacket packet = new DatagramPacket(new byte[1 << 16], 1 << 16);
        int ownPort = 0;
        long joinedNanos = System.nanoTime();
        while (!socket.isClosed()) {
            try {
                if (System.nanoTime() - joinedNanos > JOIN_MILLIS * 1_000_000L) {
                    joinedNanos = System.nanoTime();
                    joinNewInterfaces();
                }
                socket.receive(packet);
                byte[] message = Arrays.copyOf(packet.getData(), packet.getLength());
                int port = isFromThisComputer(packet.getAddress()) ? moveToLoopback(message) : 0;
                if (port != 0
                        && Arrays.equals(
                                message, PARTICIPANT_AT, HEADER_BYTES, guid, 0, HEADER_BYTES - PARTICIPANT_AT)) {
                    ownPort = port;
                } else if (port != 0 && ownPort != 0) {
                    send(message, ownPort);
                }
            } catch (IOException silenceOrChange) {
                LoggerFactory.getLogger(DiscoveryRelay.class).trace("nothing was relayed", silenceOrChange);
            }
        }
    }

    private static void send(byte[] message, int port) throws IOException {
        InetAddress loopback = InetAddress.getByAddress(LOOPBACK);
        try (DatagramSocket out = new DatagramSocket(0, loopback)) {
            out.send(new DatagramPacket(message, message.length, loopback, port));
        }
    }

    /** A packet that is sent through the loopback can have no source address at all. */
    private static boolean isFromThisComputer(InetAddress source) throws SocketException {
        return source.isAnyLocalAddress() || NetworkInterface.getByInetAddress(source) != null;
    }

    private void joinNewInterfaces() throws SocketException {
        for (NetworkInterface each : NetworkInterface.networkInterfaces().toList()) {
            if (each.inetAddresses().anyMatch(Inet4Address.class::isInstance)
                    && !joinedInterfaces.contains(each.getIndex())) {
                try {
                    socket.joinGroup(group, each);
                    joinedInterfaces.add(each.getIndex());
                } catch (IOException e) {
                    LoggerFactory.getLogger(DiscoveryRelay.class).debug("{} takes no multicast", each, e);
                }
            }
        }
    }

    /** Rewrites the unicast locators, which lie on multiples of four bytes. Returns the port for discovery, or 0 if there is none. */
    static int moveToLoopback(byte[] message) {
        int port = 0;
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            ByteBuffer bytes = ByteBuffer.wrap(message).order(order);
            for (int at = HEADER_BYTES; at + ADDRESS_AT + LOOPBACK.length <= message.length; at += 4) {
                short id = bytes.getShort(at);
                if ((id == DEFAULT_UNICAST || id == METATRAFFIC_UNICAST)
                        && bytes.getShort(at + 2) == LOCATOR_BYTES
                        && bytes.getInt(at + 4) == UDP_V4) {
                    bytes.put(at + ADDRESS_AT, LOOPBACK);
                    port = id == METATRAFFIC_UNICAST ? bytes.getInt(at + PORT_AT) & 0xFFFF : port;
                }
            }
        }
        return port;
    }

    @Override
    public void close() {
        socket.close();
    }
}
