package covey.simulation;

import covey.fleet.Rules;
import covey.message.Announcement;
import covey.message.Message;
import covey.message.Reply;
import covey.message.Request;

/**
 * A network impairment model: loss, duplication and delay.
 *
 * @param loss the chance that a robot-to-robot message is dropped
 * @param duplicates the chance that one arrives twice
 * @param delaySeconds the mean time in transit; between robots it varies from none to twice that, so they get out of order
 */
public record NetworkConditions(double loss, double duplicates, double delaySeconds) {
    public static final NetworkConditions CLEAR = new NetworkConditions(0, 0, 0);

    /** The paper's exchange takes no time; one over Wi-Fi takes some. */
    public static double usualDelaySeconds(Rules rules) {
        return rules.hasWheels() ? 0.005 : 0;
    }

    static boolean isBetweenRobots(Message message) {
        return message instanceof Request || message instanceof Reply || message instanceof Announcement;
    }
}
