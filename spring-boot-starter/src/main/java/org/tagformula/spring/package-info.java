/** Auto-configuration: the rules, a running session, and the delivery of its notifications. */
@NullMarked
package org.tagformula.spring;

import org.jspecify.annotations.NullMarked;
