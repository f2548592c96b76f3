package covey.device;

import covey.geometry.Vector;

/** Movement since the last reading: a path in the robot's own frame, half way through the turn, and the turn. */
public record Motion(Vector pathMetres, double turnRadians) {
    public static Motion ofWheels(double leftMetres, double rightMetres, double trackMetres) {
        return new Motion(Vector.of((leftMetres + rightMetres) / 2, 0), (rightMetres - leftMetres) / trackMetres);
    }
}
