/** Support for an application's tests. */
@NullMarked
package org.tagformula.spring.test;

import org.jspecify.annotations.NullMarked;
