package covey.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import covey.input.BadInputException;
import covey.link.Credentials;
import covey.message.Json;
import covey.message.Manifest;
import covey.message.Message;
import covey.message.RobotState;
import covey.message.ServiceAnswer;
import covey.message.ServiceCall;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the station's service calls on a thread of its own, so that no disk holds up the control loop. */
final class ServiceHandler {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceHandler.class);

    /** The robot as the control loop last saw it. It is healthy once it has run for a while, heard the station and not failed. */
    record Condition(RobotState state, boolean devicesSound, boolean healthy) {}

    private final RobotFile file;
    private final String boot;
    private final UpdateSlots slots;
    private final @Nullable Supplier<byte[]> camera;
    private final BlockingQueue<ServiceCall> calls = new ArrayBlockingQueue<>(8);
    private volatile Condition condition = new Condition(RobotState.DISARMED, false, false);
    private byte[] snapshot = new byte[0];
    private boolean restarting;

    ServiceHandler(RobotFile file, String boot, UpdateSlots slots, @Nullable Supplier<byte[]> camera) {
        this.file = file;
        this.boot = boot;
        this.slots = slots;
        this.camera = camera;
    }

    void report(Condition now) {
        condition = now;
    }

    /** A call that finds no room is dropped; the station repeats it. */
    boolean take(ServiceCall call) {
        return calls.offer(call);
    }

    /** Returns when the firmware should end, so that the launcher starts an update. */
    void serve(Consumer<Message> answers, BooleanSupplier alive) throws InterruptedException {
        while (!restarting && alive.getAsBoolean()) {
            ServiceCall call = calls.poll(200, TimeUnit.MILLISECONDS);
            try {
                if (condition.healthy) {
                    slots.confirm(condition.devicesSound);
                }
                if (call != null) {
                    answers.accept(answer(call));
                }
            } catch (IOException e) {
                LOG.debug("the state folder cannot be used", e);
            }
        }
    }

    private ServiceAnswer answer(ServiceCall call) throws IOException {
        String refusal = null;
        UpdateSlots.Piece wanted = null;
        String data = null;
        try {
            if (call.action() != ServiceCall.Action.ASK) {
                requireDisarmed();
            }
            switch (call.action()) {
                case ASK -> {}
                case OFFER -> {
                    slots.begin(verified(call));
                    wanted = slots.wanted();
                }
                case PIECE -> {
                    slots.append(
                            new UpdateSlots.Piece(requireNonNullElse(call.name(), ""), call.offset()),
                            decoded(call.data()));
                    wanted = slots.wanted();
                }
                case SWITCH -> {
                    slots.seal();
                    requireDisarmed();
                    slots.schedule(condition.devicesSound);
                    restarting = true;
                }
                case FETCH ->
                    data = Base64.getEncoder()
                            .encodeToString(fetch(requireNonNullElse(call.name(), ""), call.offset()));
            }
        } catch (IOException | IllegalArgumentException | BadInputException e) {
            refusal = e instanceof UpdateSlots.Refusal ? e.getMessage() : "it failed: " + e.getMessage();
        }
        return new ServiceAnswer(
                file.robot().id(),
                boot,
                call.seq(),
                slots.runningSlot(),
                slots.isOnTrial(),
                refusal,
                wanted == null ? null : wanted.name(),
                wanted == null ? 0 : wanted.offset(),
                data);
    }

    /** A paused robot goes on by itself, so it counts as armed. */
    private void requireDisarmed() throws UpdateSlots.Refusal {
        if (condition.state == RobotState.RUNNING || condition.state == RobotState.PAUSED) {
            throw new UpdateSlots.Refusal("it is armed: stop the fleet first");
        }
    }

    private Manifest verified(ServiceCall call) throws IOException {
        if (file.credentials() == null) {
            throw new UpdateSlots.Refusal("it has no key to check an update with");
        }
        byte[] signed = decoded(call.data());
        if (Credentials.isSigned(file.credentials(), signed, requireNonNullElse(call.signature(), ""))) {
            return Json.MAPPER.readValue(signed, Manifest.class);
        }
        throw new UpdateSlots.Refusal("the update is not signed with this fleet's key");
    }

    private static byte[] decoded(@Nullable String base64) {
        return Base64.getDecoder().decode(requireNonNullElse(base64, ""));
    }

    /** The name is {@code frame}, {@code logs} for a list of them, or one from that list. */
    private byte[] fetch(String name, long offset) throws IOException {
        List<Path> logs = RobotLogWriter.logsIn(file.logFolder());
        for (Path log : logs) {
            if (log.getFileName().toString().equals(name)) {
                try (InputStream stream = Files.newInputStream(log)) {
                    stream.skipNBytes(offset);
                    return stream.readNBytes(ServiceCall.PIECE_BYTES);
                }
            }
        }
        if (offset == 0 && name.equals("frame") && camera != null) {
            snapshot = camera.get();
        } else if (offset == 0 && name.equals("logs")) {
            snapshot = logs.stream()
                    .map(log -> log.getFileName() + "\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8);
        } else if (offset <= 0 || offset > snapshot.length) {
            throw new UpdateSlots.Refusal(name.equals("frame") ? "it has no camera" : "it has no " + name);
        }
        return Arrays.copyOfRange(
                snapshot, (int) offset, (int) Math.min(snapshot.length, offset + ServiceCall.PIECE_BYTES));
    }
}
