package covey.link;

import covey.input.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;

/** Where a broker listens, as {@code tcp://host:port} or, with TLS, {@code ssl://host:port}. */
public record BrokerAddress(String host, int port, boolean secure) {
    public static final int PLAIN_PORT = 1883;
    public static final int SECURE_PORT = 8883;

    /** Takes {@code host} or {@code host:port}, alone or after {@code tcp://}, {@code mqtt://}, {@code ssl://} or {@code mqtts://}. */
    public static BrokerAddress parse(String text) {
        try {
            URI uri = new URI(text.contains("://") ? text : "tcp://" + text);
            String scheme = String.valueOf(uri.getScheme());
            boolean secure = scheme.matches("ssl|mqtts");
            if (uri.getHost() != null && uri.getPort() <= 65_535 && (secure || scheme.matches("tcp|mqtt"))) {
                return new BrokerAddress(
                        uri.getHost(), uri.getPort() >= 0 ? uri.getPort() : secure ? SECURE_PORT : PLAIN_PORT, secure);
            }
        } catch (URISyntaxException e) {
            throw unusable(text);
        }
        throw unusable(text);
    }

    private static BadInputException unusable(String text) {
        return new BadInputException("'" + text
                + "' is not a broker's address. Write it like tcp://localhost:1883 or ssl://station.local:8883.");
    }

    @Override
    public String toString() {
        return (secure ? "ssl://" : "tcp://") + host + ":" + port;
    }
}
