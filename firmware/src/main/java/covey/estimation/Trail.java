package covey.estimation;

/**
 * The last two seconds of dead reckoning, under the name that releases 0.1.0 and 0.2.0 gave it.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public final class Trail extends OdometryBuffer {
    public Trail(int dimension) {
        super(dimension);
    }
}
