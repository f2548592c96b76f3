package covey.broker;

import covey.input.BadInputException;
import covey.link.BrokerAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptor;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The broker that a run uses: the user's own, or else an embedded Artemis on loopback that ends with the run. */
public final class Broker implements AutoCloseable {
    private final BrokerAddress address;
    private final @Nullable EmbeddedActiveMQ embedded;

    private Broker(BrokerAddress address, @Nullable EmbeddedActiveMQ embedded) {
        this.address = address;
        this.embedded = embedded;
    }

    /** Without a URL it starts one, on the given port or, for 0, any that is free. */
    public static Broker open(@Nullable String url, int port) {
        if (url != null) {
            return new Broker(BrokerAddress.parse(url), null);
        }
        requireFree(port);
        try {
            EmbeddedActiveMQ server =
                    new EmbeddedActiveMQ().setConfiguration(configuration(port)).start();
            int bound = ((NettyAcceptor)
                            server.getActiveMQServer().getRemotingService().getAcceptor("mqtt"))
                    .getActualPort();
            return new Broker(new BrokerAddress("127.0.0.1", bound), server);
        } catch (Exception e) {
            throw new IllegalStateException("the embedded broker did not start: " + e.getMessage(), e);
        }
    }

    /** Artemis only logs a port that is taken, and carries on without it. */
    private static void requireFree(int port) {
        try {
            new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException("The broker cannot listen on port " + port
                    + ". Use the one that is there with --broker tcp://localhost:" + port
                    + ", or choose another --broker-port.");
        }
    }

    private static Configuration configuration(int port) throws Exception {
        AddressSettings everywhere = new AddressSettings()
                .setDeadLetterAddress(SimpleString.of(""))
                .setExpiryAddress(SimpleString.of(""))
                .setMaxSizeBytes(16 << 20)
                .setAddressFullMessagePolicy(AddressFullMessagePolicy.DROP);
        return new ConfigurationImpl()
                .setPersistenceEnabled(false)
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .addAddressSetting("#", everywhere)
                .addAcceptorConfiguration("mqtt", "tcp://127.0.0.1:" + port + "?protocols=MQTT");
    }

    public BrokerAddress address() {
        return address;
    }

    @Override
    public void close() {
        try {
            if (embedded != null) {
                embedded.stop();
            }
        } catch (Exception e) {
            LoggerFactory.getLogger(Broker.class).warn("the embedded broker did not stop cleanly", e);
        }
    }
}
