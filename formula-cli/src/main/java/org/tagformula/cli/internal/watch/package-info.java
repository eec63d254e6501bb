/** Serving a replay's page while its rules are edited. */
@NullMarked
package org.tagformula.cli.internal.watch;

import org.jspecify.annotations.NullMarked;
