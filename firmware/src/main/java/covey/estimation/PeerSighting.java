package covey.estimation;

import covey.geometry.Sighting;
import covey.geometry.Vector;

/** Where a request's sender was, and how it saw this robot, along the fleet's axes. */
public record PeerSighting(Vector origin, Sighting sighting) {}
