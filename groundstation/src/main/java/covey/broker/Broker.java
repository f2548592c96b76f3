package covey.broker;

import covey.input.BadInputException;
import covey.link.BrokerAddress;
import covey.link.BrokerLocator;
import covey.link.Credentials;
import covey.link.Mdns;
import covey.provision.Authority;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptor;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptorFactory;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The broker that a run uses: the user's own, or else an embedded Artemis that ends with the run. */
public final class Broker implements AutoCloseable {
    private final BrokerAddress address;
    private final BrokerLocator locator;
    private final List<AutoCloseable> parts;

    private Broker(BrokerAddress address, @Nullable Credentials credentials, List<AutoCloseable> parts) {
        this.address = address;
        this.parts = parts;
        locator = BrokerLocator.of(address, credentials);
    }

    public static Broker external(String url, @Nullable Credentials credentials) {
        return new Broker(BrokerAddress.parse(url), credentials, List.of());
    }

    /** Open to all on loopback, on the given port or, for 0, any that is free. */
    public static Broker open(int port) {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        EmbeddedActiveMQ server = start(new EmbeddedActiveMQ(), loopback, port, Map.of());
        return new Broker(
                new BrokerAddress(loopback.getHostAddress(), portOf(server), false), null, List.of(server::stop));
    }

    /** Closed to all but the fleet's members, by TLS. Beyond loopback it announces itself by mDNS. */
    public static Broker closed(String fleet, Authority authority, InetAddress host, int port) {
        Credentials station = authority.station();
        try {
            // Artemis takes its keys only from files.
            Path stores = Files.createTempDirectory("covey-broker");
            AccessList access = new AccessList(fleet, authority.revocationsFile());
            EmbeddedActiveMQ server;
            try {
                server = start(
                        new EmbeddedActiveMQ().setSecurityManager(access),
                        host,
                        port,
                        Map.of(
                                "sslEnabled",
                                true,
                                "needClientAuth",
                                true,
                                "keyStorePath",
                                save(station.keyStore(), stores.resolve("keys")),
                                "keyStorePassword",
                                Credentials.STORE_PASSWORD,
                                "trustStorePath",
                                save(station.trustStore(), stores.resolve("trust")),
                                "trustStorePassword",
                                Credentials.STORE_PASSWORD));
            } finally {
                SafeFiles.delete(stores);
            }
            Mdns mdns = new Mdns(fleet);
            if (!host.isLoopbackAddress()) {
                mdns.advertise(host, portOf(server));
            }
            String local = (host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host).getHostAddress();
            return new Broker(
                    new BrokerAddress(local.contains(":") ? "[" + local + "]" : local, portOf(server), true),
                    station,
                    List.of(access.evictRevoked(server.getActiveMQServer().getRemotingService()), mdns, server::stop));
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("the broker's keys cannot be prepared: " + e.getMessage(), e);
        }
    }

    private static String save(KeyStore store, Path file) throws IOException, GeneralSecurityException {
        try (OutputStream out = Files.newOutputStream(file)) {
            store.store(out, Credentials.STORE_PASSWORD.toCharArray());
        }
        return file.toString();
    }

    private static EmbeddedActiveMQ start(
            EmbeddedActiveMQ server, InetAddress host, int port, Map<String, Object> tls) {
        requireFree(host, port);
        Map<String, Object> acceptor = new HashMap<>(tls);
        acceptor.putAll(Map.of("host", host.getHostAddress(), "port", port, "protocols", "MQTT"));
        try {
            return server.setConfiguration(configuration(acceptor).setSecurityEnabled(!tls.isEmpty()))
                    .start();
        } catch (Exception e) {
            throw new IllegalStateException("the embedded broker did not start: " + e.getMessage(), e);
        }
    }

    private static int portOf(EmbeddedActiveMQ server) {
        return ((NettyAcceptor) server.getActiveMQServer().getRemotingService().getAcceptor("mqtt")).getActualPort();
    }

    /** Artemis only logs a port that is taken, and carries on without it. */
    private static void requireFree(InetAddress host, int port) {
        try {
            new ServerSocket(port, 1, host).close();
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException("The broker cannot listen on port " + port + " of " + host.getHostAddress()
                    + ". If a broker is already there, use it with --broker; or choose another --broker-port.");
        }
    }

    private static Configuration configuration(Map<String, Object> acceptor) {
        AddressSettings everywhere = new AddressSettings()
                .setDeadLetterAddress(SimpleString.of(""))
                .setExpiryAddress(SimpleString.of(""))
                .setMaxSizeBytes(16 << 20)
                .setAddressFullMessagePolicy(AddressFullMessagePolicy.DROP);
        return new ConfigurationImpl()
                .setPersistenceEnabled(false)
                // Its caches cannot tell apart members that have no user name, and would outlast a revocation.
                .setAuthenticationCacheSize(0)
                .setAuthorizationCacheSize(0)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .addAddressSetting("#", everywhere)
                .addAcceptorConfiguration(
                        new TransportConfiguration(NettyAcceptorFactory.class.getName(), acceptor, "mqtt"));
    }

    public boolean isEmbedded() {
        return !parts.isEmpty();
    }

    public BrokerAddress address() {
        return address;
    }

    public BrokerLocator locator() {
        return locator;
    }

    @Override
    public void close() {
        try {
            for (AutoCloseable part : parts) {
                part.close();
            }
        } catch (Exception e) {
            LoggerFactory.getLogger(Broker.class).warn("the embedded broker did not stop cleanly", e);
        }
    }
}
