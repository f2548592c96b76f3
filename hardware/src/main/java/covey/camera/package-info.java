/** Sightings from a camera and AprilTags, and the tags and calibration that they need. */
@NullMarked
package covey.camera;

import org.jspecify.annotations.NullMarked;
