/**
 * Reads exported histories into one stream in time order; {@link org.tagformula.cli.data.Readings} is the way in.
 *
 * <p>Each file is scanned twice by the reader of its format. The first scan surveys what only the whole file can
 * settle: date order, decimal mark, quality codes and each tag's type. The second converts cells and sorts readings.
 * If it finds that a column tells devices apart, both are made again.
 */
@NullMarked
package org.tagformula.cli.data;

import org.jspecify.annotations.NullMarked;
