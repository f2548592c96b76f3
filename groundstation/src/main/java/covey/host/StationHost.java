package covey.host;

import static covey.input.BadInputException.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElseGet;

import covey.broker.Broker;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.input.BadInputException;
import covey.input.Numbers;
import covey.link.LiveLoop;
import covey.message.Actor;
import covey.message.Message;
import covey.station.LiveStationHandle;
import covey.station.OperatorChoices;
import covey.station.Phase;
import covey.station.RefusedException;
import covey.station.Retuning;
import covey.station.Station;
import covey.station.StationElection;
import covey.station.StationHandle;
import covey.trial.TrialLog;
import covey.truth.LiveTruth;
import covey.web.StationService;
import covey.web.SweepCall;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A running station's process: it begins trials, follows the fleet file, and remembers the operator's choices. */
public final class StationHost implements StationService, AutoCloseable {
    private static final long HAND_OVER_PATIENCE_NANOS = 3_000_000_000L;

    /** Time to connect and to listen for another station. With a broker that is not up yet, that comes later. */
    private static final long CLAIM_PATIENCE_NANOS = 3_000_000_000L;

    private static final long REREAD_NANOS = 500_000_000;

    /** A file system takes 255, and SQLite adds endings of its own. */
    private static final int MOST_NAME_BYTES = 240;

    /** Emulated sightings are made at steps, so these must come faster than any sensor's frames. */
    private static final double CAPTURE_PERIOD_SECONDS = 0.02;

    private final Path fleetFile;
    private final Broker broker;
    private final Operator operator;
    private final Consumer<Fleet> admission;
    private final TrialSeries series;
    private final StationElection election;
    private final LiveLoop loop;
    private final StationHandle handle;
    private final OperatorChoicesFile choicesFile;
    private final @Nullable LiveTruth truth;
    private volatile @Nullable String fileAlarm;
    private volatile @Nullable String refusedEdit;
    private String seenFiles = "";
    private long followedNanos;

    /** What the operator had set before a sweep's trial. Null in any other trial. */
    private volatile @Nullable OperatorSettings suspended;

    private record OperatorSettings(OperatorChoices choices, Map<String, Double> parameters) {}

    /** What its logs have lost. */
    private final Set<String> logTroubles = new CopyOnWriteArraySet<>();

    /** The admission throws for a fleet that the station must not run. */
    public StationHost(
            Path fleetFile,
            Fleet fleet,
            TrialLog log,
            Broker broker,
            Operator operator,
            Consumer<Fleet> admission,
            @Nullable LiveTruth truth) {
        this.truth = truth;
        this.fleetFile = fleetFile;
        this.broker = broker;
        this.operator = operator;
        this.admission = admission;
        series = new TrialSeries(new TrialSeries.Trial(fleet, stationOf(fleet, log), log));
        election = new StationElection(series, broker.isEmbedded());
        loop = new LiveLoop(
                this::step,
                new LiveLoop.Client(broker.locator(), fleet.name(), "station", null, message -> true),
                LiveLoop.monotonicClock());
        handle = new LiveStationHandle(() -> series.current().station(), loop);
        choicesFile = new OperatorChoicesFile(log.file().toAbsolutePath().resolveSibling(""), fleetFile, fleet.name());
    }

    /** The robots' copies may have older gains and parameters, so the orders always carry the station's. */
    private static Station stationOf(Fleet fleet, TrialLog log) {
        Station station = new Station(fleet, System.currentTimeMillis(), log);
        station.tune(station.parameters());
        return station;
    }

    private Actor.Output step(double nowSeconds, List<Message> inbox) {
        if (truth == null) {
            return election.step(nowSeconds, inbox);
        }
        series.current().station().see(truth.poses(fleet().ids()));
        Actor.Output output = election.step(nowSeconds, inbox);
        return new Actor.Output(
                output.outbox(),
                Math.min(output.wakeSeconds(), nowSeconds + CAPTURE_PERIOD_SECONDS),
                output.subscriptions());
    }

    /** Throws if another station commands the fleet. */
    public void start(boolean remembers) {
        OperatorChoices choices = remembers ? choicesFile.read(fleet()) : OperatorChoices.NONE;
        series.current().station().motion().restore(choices);
        loop.start();
        long startNanos = System.nanoTime();
        while (!election.isInCommand() && System.nanoTime() - startNanos < CLAIM_PATIENCE_NANOS) {
            LockSupport.parkNanos(20_000_000);
        }
        OperatorChoicesFile.told(choices).forEach(sentence -> operator.warn(sentence + " To forget it, add --fresh."));
    }

