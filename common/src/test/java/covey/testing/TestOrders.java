package covey.testing;

import covey.message.Orders;
import covey.message.Stamp;
import java.util.List;

/** Orders that only start, stop and clear. */
public final class TestOrders {
    private TestOrders() {}

    public static Orders of(Stamp stamp, String run, Boolean selfTest, String stop, String... cleared) {
        return new Orders(
                stamp, run, selfTest, null, stop, List.of(cleared), null, null, null, null, null, null, null, null);
    }
}
