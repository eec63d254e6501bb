/** Where a session's state is kept between runs. */
@NullMarked
package org.tagformula.drools.state;

import org.jspecify.annotations.NullMarked;
