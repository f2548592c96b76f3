/** Where a robot really is, and how well it knows that: the filter, and the supervisor that decides whether to trust it. */
@NullMarked
package covey.estimation.navigation;

import org.jspecify.annotations.NullMarked;
