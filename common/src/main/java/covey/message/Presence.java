package covey.message;

import org.jspecify.annotations.Nullable;

/**
 * That a robot is on the air; as its MQTT will, that it no longer is.
 *
 * @param fleetDigest of its copy of the fleet file, where it has one of its own
 * @param logFault why it has stopped logging its inputs
 * @param safetyDigest of the part of that copy which keeps it from touching anything
 * @param powersOff true if it can obey a shutdown
 * @param codeFault why it cannot run the user's Python yet, such as a module that is missing
 */
public record Presence(
        String robot,
        String boot,
        boolean online,
        String firmware,
        String devices,
        @Nullable String fleetDigest,
        @Nullable String logFault,
        @Nullable String safetyDigest,
        @Nullable Boolean powersOff,
        @Nullable String codeFault)
        implements Message {
    @Override
    public String topic() {
        return "robot/" + robot + "/presence";
    }

    @Override
    public boolean retained() {
        return true;
    }

    public Presence offline() {
        return new Presence(
                robot, boot, false, firmware, devices, fleetDigest, logFault, safetyDigest, powersOff, codeFault);
    }
}
