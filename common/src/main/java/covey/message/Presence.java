package covey.message;

/** That a robot is on the air; as its MQTT will, that it no longer is. */
public record Presence(String robot, String boot, boolean online, String firmware, String devices) implements Message {
    @Override
    public String topic() {
        return "robot/" + robot + "/presence";
    }

    @Override
    public boolean retained() {
        return true;
    }

    public Presence offline() {
        return new Presence(robot, boot, false, firmware, devices);
    }
}
