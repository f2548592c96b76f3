package covey.usercode;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import covey.link.Daemons;
import covey.message.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The user's own CPython, as a child that answers one request at a time. Each request is a line of JSON, and so is each answer.
 * A child that hangs is ended, and the next instance that is made starts another.
 */
public final class PythonProcess implements AutoCloseable {
    /** The child was ended from outside, so a simulation says nothing about the user's code, and must not be kept as a result. */
    public static final class Killed extends RuntimeException {
        private static final long serialVersionUID = 1;

        Killed(int status) {
            super("Python was killed, with status " + status
                    + ", so the run is void. Check that the machine is not out of memory.");
        }
    }

    /** A user's file, in Base64, and the class that it must define. */
    record Source(String name, String className, String text) {}

    private static final long TICK_NANOS = 100_000_000;

    /** Waits are counted in ticks, so that the time for which a laptop sleeps is not taken for a hang. */
    private static final int REAL_TIME_CALL_TICKS = 25;

    private static final int SIMULATED_CALL_TICKS = 50;

    /** A board takes a while to import NumPy. */
    private static final int LOAD_TICKS = 600;

    private static final long SPIN_NANOS = 200_000;
    private static final int TRACEBACK_TICKS = 5;
    private static final Set<Integer> KILLED_STATUSES = Set.of(128 + 1, 128 + 9, 128 + 15);
    private static final Pattern FRAME = Pattern.compile("File \"(.*)\", line (\\d+)");
    private static final String LOADING = "Python is still loading";

    private final boolean realTime;
    private final Set<Source> sources = new CopyOnWriteArraySet<>();
    private final AtomicInteger ticksLeft = new AtomicInteger(Integer.MAX_VALUE);
    private volatile @Nullable Process child;
    private volatile @Nullable String loadFault;
    private volatile boolean closed;
    private BufferedReader answers = new BufferedReader(Reader.nullReader());
    private int life;
    private String ending = "";
    private @Nullable Integer killedStatus;

    PythonProcess(boolean realTime) {
        this.realTime = realTime;
    }

    /** Imports take seconds on a board, so in real time they are done at once, beside the control loop. */
    void preload(Source source) {
        if (!sources.add(source)) {
            return;
        }
        if (realTime) {
            loadFault = LOADING;
            Daemons.start("covey-python-load", this::loadAll);
        } else {
            loadAll();
        }
    }

    private synchronized void loadAll() {
        Source loading = sources.iterator().next();
        try {
            if (child == null) {
                start();
            }
            for (Source source : sources) {
                loading = source;
                exchange(List.of("load", source.name, source.className, source.text), LOAD_TICKS, () -> 0);
            }
            loadFault = null;
        } catch (UserInstance.Failure failure) {
            loadFault = loading.name + " " + failure.getMessage();
        }
    }

    @Nullable
    String loadFault() {
        return loadFault;
    }

    private void start() {
        String python = requireNonNullElse(System.getenv("COVEY_PYTHON"), "python3");
        // Isolated from the working folder, whose files could hide Python's own modules and are not sent to robots.
        ProcessBuilder builder = new ProcessBuilder(
                        python,
                        "-c",
                        "import sys; sys.path[:] = filter(None, sys.path); import json; exec(json.loads(sys.stdin.buffer.readline()))")
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putIfAbsent("OPENBLAS_NUM_THREADS", "1");
        builder.environment().putIfAbsent("PYTHONHASHSEED", "0");
        Process started;
        try {
            started = builder.start();
        } catch (IOException e) {
            throw new UserInstance.Failure("needs Python, and '" + python
                    + "' cannot be run. Install Python 3 and NumPy, or name the interpreter in COVEY_PYTHON");
        }
        child = started;
        life++;
        answers = started.inputReader(StandardCharsets.UTF_8);
        Daemons.start("covey-python-watchdog", () -> endIfHung(started));
        exchange(resource("child.py"), LOAD_TICKS, () -> 0);
        exchange(resource("covey.py"), LOAD_TICKS, () -> 0);
    }

