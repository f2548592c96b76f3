/** From a fleet folder to boards that run: credentials, cards, updates and printed tags. */
@NullMarked
package covey.provision;

import org.jspecify.annotations.NullMarked;
