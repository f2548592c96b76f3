/** Immutable vectors, matrices and poses in any dimension. */
@NullMarked
package covey.geometry;

import org.jspecify.annotations.NullMarked;
