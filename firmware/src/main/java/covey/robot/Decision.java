package covey.robot;

import covey.device.DriveCommand;
import covey.message.Actor;
import org.jspecify.annotations.Nullable;

/**
 * What one step came to.
 *
 * @param drive absent where the motors are to go on as they were
 */
public record Decision(@Nullable DriveCommand drive, Actor.Output output) {}
