package covey.simulation;

/** How long a run lasts: until the first of the two is reached. */
public record Span(double seconds, long exchanges) {
    public static Span ofSeconds(double seconds) {
        return new Span(seconds, Long.MAX_VALUE);
    }

    public static Span ofExchanges(long exchanges) {
        return new Span(Double.POSITIVE_INFINITY, exchanges);
    }
}
