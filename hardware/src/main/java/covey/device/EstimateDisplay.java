package covey.device;

import covey.message.Estimate;

/** A device that shows others where the robot believes it is. */
public interface EstimateDisplay {
    void show(Estimate estimate);
}
