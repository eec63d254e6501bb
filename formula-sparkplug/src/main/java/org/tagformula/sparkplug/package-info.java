/** Sparkplug B 3.0 messages as readings. Start at {@link org.tagformula.sparkplug.SparkplugHost}. */
@NullMarked
package org.tagformula.sparkplug;

import org.jspecify.annotations.NullMarked;