    /** To be called a few times a second. Throws once the station cannot go on. */
    public synchronized void tend() {
        if (suspended != null && read(Station::hasRun)) {
            endVariedTrial();
        }
        keepChoices();
        List<File> files = Stream.concat(Stream.of(fleetFile), fleet().namedFiles().paths().stream())
                .map(Path::toFile)
                .toList();
        String stamps = files.stream()
                .map(file -> file.lastModified() + " " + file.length())
                .toList()
                .toString();
        // An editor may be half way through saving a file that has only just changed.
        boolean settled =
                files.stream().allMatch(file -> Math.abs(System.currentTimeMillis() - file.lastModified()) > 500);
        // A refused edit may name files that are not watched yet.
        boolean due =
                !stamps.equals(seenFiles) || (fileAlarm != null && System.nanoTime() - followedNanos > REREAD_NANOS);
        if (due && settled) {
            seenFiles = stamps;
            takeFileEdits();
        }
    }

    /** The file may be another station's, until this one is in command. */
    private void keepChoices() {
        OperatorChoices choices = read(each -> each.motion().choices());
        if (election.isInCommand() && suspended == null) {
            choicesFile.keep(fleet(), choices, read(Station::isRunning));
        }
    }

    /** Stops the fleet, and keeps what the next station and the log need. */
    public synchronized void end() {
        if (election.isInCommand()) {
            handle.stop(false);
            keepChoices();
            awaitVerdict();
            awaitInputs();
        }
    }

    @Override
    public synchronized void takeFileEdits() {
        try {
            fileAlarm = follow(FleetFile.read(fleetFile));
            refusedEdit = null;
        } catch (BadInputException | RefusedException e) {
            refusedEdit = "The changed fleet file is not taken. " + e.getMessage();
            fileAlarm = refusedEdit;
        }
        followedNanos = System.nanoTime();
    }

    /** Returns an alarm if the change must wait. */
    private @Nullable String follow(Fleet changed) {
        if (changed.digest().equals(fleet().digest())) {
            return null;
        }
        endVariedTrial();
        if (suspended == null && Retuning.suffices(changed, fleet())) {
            admission.accept(changed);
            Map<String, Double> values = Retuning.after(fleet(), read(Station::parameters), changed);
            handle.command(station -> {
                series.amend(changed);
                station.tune(values);
            });
            return null;
        }
        String edited = changed.text().equals(fleet().text())
                ? "A file that " + fleetFile.getFileName() + " names"
                : String.valueOf(fleetFile.getFileName());
        if (!read(Station::phase).commands().contains(Phase.Command.NEW_TRIAL)) {
            return edited + " has changed. The station takes it once the fleet is stopped.";
        }
        require(
                changed.name().equals(fleet().name()),
                "The fleet's name is in its topics, and cannot change while the station runs. Restart the station.");
        admission.accept(changed);
        begin(
                changed,
                unusedFile(),
                "took the changed "
                        + (changed.text().equals(fleet().text()) ? "map, places or code" : fleetFile.getFileName()));
        return null;
    }

    @Override
    public @Nullable String refusedEdit() {
        return refusedEdit;
    }

