package covey.message;

import org.jspecify.annotations.Nullable;

/**
 * The station's side of one step in an update or a download. Each is answered, and may be repeated safely.
 *
 * @param data in Base64
 * @param signature of a manifest, in Base64
 */
public record ServiceCall(
        String robot,
        long seq,
        Action action,
        @Nullable String name,
        long offset,
        @Nullable String data,
        @Nullable String signature)
        implements Message {
    public static final int PIECE_BYTES = 96 << 10;

    public enum Action {
        /** Which version is running? */
        ASK,
        /** The data is a signed manifest. */
        OFFER,
        /** The data is part of the named file. */
        PIECE,
        /** Restart into what was offered. */
        SWITCH,
        /** Send part of the named file. */
        FETCH
    }

    @Override
    public String topic() {
        return "station/service/" + robot;
    }
}
