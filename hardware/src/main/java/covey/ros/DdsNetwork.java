package covey.ros;

import java.net.InetAddress;
import java.util.Set;
import java.net.NetworkInterface;
import java.util.List;
import static java.util.Objects.requireNonNullElse;
/** The interfaces that a DDS participant uses. Cyclone chooses them once, so {@link RosNode} joins anew when this choice changes. */
interface DdsNetwork {
    /** The first of these that the library accepts is used, since Cyclone 0.9 renamed some elements. */
    record Configuration(List<String> spellings, List<String> addresses) {}

    /** Is asked every few seconds, with the topics that others subscribe to. */
    Configuration choose(Set<String> subscribedTopics);

    /** Whichever interface Cyclone prefers, or those that {@code CYCLONEDDS_URI} names. */
    static DdsNetwork lan() {
        return topics -> new Configuration(
                List.of(requireNonNullElse(System.getenv("CYCLONEDDS_URI"), "")), addresses());
    }

    /** This computer's IPv4 addresses, other than the loopback's. */
    static List<String> addresses() {
        try {
            return NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address -> address instanceof java.net.Inet4Address && !address.isLoopbackAddress())
                    .map(InetAddress::getHostAddress)
                    .sorted()
                    .toList();
        } catch (java.net.SocketException noInterfaces) {
            return List.of();
        }
    }
}
