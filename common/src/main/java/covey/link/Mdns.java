package covey.link;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets robots find their station on the local network, whatever its address has become. */
public final class Mdns implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Mdns.class);
    private static final String TYPE = "_covey._tcp.local.";
    private static final int PAUSE_MILLIS = 1000;

    private final String fleet;
    private final AtomicBoolean searching = new AtomicBoolean();
    private volatile List<BrokerAddress> found = List.of();
    private volatile boolean closed;

    public Mdns(String fleet) {
        // A dot would split the name, and a label holds 63 bytes.
        this.fleet = fleet.replace('.', '-').substring(0, Math.min(fleet.length(), 50));
    }

    /** Announces a broker that listens on this address, or on all, and follows the addresses as they change. */
    public void advertise(InetAddress listening, int port) {
        background(() -> {
            Map<InetAddress, JmDNS> voices = new HashMap<>();
            while (!closed) {
                List<InetAddress> now = addresses().stream()
                        .filter(address -> listening.isAnyLocalAddress() || address.equals(listening))
                        .toList();
                List.copyOf(voices.keySet()).stream()
                        .filter(address -> !now.contains(address))
                        .forEach(gone -> silence(requireNonNull(voices.remove(gone))));
                now.forEach(address -> voices.computeIfAbsent(address, fresh -> announce(fresh, port)));
                LockSupport.parkNanos(PAUSE_MILLIS * 1_000_000L);
            }
            voices.values().forEach(Mdns::silence);
        });
    }

    private @Nullable JmDNS announce(InetAddress address, int port) {
        try {
            JmDNS voice = JmDNS.create(address, "covey-" + HexFormat.of().formatHex(address.getAddress()));
            voice.registerService(ServiceInfo.create(TYPE, fleet, port, "v=1"));
            return voice;
        } catch (IOException e) {
            LOG.debug("cannot announce on {}", address, e);
            return null;
        }
    }

    /** What the last search found. Begins another, without waiting for it. */
    public List<BrokerAddress> search() {
        if (searching.compareAndSet(false, true)) {
            background(() -> {
                try {
                    addresses().forEach(this::searchFrom);
                } finally {
                    searching.set(false);
                }
            });
        }
        return found;
    }

    private void searchFrom(InetAddress address) {
        try (JmDNS ear = JmDNS.create(address, "covey-robot-" + HexFormat.of().formatHex(address.getAddress()))) {
            // A station that meets its own old name on the network adds a number to it.
            List<BrokerAddress> heard = Stream.of(ear.list(TYPE, 2 * PAUSE_MILLIS))
                    .filter(service ->
                            service.getName().replaceFirst(" \\(\\d+\\)$", "").equalsIgnoreCase(fleet))
                    .flatMap(service -> Stream.of(service.getInet4Addresses())
                            .map(host -> new BrokerAddress(host.getHostAddress(), service.getPort(), true)))
                    .toList();
            found = heard.isEmpty() ? found : heard;
        } catch (IOException e) {
            LOG.debug("cannot search from {}", address, e);
        }
    }

    private static List<InetAddress> addresses() {
        List<InetAddress> addresses = new ArrayList<>();
        try {
            for (NetworkInterface each : NetworkInterface.networkInterfaces().toList()) {
                if (each.isUp() && each.supportsMulticast() && !each.isLoopback()) {
                    each.inetAddresses().filter(Inet4Address.class::isInstance).forEach(addresses::add);
                }
            }
        } catch (SocketException e) {
            LOG.debug("no network yet", e);
        }
        return addresses;
    }

    /** Saying goodbye takes seconds. */
    private static void silence(JmDNS voice) {
        background(() -> {
            try {
                voice.close();
            } catch (IOException e) {
                LOG.debug("cannot close", e);
            }
        });
    }

    private static void background(Runnable job) {
        Daemons.start("covey-mdns", job);
    }

    @Override
    public void close() {
        closed = true;
    }
}
