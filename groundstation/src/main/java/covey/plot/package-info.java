/** Plots as self-contained SVG. */
@NullMarked
package covey.plot;

import org.jspecify.annotations.NullMarked;
