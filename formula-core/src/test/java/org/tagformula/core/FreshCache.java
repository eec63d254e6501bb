package org.tagformula.core;

import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Makes each test run the compiler. Otherwise a mutant of it hides behind what an earlier run has cached. */
final class FreshCache implements BeforeEachCallback {
    @Override
    public void beforeEach(ExtensionContext context) {
        FormulaCompiler.standard().cache().invalidateAll();
    }
}
