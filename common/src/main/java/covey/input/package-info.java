/** Reads files as people save them, and says where and why one is wrong. */
@NullMarked
package covey.input;

import org.jspecify.annotations.NullMarked;
