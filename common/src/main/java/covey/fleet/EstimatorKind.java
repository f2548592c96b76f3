package covey.fleet;

/** The paper's fixed-gain law, or weights that come from uncertainty. */
public enum EstimatorKind {
    GOSSIP,
    FUSION
}
