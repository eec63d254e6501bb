/** Takes a request to its route, and the answer back, whatever the application's own web and JSON settings are. */
@NullMarked
package org.tagformula.console.internal.http;

import org.jspecify.annotations.NullMarked;
