package covey.simulation;

import covey.message.Message;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A broker's bookkeeping: who gets a topic, and what is retained. Filters may hold {@code +}. */
final class TopicRouter<S> {
    private final class Channel {
        final List<S> subscribers = new ArrayList<>();
        final Map<String, Message> retained = new LinkedHashMap<>();

        /** Those whose subscribers have been listed since this one's last changed. */
        final Set<String> listedTopics = new HashSet<>();

        void forgetLists() {
            listedTopics.forEach(subscribersByTopic::remove);
            listedTopics.clear();
        }
    }

    /** Which levels of a filter are wildcards, as bits, and how many levels it has. */
    private record Form(int wildLevels, int levels) {}

    private final Set<Form> forms = new LinkedHashSet<>();
    private final Map<String, Channel> channels = new HashMap<>();
    private final Map<String, List<Channel>> channelsByTopic = new HashMap<>();
    private final Map<String, List<S>> subscribersByTopic = new HashMap<>();
    private final Map<String, Message> retained = new LinkedHashMap<>();

    /** Returns the retained messages that the filter matches. */
    Collection<Message> subscribe(S subscriber, String filter) {
        String[] levels = filter.split("/");
        if (forms.add(new Form(
                IntStream.range(0, levels.length)
                        .map(level -> levels[level].equals("+") ? 1 << level : 0)
                        .sum(),
                levels.length))) {
            channelsByTopic.clear();
            subscribersByTopic.clear();
            List.copyOf(retained.values()).forEach(this::retain);
        }
        channel(filter).subscribers.add(subscriber);
        channel(filter).forgetLists();
        return channel(filter).retained.values();
    }

    void unsubscribe(S subscriber, String filter) {
        channel(filter).subscribers.remove(subscriber);
        channel(filter).forgetLists();
    }

    void retain(Message message) {
        retained.put(message.topic(), message);
        channelsOf(message.topic()).forEach(channel -> channel.retained.put(message.topic(), message));
    }

    List<S> subscribersOf(String topic) {
        return subscribersByTopic.computeIfAbsent(topic, this::listSubscribers);
    }

    private List<S> listSubscribers(String topic) {
        List<S> subscribers = new ArrayList<>();
        for (Channel channel : channelsOf(topic)) {
            subscribers.addAll(channel.subscribers);
            channel.listedTopics.add(topic);
        }
        return List.copyOf(subscribers);
    }

    private List<Channel> channelsOf(String topic) {
        return channelsByTopic.computeIfAbsent(topic, unused -> {
            String[] levels = topic.split("/");
            return forms.stream()
                    .filter(form -> form.levels == levels.length)
                    .map(form -> channel(IntStream.range(0, levels.length)
                            .mapToObj(level -> (form.wildLevels >> level & 1) == 1 ? "+" : levels[level])
                            .collect(Collectors.joining("/"))))
                    .toList();
        });
    }

    private Channel channel(String filter) {
        return channels.computeIfAbsent(filter, unused -> new Channel());
    }
}
