package org.tagformula.drools.internal.session;

import java.util.function.Consumer;
import org.kie.api.event.rule.AgendaGroupPushedEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.kie.Agendas;
import org.tagformula.drools.internal.plan.text.Located;

/** Warns, once, an application that runs its own rules while the plugin's thread fires them too. */
final class AttachWarning extends DefaultAgendaEventListener {
    private final Consumer<Diagnostic> listener;
    private boolean given;

    AttachWarning(Consumer<Diagnostic> listener) {
        this.listener = listener;
    }

    void applicationActs(String what) {
        if (!given) {
            given = true;
            listener.accept(Located.in("attach", "")
                    .warning(
                            "the application " + what
                                    + " the rules itself, but the plugin's thread also fires them, at any"
                                    + " moment: between two inserts, after a halt, or before a focus is set",
                            "use join in the place of attach"));
        }
    }

    @Override
    public void agendaGroupPushed(AgendaGroupPushedEvent event) {
        if (!given && Agendas.isFocusSetFromOutside()) {
            applicationActs("sets the focus of");
        }
    }
}
