/** The test file's model and the simulated session, which the project's other modules share. Not API. */
@NullMarked
package org.tagformula.testing.internal;

import org.jspecify.annotations.NullMarked;
