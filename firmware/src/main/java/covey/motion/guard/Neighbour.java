package covey.motion.guard;

import covey.geometry.Vector;
import covey.message.Announcement;

/** What follows, in one control period, from another robot's latest announcement. */
public final class Neighbour {
    public final String id;
    public final Announcement.Claim claim;
    public final double heardSeconds;
    public final Vector position;
    public final Vector velocity;

    /** The least distance between the two centres. */
    public final double keepMetres;

    /** Whether the error between the two takes more room than a formation leaves for it. */
    public final boolean unsure;

    /** Whether the station knows that it cannot drive, so that it needs no asking. */
    public final boolean standing;

    /** Its claim, carried on at its announced velocity: where it may have claimed since, without a broadcast. */
    public final Triangle predicted;

    final Triangle region;

    /** The latest of this robot's own claims that it has acknowledged. */
    final long acknowledged;

    /** A circle round both its claim and the predicted one. Most questions are about points well outside it. */
    private final Vector centre;

    private final double radiusMetres;

    Neighbour(Neighbours.Heard heard, boolean standing, double nowSeconds) {
        double ageSeconds = nowSeconds - heard.seconds();
        this.standing = standing;
        id = heard.said().robot();
        claim = heard.claim();
        region = heard.region();
        heardSeconds = heard.seconds();
        acknowledged = heard.acknowledged();
        keepMetres = heard.hullsMetres() + Margins.between(heard.stdMetres());
        unsure = Margins.STDS * heard.stdMetres() > Margins.USUAL_BETWEEN_METRES;
        velocity = standing || ageSeconds > 2 * Neighbours.PREDICTED_SECONDS
                ? Vector.zero(2)
                : heard.said().velocity();
        Vector travel = velocity.times(Math.min(Neighbours.PREDICTED_SECONDS, ageSeconds));
        position = region.origin().plus(travel);
        predicted = region.extended(travel);
        centre = predicted.middle();
        radiusMetres = Math.max(region.farthestMetres(centre), predicted.farthestMetres(centre));
    }

    /** True only if the point has at least this gap to its claim, and to the predicted one. */
    boolean isBeyond(double x, double y, double gapMetres) {
        double metres = radiusMetres + keepMetres + gapMetres;
        return (x - centre.x()) * (x - centre.x()) + (y - centre.y()) * (y - centre.y()) > metres * metres;
    }

    public boolean isParked() {
        return standing || claim.bound() == null;
    }

    public boolean isMoving() {
        return velocity.norm() > Neighbours.MOVING_SPEED;
    }
}
