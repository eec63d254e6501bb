/** A live alarm service, built on the public API of the Spring Boot starter and its console. */
@NullMarked
package org.tagformula.samples.alarms;

import org.jspecify.annotations.NullMarked;
