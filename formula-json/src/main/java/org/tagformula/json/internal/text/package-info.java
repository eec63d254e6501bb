/** Numbers, truths and qualities as text spells them, shared with the command line's file readers. It is not API. */
@NullMarked
package org.tagformula.json.internal.text;

import org.jspecify.annotations.NullMarked;
