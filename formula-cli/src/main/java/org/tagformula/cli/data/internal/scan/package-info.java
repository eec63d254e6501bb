/** The two passes over a file: one gathers evidence, and the other turns cells into readings. */
@NullMarked
package org.tagformula.cli.data.internal.scan;

import org.jspecify.annotations.NullMarked;
