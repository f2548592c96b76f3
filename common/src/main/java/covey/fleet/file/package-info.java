/** Reads the fleet file and the files that it names. Each key is declared once, in a class whose name ends in {@code Keys}. */
@NullMarked
package covey.fleet.file;

import org.jspecify.annotations.NullMarked;
