package covey.fleet;

/**
 * The gains of the laws.
 *
 * @param alpha the share of a disagreement removed per exchange: raise it for speed, lower it against noise and loss
 * @param sigma the share of the way to the goal covered per exchange by a point, or per second on wheels
 * @param theta the neighbour's share of a step, the rest going to the leader; 1 without a leader
 * @param heading the share of a bearing residual that gossip takes out of a point's heading
 */
public record Gains(double alpha, double sigma, double theta, double heading) {}
