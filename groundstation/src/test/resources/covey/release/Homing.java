import covey.control.*;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What a user might have written. It drives to its goal, and uses each thing that a controller is offered on the way. */
public class Homing implements Controller {
    public Vector velocity(Situation now) {
        now.share(Vector.of(now.seconds(), now.id().length()));
        for (Neighbour other : now.neighbours()) {
            if (other.id().equals(now.id()) || other.ageSeconds() < 0 || other.position().dimension() != 2
                    || (other.shared() != null && other.shared().get(1) != other.id().length())) {
                throw new IllegalStateException("a neighbour is not as documented: " + other);
            }
        }
        if (now.goal() == null) {
            return Vector.zero(2);
        }
        Vector way = Rotation.ofDegrees(0).rotate(now.goal().minus(now.position()));
        DMatrixRMaj velocity = new DMatrixRMaj(new double[] {way.x(), way.y()});
        CommonOps_DDRM.scale(now.parameter("gain"), velocity);
        return Vector.of(velocity.get(0), velocity.get(1));
    }
}
