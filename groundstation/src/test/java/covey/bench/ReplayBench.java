package covey.bench;

import covey.fleet.EstimatorKind;
import covey.replay.CentralFilter;
import covey.replay.Recording;
import covey.replay.Replay;
import covey.trial.TrialSink;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;

/** Every estimator on one MR.CLAM recording, beside the central filter. The argument is its folder. */
public final class ReplayBench {
    private ReplayBench() {}

    public static void main(String[] arguments) {
        Recording recording = Recording.read(Path.of(arguments.length > 0 ? arguments[0] : "../shared/data/mrclam-6"));
        Replay replay = new Replay(recording);
        System.out.printf("dead reckoning %.3f%n", replay.deadReckoning().rmseM());
        Stream.of(recording.robots().keySet(), Set.of("1", "2"), Set.of("1"))
                .parallel()
                .map(users -> {
                    Replay.Result fusion = replay.run(EstimatorKind.FUSION, users, 0, 0, TrialSink.NONE);
                    return "%d with landmarks: gossip %.3f, central %.3f, fusion %.3f (%.1f%% inside), at 30%% loss %.3f"
                            .formatted(
                                    users.size(),
                                    replay.run(EstimatorKind.GOSSIP, users, 0, 0, TrialSink.NONE)
                                            .rmseM(),
                                    CentralFilter.rmseMetres(recording, users),
                                    fusion.rmseM(),
                                    100 * fusion.inside95(),
                                    replay.run(EstimatorKind.FUSION, users, 0.3, 0, TrialSink.NONE)
                                            .rmseM());
                })
                .forEachOrdered(System.out::println);
    }
}
