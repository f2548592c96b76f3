package covey.link;

import covey.input.BadInputException;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * The connection settings for the broker: its candidate addresses, and the sockets to use.
 *
 * @param candidates the addresses worth trying now; asked whenever the link is down, and must not wait
 * @param tls needed for a secure address
 */
public record BrokerLocator(
        Supplier<List<BrokerAddress>> candidates, @Nullable SSLSocketFactory tls) {
    public static BrokerLocator of(BrokerAddress address, @Nullable Credentials credentials) {
        if (address.secure() && credentials == null) {
            throw new BadInputException(
                    address + " needs credentials. Use a fleet folder that 'covey init' made, or a tcp:// address.");
        }
        return new BrokerLocator(
                () -> List.of(address), address.secure() && credentials != null ? credentials.sockets() : null);
    }
}
