package covey.estimation;

/** A robot id with a boot id: one robot from one boot to the next. */
public record RobotBoot(String robot, String boot) {}
