/** Takes one written time apart, before the rest of its file has settled what it means. */
@NullMarked
package org.tagformula.cli.data.internal.time;

import org.jspecify.annotations.NullMarked;
