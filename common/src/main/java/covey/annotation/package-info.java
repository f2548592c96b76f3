/** Marks on the code that tools and readers go by. */
@NullMarked
package covey.annotation;

import org.jspecify.annotations.NullMarked;
