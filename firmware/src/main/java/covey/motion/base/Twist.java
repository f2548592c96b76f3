package covey.motion.base;

/** A planar robot's velocity: forwards in m/s, and counter-clockwise in rad/s. */
public record Twist(double speed, double turnRate) {
    public static final Twist STILL = new Twist(0, 0);

    public static Twist ofWheels(double leftSpeed, double rightSpeed, double trackMetres) {
        return new Twist((leftSpeed + rightSpeed) / 2, (rightSpeed - leftSpeed) / trackMetres);
    }

    public double leftSpeed(double trackMetres) {
        return speed - turnRate * trackMetres / 2;
    }

    public double rightSpeed(double trackMetres) {
        return speed + turnRate * trackMetres / 2;
    }

    public boolean isStill() {
        return speed == 0 && turnRate == 0;
    }
}
