package covey.simulation;

import static java.util.Objects.requireNonNull;

import covey.message.Actor;
import covey.message.Message;
import covey.message.MessageCodec;
import covey.station.Station;
import covey.station.StationHandle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A simulated clock and broker. Messages are immutable, and are handed over as they are. One seed gives one history. */
public final class VirtualNetwork implements Network {
    private static final String STATION = "";

    /** Fewer steps than this take less time than waking another core does. */
    private static final int LEAST_PARALLEL_STEPS = 16;

    private static final class Member {
        final Actor actor;
        final boolean isStation;
        final @Nullable Message will;
        List<Message> inbox = new ArrayList<>();
        Set<String> filters = Set.of();
        double wakeSeconds = Double.NaN;
        boolean removed;

        Member(Actor actor, @Nullable Message will) {
            this.actor = actor;
            isStation = actor instanceof Station;
            this.will = will;
        }
    }

    /** A delivery, or without a message a wake-up. */
    private record Event(
            double seconds,
            long order,
            Member member,
            @Nullable Message message) implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            return seconds != other.seconds ? Double.compare(seconds, other.seconds) : Long.compare(order, other.order);
        }
    }

    private final NetworkConditions conditions;
    private final RandomGenerator random;
    private final Map<String, Member> members = new HashMap<>();
    private final TopicRouter<Member> router = new TopicRouter<>();
    private final Queue<Event> events = new PriorityQueue<>();
    private double nowSeconds;
    private long scheduled;
    private Channel channel = new Channel(Double.POSITIVE_INFINITY);
    private boolean throughWire;
    private @Nullable DoubleConsumer barrier;

    public VirtualNetwork(NetworkConditions conditions, long seed) {
        this.conditions = conditions;
        random = new SplittableRandom(seed);
    }

    /** Has every message encoded and decoded from now on, which is slower and must change nothing. */
    void useWireFormat() {
        throughWire = true;
    }

    @Override
    public void shareChannel(double framesPerSecond) {
        channel = new Channel(framesPerSecond);
    }

    @Override
    public void stepTogether(DoubleConsumer before) {
        barrier = before;
    }

    @Override
    public void add(String robot, Actor actor, Message will) {
        join(robot, new Member(actor, will));
    }

    @Override
    public StationHandle add(Station station) {
        Member member = new Member(station, null);
        join(STATION, member);
        return new StationHandle() {
            @Override
            public <T> T read(Function<Station, T> question) {
                return question.apply(station);
            }

            @Override
            public void command(Consumer<Station> command) {
                command.accept(station);
                step(member);
            }

            @Override
            public boolean isConnected() {
                return true;
            }
        };
    }

    private void join(String name, Member member) {
        if (members.containsKey(name)) {
            remove(name);
        }
        members.put(name, member);
        schedule(nowSeconds, member, new Message.Connected(name));
    }

    @Override
    public void remove(String robot) {
        Member member = requireNonNull(members.remove(robot));
        member.removed = true;
        resubscribe(member, Set.of());
        if (member.will != null) {
            publish(member.will);
        }
    }

    @Override
    public <T> T read(String robot, Supplier<T> reading) {
        return reading.get();
    }

    @Override
    public void runUntil(double seconds, BooleanSupplier done) {
        while (!done.getAsBoolean()) {
            if (events.isEmpty() || events.element().seconds > seconds) {
                nowSeconds = seconds;
                return;
            }
            if (barrier != null && isRobotsWakeUp(events.element())) {
                wakeTogether(barrier);
                continue;
            }
            Event next = events.remove();
            nowSeconds = next.seconds;
            if (next.message != null) {
                next.member.inbox.add(next.message);
            }
            if (!next.member.removed
                    && ((next.message != null && next.message.wakes()) || next.seconds == next.member.wakeSeconds)) {
                step(next.member);
            }
        }
    }

    private static boolean isRobotsWakeUp(Event event) {
        return event.message == null && !event.member.isStation;
    }

    /** No robot sees what another does at the same moment, and their outputs are sent in order. So the number of cores changes nothing. */
    private void wakeTogether(DoubleConsumer before) {
        nowSeconds = events.element().seconds;
        Set<Member> due = new LinkedHashSet<>();
        while (!events.isEmpty() && events.element().seconds == nowSeconds && isRobotsWakeUp(events.element())) {
            Member member = events.remove().member;
            if (!member.removed && member.wakeSeconds == nowSeconds) {
                due.add(member);
            }
        }
        if (due.size() > 1) {
            before.accept(nowSeconds);
        }
        if (due.size() < LEAST_PARALLEL_STEPS) {
            due.forEach(this::step);
            return;
        }
        List<Member> batch = List.copyOf(due);
        List<Actor.Output> outputs = batch.parallelStream().map(this::decide).toList();
        for (int index = 0; index < batch.size(); index++) {
            send(batch.get(index), outputs.get(index));
        }
    }

    private void step(Member member) {
        send(member, decide(member));
    }

    private Actor.Output decide(Member member) {
        List<Message> inbox = member.inbox;
        member.inbox = new ArrayList<>();
        return member.actor.step(nowSeconds, inbox);
    }

    private void send(Member member, Actor.Output output) {
        if (!output.subscriptions().equals(member.filters)) {
            resubscribe(member, output.subscriptions());
        }
        output.outbox().forEach(this::publish);
        if (output.wakeSeconds() != member.wakeSeconds) {
            member.wakeSeconds = output.wakeSeconds();
            schedule(member.wakeSeconds, member, null);
        }
    }

    private void resubscribe(Member member, Set<String> filters) {
        member.filters.stream()
                .filter(filter -> !filters.contains(filter))
                .forEach(filter -> router.unsubscribe(member, filter));
        filters.stream()
                .filter(filter -> !member.filters.contains(filter))
                .forEach(filter -> router.subscribe(member, filter)
                        .forEach(kept -> schedule(nowSeconds + conditions.delaySeconds(), member, kept)));
        member.filters = filters;
    }

    /** Puts a message on the network, as any client of the broker could. */
    public void publish(Message sent) {
        String topic = sent.topic();
        List<Member> receivers = router.subscribersOf(topic);
        double upSeconds = topic.startsWith("robot/") ? channel.hopSeconds(nowSeconds) : 0;
        if (receivers.isEmpty() && !sent.retained()) {
            return;
        }
        Message message = throughWire ? MessageCodec.decode(topic, MessageCodec.encode(sent)) : sent;
        if (message.retained()) {
            router.retain(message);
        }
        boolean betweenRobots = NetworkConditions.isBetweenRobots(message);
        for (Member receiver : receivers) {
            double airSeconds = receiver.isStation ? upSeconds : channel.hopSeconds(nowSeconds);
            if (!betweenRobots) {
                schedule(nowSeconds + airSeconds + conditions.delaySeconds(), receiver, message);
            } else if (random.nextDouble() >= conditions.loss()) {
                relay(receiver, message, airSeconds);
                if (random.nextDouble() < conditions.duplicates()) {
                    relay(receiver, message, airSeconds);
                }
            }
        }
    }

    private void relay(Member receiver, Message message, double airSeconds) {
        double delaySeconds = airSeconds + 2 * conditions.delaySeconds() * random.nextDouble();
        // Most announcements arrive before the step that they wait for, and need no place in the queue.
        if (!message.wakes() && nowSeconds + delaySeconds <= receiver.wakeSeconds) {
            receiver.inbox.add(message);
        } else {
            schedule(nowSeconds + delaySeconds, receiver, message);
        }
    }

    private void schedule(double seconds, Member member, @Nullable Message message) {
        events.add(new Event(seconds, scheduled++, member, message));
    }

    @Override
    public double nowSeconds() {
        return nowSeconds;
    }

    @Override
    public void close() {
        events.clear();
    }
}
