/** Runs the real firmware and the real station on simulated robots, over a simulated or a real network. */
@NullMarked
package covey.simulation;

import org.jspecify.annotations.NullMarked;
