/** Turns a trial log into a report, or into files for other tools. */
@NullMarked
package covey.export;

import org.jspecify.annotations.NullMarked;
