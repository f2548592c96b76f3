package covey.motion.route;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RankTest {
    @Test
    void aSwapGoesBeforeItsTurnAndThoseWhoMakeWayComeAfterIt() {
        Rank turn = Rank.of(0, "r1");
        Rank near = turn.inheritedBy("z", 0.3);
        assertThat(List.of(
                        near.swappedBy("z", 2),
                        turn.swappedBy("a", 0.3),
                        turn,
                        near,
                        near.inheritedBy("b", 0.3),
                        turn.inheritedBy("a", 1.2),
                        Rank.of(0, "r10").swappedBy("a", 1),
                        Rank.of(1, "a"),
                        Rank.LAST))
                .isSorted();
    }
}