    private Path unusedFile() {
        String stem =
                String.valueOf(TrialLog.freshPath(fleet().name()).getFileName()).replaceFirst("\\.db$", "");
        return Stream.iterate(1, count -> count + 1)
                .map(count ->
                        series.current().log().file().resolveSibling(stem + (count == 1 ? "" : "-" + count) + ".db"))
                .filter(file -> !Files.exists(file))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public synchronized void beginTrial(String name) {
        begin(fleet(), fileNamed(name), "began a new trial");
    }

    private Path fileNamed(String name) {
        require(
                name.matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}\\u200C\\u200D _.,()+=-]{0,99}")
                        && name.getBytes(UTF_8).length <= MOST_NAME_BYTES,
                "A trial's name is used as a file name. Use up to 100 letters, digits, spaces, '_', '.' or '-', or 80 in a script other than Latin.");
        return series.current().log().file().resolveSibling(name.replaceFirst("(?i)(\\.db)?$", ".db"));
    }

    @Override
    public synchronized void beginVariedTrial(SweepCall.Trial trial) {
        endVariedTrial();

        require(
                trial.seconds() > 0
                        && trial.variant().loss() >= 0
                        && trial.variant().loss() <= 1,
                "A run needs a time above 0, and a loss from 0 to 1.");
        awaitEndOfTrial();
        OperatorSettings own = operatorSettings();
        Fleet varied = fleet().with(trial.variant(), trial.fleetText());
        TrialLog log = new TrialLog(fileNamed(trial.name()), varied, "station", TrialLog.Pace.LIVE);
        Station station = stationOf(varied, log);
        station.vary(trial.variant(), trial.seconds());
        if (trial.variant().loss() > 0) {
            station.note(
                    "the robots drop " + Numbers.plain(trial.variant().loss()) + " of the law's messages on purpose");
        }
        switchTo(new TrialSeries.Trial(fleet(), station, log), trial.parameters(), "began a trial for a sweep");
        suspended = own;
    }

    @Override
    public void endVariedTrial() {
        // A command in any other trial must not wait for this object's lock.
        if (suspended != null) {
            synchronized (this) {
                if (suspended != null && read(Station::phase).commands().contains(Phase.Command.NEW_TRIAL)) {
                    begin(fleet(), unusedFile(), "went back to its fleet file");
                }
            }
        }
    }

    private void begin(Fleet fleet, Path file, String cause) {
        awaitEndOfTrial();
        OperatorSettings own = requireNonNullElseGet(suspended, this::operatorSettings);
        Map<String, Double> values = Retuning.after(fleet(), own.parameters, fleet);
        TrialLog log = new TrialLog(file, fleet, "station", TrialLog.Pace.LIVE);
        Station station = stationOf(fleet, log);
        // A new trial drives its route from the beginning.
        station.motion()
                .restore(
                        OperatorChoicesFile.taskOf(fleet).equals(OperatorChoicesFile.taskOf(fleet()))
                                ? own.choices.with(null, null)
                                : OperatorChoices.NONE);
        switchTo(new TrialSeries.Trial(fleet, station, log), values, cause);
        suspended = null;
    }

    private OperatorSettings operatorSettings() {
        return new OperatorSettings(read(each -> each.motion().choices()), read(Station::parameters));
    }

    private void awaitEndOfTrial() {
        read(Station::phase).require(Phase.Command.NEW_TRIAL);
        awaitVerdict();
        awaitInputs();
    }

    private void switchTo(TrialSeries.Trial next, Map<String, Double> parameters, String cause) {
        TrialSeries.Trial last = series.current();
        // A start that slipped in meanwhile ends here, since a new station begins with the fleet stopped.
        loop.command(() -> {
            next.station().inheritRobots(last.station());
            next.station().tune(parameters);
            series.begin(next);
        });
        loop.awaitStep();
        close(last.log());
        operator.inform("The station " + cause + ", and logs to " + next.log().file() + ".");
    }

    /** A run's record closes once each robot has answered the stop or gone silent, which takes under two seconds. */
    private void awaitVerdict() {
        while (!read(station -> station.hasRunEnded() || station.phase() == Phase.RUNNING)) {
            LockSupport.parkNanos(20_000_000);
        }
    }

    /** Waits for the robots' odometry and sightings, for as long as they keep coming. */
    @Override
    public void awaitInputs() {
        long progressNanos = System.nanoTime();
        for (double owed = read(Station::owedInputSeconds); owed > 0; LockSupport.parkNanos(20_000_000)) {
            double left = read(Station::owedInputSeconds);
            if (left < owed) {
                progressNanos = System.nanoTime();
                operator.noteProgress();
            } else if (System.nanoTime() - progressNanos > HAND_OVER_PATIENCE_NANOS) {
                String loss = "Some robots have not handed over their inputs, so 'covey score' will find gaps in "
                        + trial() + ".";
                logTroubles.add(loss);
                operator.warn(loss);
                return;
            }
            owed = left;
        }
    }

    @Override
    public CameraFrame frameOf(String robot) {
        read(Station::phase).require(Phase.Command.CAMERA);
        return CameraFrames.fetch(robot, fleet(), fleetFile, broker.address());
    }

    @Override
    public Fleet fleet() {
        return series.current().fleet();
    }

    @Override
    public StationHandle handle() {
        return handle;
    }

    @Override
    public String trial() {
        return String.valueOf(series.current().log().file().getFileName());
    }

    @Override
    public List<String> alarms() {
        return Stream.concat(Stream.ofNullable(fileAlarm), truth == null ? Stream.empty() : truth.alarms().stream())
                .toList();
    }

    private <T> T read(Function<Station, T> question) {
        return handle.read(question);
    }

    private void close(TrialLog log) {
        log.close();
        Stream.ofNullable(log.trouble()).forEach(logTroubles::add);
    }

    /** Throws if any of its logs has lost entries. */
    @Override
    public synchronized void close() {
        loop.close();
        close(series.current().log());
        if (!logTroubles.isEmpty()) {
            throw new RefusedException(String.join("\n", logTroubles));
        }
    }
}
