package covey.station;

/** A command that is well formed, but that the fleet cannot carry out as things are. */
public class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RefusedException(String reason) {
        super(reason);
    }
}
