/** The station's HTTP interface. */
@NullMarked
package covey.web;

import org.jspecify.annotations.NullMarked;
