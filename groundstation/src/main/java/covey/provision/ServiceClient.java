package covey.provision;

import static java.util.Objects.requireNonNullElse;

import covey.link.BrokerAddress;
import covey.link.BrokerLocator;
import covey.link.MqttLink;
import covey.message.ServiceAnswer;
import covey.message.ServiceCall;
import covey.station.RefusedException;
import java.io.ByteArrayOutputStream;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A request-and-reply client for robots' services, through the broker. It repeats each call until it is answered. */
public final class ServiceClient implements AutoCloseable {
    private static final int REPEAT_MILLIS = 1000;

    private final MqttLink link;
    private final Duration patience;
    private final AtomicLong numbers = new AtomicLong(new SecureRandom().nextInt() & 0xFFFF_FFFFL);
    private final Map<String, CompletableFuture<ServiceAnswer>> waiting = new ConcurrentHashMap<>();

    /** The patience is how long a robot may stay silent. */
    public ServiceClient(FleetFolder folder, BrokerAddress broker, Duration patience) {
        this.patience = patience;
        link = new MqttLink(
                BrokerLocator.of(broker, folder.authority().station()),
                folder.fleet().name(),
                "station",
                null,
                message -> {
                    if (message instanceof ServiceAnswer answer) {
                        Optional.ofNullable(waiting.get(answer.robot() + "/" + answer.seq()))
                                .ifPresent(call -> call.complete(answer));
                    }
                });
        link.subscribeTo(Set.of("robot/+/service"));
        link.open();
        for (int waited = 0; waited < 500 && !link.isUp(); waited++) {
            LockSupport.parkNanos(10_000_000);
        }
        if (!link.isUp()) {
            link.close();
            throw new RefusedException("The broker at " + broker
                    + " does not answer. Run 'covey station' on this fleet folder first, or give --broker.");
        }
    }

    ServiceAnswer ask(String robot) {
        return call(robot, ServiceCall.Action.ASK, null, 0, null, null);
    }

    ServiceAnswer call(
            String robot,
            ServiceCall.Action action,
            @Nullable String name,
            long offset,
            byte @Nullable [] data,
            byte @Nullable [] signature) {
        ServiceCall call = new ServiceCall(
                robot, numbers.incrementAndGet(), action, name, offset, encoded(data), encoded(signature));
        CompletableFuture<ServiceAnswer> answer = new CompletableFuture<>();
        waiting.put(robot + "/" + call.seq(), answer);
        try {
            for (long waited = 0; waited < patience.toMillis(); waited += REPEAT_MILLIS) {
                link.publish(call);
                ServiceAnswer heard = answer.copy()
                        .completeOnTimeout(null, REPEAT_MILLIS, TimeUnit.MILLISECONDS)
                        .join();
                if (heard != null) {
                    return heard;
                }
            }
            throw new SilenceException();
        } finally {
            waiting.remove(robot + "/" + call.seq());
        }
    }

    /** No answer came. */
    public static final class SilenceException extends RefusedException {
        private static final long serialVersionUID = 1;

        SilenceException() {
            super("it does not answer");
        }
    }

    static ServiceAnswer granted(ServiceAnswer answer) {
        if (answer.refusal() != null) {
            throw new RefusedException(answer.refusal());
        }
        return answer;
    }

    private static @Nullable String encoded(byte @Nullable [] bytes) {
        return bytes == null ? null : Base64.getEncoder().encodeToString(bytes);
    }

    /** The name is {@code frame}, {@code logs} for a list of them, or one from that list. */
    public byte[] fetch(String robot, String name) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        byte[] piece;
        try {
            do {
                piece = Base64.getDecoder()
                        .decode(requireNonNullElse(
                                granted(call(robot, ServiceCall.Action.FETCH, name, whole.size(), null, null))
                                        .data(),
                                ""));
                whole.writeBytes(piece);
            } while (piece.length == ServiceCall.PIECE_BYTES);
        } catch (RefusedException e) {
            throw new RefusedException("Nothing can be fetched from " + robot + ": " + e.getMessage() + ".");
        }
        return whole.toByteArray();
    }

    @Override
    public void close() {
        link.close();
    }
}
