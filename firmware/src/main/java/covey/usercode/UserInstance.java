package covey.usercode;

import java.util.function.Function;

/** One robot's instance of a user's rule or controller. It is made at its first call, since a constructor can hang too. */
interface UserInstance {
    /** What went wrong in the user's code, as the rest of a sentence that begins "its rule". */
    final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String words) {
            super(words);
        }
    }

    /** The question is given the user's object. It throws nothing but a {@link Failure} for what the user's code does. */
    <T, A> A ask(Class<T> type, Function<T, A> question);

    /** The file and line that gave the latest answer. */
    String returnPlace();
}
