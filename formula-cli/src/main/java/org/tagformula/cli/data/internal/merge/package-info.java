/** Joins the readings of all files: names their tags, sorts them and sums them up. */
@NullMarked
package org.tagformula.cli.data.internal.merge;

import org.jspecify.annotations.NullMarked;
