package covey.ros;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.HardwareConfig;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The interfaces that a DDS participant uses. */
enum DdsNetwork {
    /** Whichever interface Cyclone prefers, or those that {@code CYCLONEDDS_URI} names. */
    LAN,

    /** Reaches only programs on this computer, and goes on reaching them whatever becomes of the Wi-Fi. */
    LOOPBACK;

    /** The peer is for drivers that are limited to this computer, which from Jazzy on use no multicast. */
    private static final String LOOPBACK_DISCOVERY = "<General><AllowMulticast>spdp</AllowMulticast></General>"
            + "<Discovery><ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>100</MaxAutoParticipantIndex>"
            + "<Peers><Peer address=\"127.0.0.1\"/></Peers></Discovery>";

    static DdsNetwork to(HardwareConfig.Ros2 base) {
        return base.remote() ? LAN : LOOPBACK;
    }

    /** Cyclone's configuration, in the spelling of version 0.9 and later, and then in that of 0.8. */
    List<String> configurations(int domain) {
        String onTheWire = "<Discovery><ExternalDomainId>" + domain + "</ExternalDomainId></Discovery>";
        if (this == LAN) {
            String own = requireNonNullElse(System.getenv("CYCLONEDDS_URI"), "");
            return List.of(own.isBlank() ? onTheWire : own + "," + onTheWire);
        }
        return Stream.of(
                        "<General><Interfaces><NetworkInterface name=\"lo\" multicast=\"true\"/></Interfaces></General>",
                        "<General><NetworkInterfaceAddress>lo</NetworkInterfaceAddress></General>"
                                + "<Internal><AssumeMulticastCapable>lo</AssumeMulticastCapable></Internal>")
                .map(interfaces -> interfaces + LOOPBACK_DISCOVERY + onTheWire)
                .toList();
    }

    /** Cyclone chooses among these once, so a participant must be made anew when they change. */
    Set<InetAddress> addresses() {
        try {
            return this == LOOPBACK
                    ? Set.of()
                    : NetworkInterface.networkInterfaces()
                            .flatMap(NetworkInterface::inetAddresses)
                            .filter(Inet4Address.class::isInstance)
                            .collect(Collectors.toSet());
        } catch (SocketException noInterfaces) {
            return Set.of();
        }
    }
}
