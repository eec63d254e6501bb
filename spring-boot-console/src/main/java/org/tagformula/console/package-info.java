/** An operator's page and HTTP routes for a Spring Boot application. */
@NullMarked
package org.tagformula.console;

import org.jspecify.annotations.NullMarked;
