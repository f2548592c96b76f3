package covey.device;

/** The motors. */
public interface Drive {
    void command(double nowSeconds, DriveCommand command);
}
