/** The paper's update laws, each in one place and shared by every engine. */
@NullMarked
package covey.law;

import org.jspecify.annotations.NullMarked;
