package covey.truth;

import covey.device.SelfDiagnosing;
import covey.ros.PoseTopic;
import covey.ros.RosMessage;
import covey.ros.RosNode;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Bodies from one topic of poses each. */
final class RosPoses implements BodyFeed {
    private final RosNode node;
    private final String pattern;
    private final Map<String, SelfDiagnosing> topics = new ConcurrentHashMap<>();
    private final Map<String, Tracked> bodies = new ConcurrentHashMap<>();

    /** The pattern has {@code {id}} for a body's name. */
    RosPoses(String pattern, int domain) {
        this.pattern = pattern;
        node = new RosNode(domain);
    }

    @Override
    public Map<String, Tracked> bodies(Collection<String> wanted) {
        for (String name : wanted) {
            topics.computeIfAbsent(
                    name,
                    unused -> name.matches("[\\w/]+")
                            ? new PoseTopic(node, pattern.replace("{id}", name), message -> take(name, message))
                            : () -> "'" + name + "' cannot be part of a topic; name its body with --name");
        }
        topics.values().stream()
                .filter(PoseTopic.class::isInstance)
                .map(PoseTopic.class::cast)
                .forEach(PoseTopic::connect);
        return bodies;
    }

    private void take(String name, RosMessage message) {
        Tracked body = new Tracked(message.vector("position", 3), message.vector("orientation", 4), System.nanoTime());
        if (BodyFeed.isPose(body.position(), body.orientation())) {
            bodies.put(name, body);
        } else {
            bodies.remove(name);
        }
    }

    @Override
    public List<String> alarms() {
        String troubles = topics.values().stream()
                .flatMap(topic -> Stream.ofNullable(topic.trouble()))
                .sorted()
                .limit(5)
                .collect(Collectors.joining("; "));
        return troubles.isEmpty() ? List.of() : List.of("Motion capture: " + troubles + ".");
    }

    @Override
    public void close() {
        node.close();
    }
}
