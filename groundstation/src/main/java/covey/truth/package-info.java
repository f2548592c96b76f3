/** Truth that arrives after a trial, from motion capture or a table. */
@NullMarked
package covey.truth;

import org.jspecify.annotations.NullMarked;
