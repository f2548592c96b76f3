/** The measurement models, which every filter and fit shares. */
@NullMarked
package covey.measurement;

import org.jspecify.annotations.NullMarked;
