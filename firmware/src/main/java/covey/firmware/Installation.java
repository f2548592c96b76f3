package covey.firmware;

/**
 * What a robot with a process of its own tells the station of its board.
 *
 * @param powersOff whether the board is switched off when the firmware ends with {@link Orders#POWER_OFF_STATUS}
 */
record Installation(String fleetDigest, String safetyDigest, boolean powersOff) {}
