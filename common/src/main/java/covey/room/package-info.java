/** The floor: arenas, maps and obstacles, and the ways between them. */
@NullMarked
package covey.room;

import org.jspecify.annotations.NullMarked;
