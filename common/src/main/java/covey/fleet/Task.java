package covey.fleet;

/** What the fleet is to achieve. */
public enum Task {
    CONSENSUS,
    LOCALIZATION,
    FORMATION
}
