package covey.simulation;

import static java.util.Objects.requireNonNull;

import covey.broker.Broker;
import covey.link.LiveLoop;
import covey.message.Actor;
import covey.message.Message;
import covey.station.RefusedException;
import covey.station.Station;
import covey.station.StationElection;
import covey.station.StationHandle;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A real broker in real time: each actor has its own thread and its own Paho connection. */
public final class MqttNetwork implements Network {
    private static final double PATIENCE_SECONDS = 10;

    private final Broker broker;
    private final String fleet;
    private final double loss;
    private final SplittableRandom random;
    private final DoubleSupplier clock = LiveLoop.monotonicClock();
    private final Map<String, LiveLoop> robots = new ConcurrentHashMap<>();
    private @Nullable LiveLoop stationLoop;
    private @Nullable StationElection soleStation;

    public MqttNetwork(Broker broker, String fleet, double loss, long seed) {
        this.broker = broker;
        this.fleet = fleet;
        this.loss = loss;
        random = new SplittableRandom(seed);
    }

    @Override
    public void add(String robot, Actor actor, Message will) {
        RandomGenerator own = random.split();
        var seat = new LiveLoop.Client(
                broker.locator(),
                fleet,
                "robot/" + robot,
                will,
                message -> !NetworkConditions.isBetweenRobots(message) || own.nextDouble() >= loss);
        LiveLoop loop = new LiveLoop(actor, seat, clock);
        robots.put(robot, loop);
        loop.start();
    }

    @Override
    public StationHandle add(Station station) {
        StationElection election = new StationElection(station, broker.isEmbedded());
        soleStation = election;
        LiveLoop loop = new LiveLoop(
                election, new LiveLoop.Client(broker.locator(), fleet, "station", null, message -> true), clock);
        stationLoop = loop;
        loop.start();
        runUntil(nowSeconds() + PATIENCE_SECONDS, () -> election.isInCommand() && loop.isConnected());
        if (!loop.isConnected()) {
            throw new RefusedException("The broker at " + broker.address()
                    + " does not answer. Start it, or leave out --broker to use Covey's own.");
        }
        return StationHandle.of(station, loop);
    }

    @Override
    public void remove(String robot) {
        requireNonNull(robots.remove(robot)).close();
    }

    @Override
    public <T> T read(String robot, Supplier<T> reading) {
        return requireNonNull(robots.get(robot)).read(reading);
    }

    @Override
    public void runUntil(double seconds, BooleanSupplier done) {
        while (nowSeconds() < seconds && !done.getAsBoolean()) {
            LockSupport.parkNanos((long) (Math.min(0.005, seconds - nowSeconds()) * 1e9));
        }
        loops().forEach(LiveLoop::rethrowFailure);
        if (soleStation != null) {
            soleStation.requireNoRival();
        }
    }

    @Override
    public double nowSeconds() {
        return clock.getAsDouble();
    }

    private Stream<LiveLoop> loops() {
        return Stream.concat(Stream.ofNullable(stationLoop), robots.values().stream());
    }

    @Override
    public void close() {
        loops().forEach(LiveLoop::halt);
        loops().parallel().forEach(LiveLoop::close);
    }
}
