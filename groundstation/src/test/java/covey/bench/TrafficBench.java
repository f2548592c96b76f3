package covey.bench;

import covey.fleet.Fleet;
import covey.message.Actor;
import covey.message.Message;
import covey.message.MessageCodec;
import covey.message.Truth;
import covey.simulation.Network;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.testing.ObservedNetwork;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The bytes of MQTT that a marching robot sends and receives at 5 Hz, from 100 robots to 1,000. */
public final class TrafficBench {
    private static final double FROM_SECONDS = 20;
    private static final double SECONDS = 10;

    private TrafficBench() {}

    public static void main(String[] arguments) {
        for (int robots : arguments.length == 0 ? List.of(100, 300, 1000) : List.of(Integer.valueOf(arguments[0]))) {
            Fleet fleet = TestFleets.marching(robots, 5);
            Map<String, Long> kinds = new TreeMap<>();
            long[] sent = new long[robots];
            long[] received = new long[robots];
            long[] packets = new long[2];
            Network network = new ObservedNetwork(
                    new VirtualNetwork(new NetworkConditions(0, 0, 0.005), 0), (robot, actor) -> (now, inbox) -> {
                        Actor.Output output = actor.step(now, inbox);
                        int index = Integer.parseInt(robot.substring(1)) - 1;
                        for (Message message : now < FROM_SECONDS ? List.<Message>of() : output.outbox()) {
                            if (!(message instanceof Truth)) {
                                sent[index] += bytes(message);
                                packets[0]++;
                                kinds.merge(
                                        message.getClass().getSimpleName(),
                                        (long) (1000 * bytes(message) / SECONDS / robots),
                                        Long::sum);
                            }
                        }
                        for (Message message : now < FROM_SECONDS ? List.<Message>of() : inbox) {
                            received[index] += bytes(message);
                            packets[1]++;
                        }
                        return output;
                    });
            // An epoch as long as a real station's.
            new Simulation(fleet, network, 0, 1_800_000_000_000L, TrialSink.NONE)
                    .run(RunLength.ofSeconds(FROM_SECONDS + SECONDS), () -> false);
            kinds.replaceAll((kind, milli) -> milli / 1000);
            System.out.printf(
                    "%d robots: sent %s; received %s; %.0f and %.0f messages a second; B/s %s%n",
                    robots,
                    rates(sent),
                    rates(received),
                    packets[0] / SECONDS / robots,
                    packets[1] / SECONDS / robots,
                    kinds);
        }
    }

    /** With the topic and MQTT's own header. */
    private static int bytes(Message message) {
        return 5 + ("covey/crowd/" + message.topic()).length() + MessageCodec.encode(message).length;
    }

    private static String rates(long[] bytes) {
        long[] sorted = LongStream.of(bytes).sorted().toArray();
        return "mean %.1f, median %.1f, most %.1f kB/s"
                .formatted(
                        LongStream.of(bytes).average().orElseThrow() / SECONDS / 1000,
                        sorted[sorted.length / 2] / SECONDS / 1000,
                        sorted[sorted.length - 1] / SECONDS / 1000);
    }
}
