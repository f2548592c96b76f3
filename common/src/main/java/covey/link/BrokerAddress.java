package covey.link;

import covey.input.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;

/** Where a broker listens, as {@code tcp://host:port}. */
public record BrokerAddress(String host, int port) {
    private static final int MQTT_PORT = 1883;

    /** Takes {@code host}, {@code host:port}, and either after {@code tcp://} or {@code mqtt://}. */
    public static BrokerAddress parse(String text) {
        try {
            URI uri = new URI(text.contains("://") ? text : "tcp://" + text);
            if (uri.getHost() != null
                    && uri.getPort() <= 65_535
                    && List.of("tcp", "mqtt").contains(uri.getScheme())) {
                return new BrokerAddress(uri.getHost(), uri.getPort() < 0 ? MQTT_PORT : uri.getPort());
            }
        } catch (URISyntaxException e) {
            throw unusable(text);
        }
        throw unusable(text);
    }

    private static BadInputException unusable(String text) {
        return new BadInputException("'" + text + "' is not a broker's address. Write it like tcp://localhost:1883.");
    }

    @Override
    public String toString() {
        return "tcp://" + host + ":" + port;
    }
}
