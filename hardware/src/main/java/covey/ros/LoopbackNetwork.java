package covey.ros;

import org.jspecify.annotations.Nullable;
import java.util.Set;
import java.util.List;
import java.util.stream.Stream;
/**
 * Reaches drivers on this computer through the loopback alone, so that a stop arrives whatever becomes of the Wi-Fi.
 *
 * <p>A driver with ROS's default settings announces only the Wi-Fi's address, although it listens on all. Cyclone takes a peer
 * that announces its own "external" address to be on its own interface, and so sends to that driver through the loopback. Which
 * address a driver announces depends on when it started, so each is tried in turn until the base is found.
 */
final class LoopbackNetwork implements DdsNetwork {
    private static final List<String> INTERFACES = List.of(
            "<General><Interfaces><NetworkInterface name=\"lo\" multicast=\"true\"/></Interfaces></General>",
            "<General><NetworkInterfaceAddress>lo</NetworkInterfaceAddress></General>"
                    + "<Internal><AssumeMulticastCapable>lo</AssumeMulticastCapable></Internal>");

    /** The peer is for drivers that are limited to this computer, which from Jazzy on use no multicast. */
    private static final String DISCOVERY = "<General><AllowMulticast>spdp</AllowMulticast><DontRoute>true</DontRoute></General>"
            + "<Discovery><ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>100</MaxAutoParticipantIndex>"
            + "<Peers><Peer address=\"127.0.0.1\"/></Peers></Discovery>";

    private final String velocityTopic;
    private @Nullable Configuration chosen;
    private int attempts;

    LoopbackNetwork(String velocityTopic) {
        this.velocityTopic = velocityTopic;
    }

    @Override
    public Configuration choose(Set<String> subscribedTopics) {
        if (chosen == null || !subscribedTopics.contains(velocityTopic)) {
            List<String> externals = Stream.concat(
                            DdsNetwork.addresses().stream()
                                    .map(address -> "<General><ExternalNetworkAddress>" + address + "</ExternalNetworkAddress></General>"),
                            Stream.of(""))
                    .toList();
            String external = externals.get(attempts++ % externals.size());
            chosen = new Configuration(INTERFACES.stream().map(each -> each + DISCOVERY + external).toList(), List.of());
        }
        return chosen;
    }
}
