package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TopicRouterTest {
    @Test
    void aTopicsSubscribersFollowEveryChange() {
        TopicRouter<String> router = new TopicRouter<>();
        assertThat(router.subscribersOf("robot/a/state")).isEmpty();
        router.subscribe("all", "robot/+/state");
        assertThat(router.subscribersOf("robot/a/state")).containsExactly("all");
        router.subscribe("one", "robot/a/state");
        assertThat(router.subscribersOf("robot/a/state")).containsExactly("all", "one");
        router.subscribe("late", "robot/+/state");
        assertThat(router.subscribersOf("robot/a/state")).containsExactly("all", "late", "one");
        router.unsubscribe("all", "robot/+/state");
        assertThat(router.subscribersOf("robot/a/state")).containsExactly("late", "one");
        assertThat(router.subscribersOf("robot/b/state")).containsExactly("late");
    }
}
