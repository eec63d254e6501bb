/** Finds a table's header and which column is what, and hands its times and values to a scan. */
@NullMarked
package org.tagformula.cli.data.internal.table;

import org.jspecify.annotations.NullMarked;