    /** The text of one of the child's own files. */
    public static String resource(String name) {
        try (InputStream text = requireNonNull(PythonProcess.class.getResourceAsStream(name))) {
            return new String(text.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Makes a robot's instance anew, and gives the child's life, which its calls must name. */
    synchronized int create(String key, Source source, Consumer<JsonNode> methods) {
        if ((child == null || loadFault != null) && !closed && (realTime || life == 0)) {
            loadAll();
        }
        if (child == null && loadFault == null) {
            throw new UserInstance.Failure(ending);
        }
        if (loadFault != null) {
            throw new UserInstance.Failure("cannot be loaded: " + loadFault);
        }
        methods.accept(call(life, List.of("create", key, source.name, source.className), () -> 0));
        return life;
    }

    /** The supplier answers the user's calls of {@code random}. */
    synchronized JsonNode call(int ofLife, List<?> request, DoubleSupplier random) {
        if (child == null || ofLife != life) {
            throw new UserInstance.Failure(ending);
        }
        return exchange(request, realTime ? REAL_TIME_CALL_TICKS : SIMULATED_CALL_TICKS, random);
    }

    private JsonNode exchange(Object request, int ticks, DoubleSupplier random) {
        Process running = requireNonNull(child);
        ticksLeft.set(ticks);
        String line = "";
        try {
            for (line = ask(running, request); "random".equals(line); ) {
                line = ask(running, random.getAsDouble());
            }
            JsonNode answer = line != null && line.startsWith("{") ? Json.MAPPER.readTree(line) : null;
            if (answer == null) {
                throw end(running);
            }
            if (answer.has("failure")) {
                throw new UserInstance.Failure(answer.get("failure").asText());
            }
            return answer;
        } catch (IOException e) {
            throw end(running);
        } finally {
            ticksLeft.set(Integer.MAX_VALUE);
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Yielding only spares the other core, and decides nothing.
    private @Nullable String ask(Process running, Object request) throws IOException {
        OutputStream requests = running.getOutputStream();
        requests.write(Json.MAPPER.writeValueAsBytes(request));
        requests.write('\n');
        requests.flush();
        // Waking a sleeping core takes longer than most answers do.
        for (long end = System.nanoTime() + SPIN_NANOS; !answers.ready() && System.nanoTime() < end; ) {
            Thread.yield();
        }
        return answers.readLine();
    }

    /** A child that is ended, or that crashes, writes its stack in place of an answer. */
    private UserInstance.Failure end(Process running) {
        String place = "";
        try {
            for (String line = answers.readLine(); line != null && place.isEmpty(); line = answers.readLine()) {
                Matcher frame = FRAME.matcher(line);
                if (frame.find() && sources.stream().anyMatch(source -> source.name.equals(frame.group(1)))) {
                    place = " at " + frame.group(1) + ", line " + frame.group(2);
                }
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(PythonProcess.class).debug("the child left no stack", e);
        }
        boolean hung = ticksLeft.get() <= 0;
        int status = running.onExit().join().exitValue();
        child = null;
        killedStatus = !hung && !closed && KILLED_STATUSES.contains(status) ? status : null;
        String words =
                hung ? "hangs" + place : "ended Python, with status " + status + (place.isEmpty() ? "" : "," + place);
        ending = "shares its Python with code that " + words;
        return new UserInstance.Failure(words);
    }

    private void endIfHung(Process running) {
        while (running.isAlive()) {
            LockSupport.parkNanos(TICK_NANOS);
            int left = running.isAlive() ? ticksLeft.decrementAndGet() : 1;
            if (left == 0) {
                // The interpreter may be a wrapper, with the real one below it.
                running.descendants().forEach(ProcessHandle::destroy);
                running.toHandle().destroy();
            } else if (left < -TRACEBACK_TICKS) {
                kill(running);
            }
        }
    }

    private static void kill(Process running) {
        running.descendants().forEach(ProcessHandle::destroyForcibly);
        running.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        closed = true;
        Process running = child;
        if (running != null) {
            kill(running);
        }
        if (killedStatus != null && !realTime) {
            throw new Killed(killedStatus);
        }
    }
}
