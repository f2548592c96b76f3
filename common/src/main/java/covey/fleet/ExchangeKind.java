package covey.fleet;

/** The messages of one exchange of a user's rule. */
public enum ExchangeKind {
    /** A request and a reply, and both ends update. */
    PAIR,
    /** One message, and only the partner updates. */
    PUSH,
    /** One message to every candidate, and each of them updates. */
    BROADCAST
}
