package covey.estimation;

/** A robot from one boot to the next. */
public record Life(String robot, String boot) {}
