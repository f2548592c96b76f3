package covey.message;

/** Anything that an inbox can hold. */
public sealed interface Message
        permits Request,
                Reply,
                Announcement,
                Telemetry,
                Presence,
                Orders,
                Goal,
                Lease,
                Truth,
                ServiceCall,
                ServiceAnswer,
                Message.Connected,
                Message.Unreadable {
    /** Its topic, below {@code covey/<fleet>/}. */
    String topic();

    /** Whether it is desired state, which the broker keeps for those who come later. */
    default boolean retained() {
        return false;
    }

    /** The link is up, for the first time or again. The broker may have forgotten everything. */
    record Connected(String topic) implements Message {}

    /** Something arrived that is no valid message of this version. */
    record Unreadable(String topic, String cause) implements Message {}
}
