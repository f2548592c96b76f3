/** Files that survive a power cut, and their digests. */
@NullMarked
package covey.storage;

import org.jspecify.annotations.NullMarked;
