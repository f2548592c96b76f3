package covey.robot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.device.Readings;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.geometry.Vector;
import covey.message.Gossip;
import covey.message.Message;
import covey.message.Reply;
import covey.message.Request;
import covey.message.Telemetry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Two or three robots with the test as their radio. */
class ExchangeTest {
    private static final Readings STILL = new Readings(null, null, null, null, null, false, null);
    private static final Fleet FLEET = FleetFile.parse("f", """
            task: consensus
            robots: [{id: a, estimate: [0], alpha: 0.25}, {id: b, estimate: [8], alpha: 0.125}, {id: c, estimate: [1], alpha: 0.5}]
            links: [{from: a, to: b}, {between: [b, c]}]
            """, Path.of(""));

    private double nowSeconds;

    private static Robot boot(String id, String boot) {
        return Assembly.robot(
                FLEET.configOf(FLEET.robot(id).orElseThrow()),
                new Assembly.Boot(boot, boot.hashCode(), null, false, false));
    }

    private List<Message> deliver(Robot robot, Message... messages) {
        return robot.step(nowSeconds, STILL, List.of(messages)).output().outbox();
    }

    private Request nextRequest(Robot robot) {
        while (true) {
            nowSeconds += 0.01;
            Optional<Request> request = only(Request.class, deliver(robot));
            if (request.isPresent()) {
                return request.get();
            }
        }
    }

    private Reply answer(Robot robot, Request request) {
        return only(Reply.class, deliver(robot, request)).orElseThrow();
    }

    private static <T> Optional<T> only(Class<T> type, List<Message> outbox) {
        return outbox.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    private static double state(Robot robot) {
        return robot.estimate().position().x();
    }

    @Test
    void oneExchangeIsThePapersLaw() {
        Robot a = boot("a", "1");
        Robot b = boot("b", "2");
        deliver(a, answer(b, nextRequest(a)));
        assertThat(List.of(state(a), state(b))).containsExactly(0.25 * 8, 8 - 0.125 * 8);
    }

    @Test
    void aLostReplyIsMadeGoodAsIfItHadArrived() {
        Robot a = boot("a", "1");
        Robot b = boot("b", "2");
        answer(b, nextRequest(a));
        deliver(a, answer(b, nextRequest(a)));
        assertThat(List.of(state(a), state(b))).containsExactly(2 + 0.25 * 5, 7 - 0.125 * 5);
    }

    @Test
    void aTotalFromAnEarlierLifeIsNeverApplied() {
        Robot a = boot("a", "1");
        Reply toFormerLife = answer(boot("b", "2"), nextRequest(a));
        Robot reborn = boot("a", "3");
        nextRequest(reborn);
        deliver(reborn, toFormerLife);
        assertThat(state(reborn)).isZero();
    }

    @Test
    void aRestartedResponderCountsFromZeroAndItsOldLifeIsIgnored() {
        Robot a = boot("a", "1");
        Robot b = boot("b", "2");
        deliver(a, answer(b, nextRequest(a)));
        Request first = nextRequest(a);
        Reply late = answer(b, nextRequest(a));
        deliver(a, answer(boot("b", "3"), first));
        deliver(a, late);
        assertThat(state(a)).isEqualTo(2 + 0.25 * 6);
    }

    @Test
    void aSilentPeerNeverHoldsTheClockUp() {
        Robot a = boot("a", "1");
        for (int request = 0; request < 300; request++) {
            nextRequest(a);
        }
        assertThat(nowSeconds).isBetween(25.0, 40.0);
    }

    @Test
    void whatDoesNotFitIsCountedAndChangesNothing() {
        Robot b = boot("b", "2");
        Request wrongSize =
                Request.empty("a", "b", "1", 1).with(new Gossip.Question(Vector.of(1, 2), null, null, 0, null));
        List<Message> outbox = deliver(
                b, wrongSize, Request.empty("a", "b", "1", 2), new Message.Unreadable("station/orders", "noise"));
        assertThat(only(Telemetry.class, outbox).orElseThrow().health().dropped())
                .isEqualTo(3);
        assertThat(state(b)).isEqualTo(8);
    }

    @Property(tries = 30, seed = "1")
    void theWeightedMeanSurvivesLossDuplicationAndReordering(@ForAll long seed) {
        Random random = new Random(seed);
        Map<String, Robot> robots = new TreeMap<>(
                Map.of("a", boot("a", "1" + seed), "b", boot("b", "2" + seed), "c", boot("c", "3" + seed)));
        List<Message> air = new ArrayList<>();
        for (nowSeconds = 0; nowSeconds < 200; nowSeconds += 0.02) {
            robots.values().forEach(robot -> air.addAll(deliver(robot)));
            air.removeIf(message -> message instanceof Telemetry);
            if (!air.isEmpty()) {
                int index = random.nextInt(air.size());
                Message message = random.nextDouble() < 0.1 ? air.get(index) : air.remove(index);
                if (random.nextBoolean()) {
                    air.addAll(deliver(
                            robots.get(message instanceof Request request ? request.to() : ((Reply) message).to()),
                            message));
                }
            }
        }
        double mean = (0 * 4 + 8 * 8 + 1 * 2) / (4.0 + 8 + 2);
        robots.values().forEach(robot -> assertThat(state(robot)).isCloseTo(mean, within(1e-9)));
    }
}
