package covey.bench;

import covey.fleet.EstimatorKind;
import covey.replay.BlindSpell;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Blind spells on MR.CLAM set 6, each on any robot, at any time, missing up to 3 rad. Arguments: how many seeds, and the first. */
public final class BlindSpellBench {
    private static final double ALLOWED_METRES = 0.1;

    private BlindSpellBench() {}

    public static void main(String[] arguments) {
        long first = Long.parseLong(arguments[1]);
        List<BlindSpell.Recovery> recoveries = LongStream.range(first, first + Long.parseLong(arguments[0]))
                .parallel()
                .mapToObj(seed -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    var spell = new BlindSpell(
                            String.valueOf(random.nextInt(1, 6)), random.nextInt(20, 700), random.nextDouble(-3, 3));
                    BlindSpell.Recovery recovery =
                            spell.replay(Path.of("../shared/data/mrclam-6"), EstimatorKind.FUSION);
                    if (recovery.errorMetres() > ALLOWED_METRES
                            || !recovery.suspects().isEmpty()) {
                        System.out.println(spell + " " + recovery);
                    }
                    return recovery;
                })
                .toList();
        System.out.printf(
                "of %d, within %s m: %d, and %d if no turn is missed; something blamed in %d%n",
                recoveries.size(),
                ALLOWED_METRES,
                recoveries.stream()
                        .filter(each -> each.errorMetres() <= ALLOWED_METRES)
                        .count(),
                recoveries.stream()
                        .filter(each -> each.unharmedMetres() <= ALLOWED_METRES)
                        .count(),
                recoveries.stream().filter(each -> !each.suspects().isEmpty()).count());
    }
}
