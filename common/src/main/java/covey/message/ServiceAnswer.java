package covey.message;

import org.jspecify.annotations.Nullable;

/**
 * A robot's answer to a {@link ServiceCall}.
 *
 * @param slot names the files that it runs
 * @param onTrial whether they are an update that has yet to prove itself
 * @param wanted the file of which it wants a piece next, from the offset
 * @param data a piece that was fetched, in Base64; empty past the end
 */
public record ServiceAnswer(
        String robot,
        String boot,
        long seq,
        String slot,
        boolean onTrial,
        @Nullable String refusal,
        @Nullable String wanted,
        long offset,
        @Nullable String data)
        implements Message {
    @Override
    public String topic() {
        return "robot/" + robot + "/service";
    }
}
