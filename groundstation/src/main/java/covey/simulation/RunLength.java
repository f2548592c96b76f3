package covey.simulation;

/** How long a run lasts: until the first of the two is reached. */
public record RunLength(double seconds, long exchanges) {
    public static RunLength ofSeconds(double seconds) {
        return new RunLength(seconds, Long.MAX_VALUE);
    }

    public static RunLength ofExchanges(long exchanges) {
        return new RunLength(Double.POSITIVE_INFINITY, exchanges);
    }
}
