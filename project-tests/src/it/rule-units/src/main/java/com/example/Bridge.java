package com.example;

import java.util.HashMap;
import java.util.Map;
import org.drools.ruleunits.api.DataHandle;
import org.drools.ruleunits.api.DataStore;
import org.drools.ruleunits.api.RuleUnitInstance;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;

/** Keeps the raised conditions in a rule unit's data store, and fires the unit at each change. */
public final class Bridge {
    private final Map<String, DataHandle> handles = new HashMap<>();
    private final RuleUnitInstance<?> unit;
    private final DataStore<Alarm> alarms;

    public Bridge(RuleUnitInstance<?> unit, DataStore<Alarm> alarms) {
        this.unit = unit;
        this.alarms = alarms;
    }

    public synchronized void take(NotificationEvent event) {
        if (event.isRaised()) {
            add(event.notificationId(), new Alarm(event.condition(), event.device(), event.raisedAt()));
        } else if (handles.containsKey(event.notificationId())) {
            alarms.remove(handles.remove(event.notificationId()));
        }
        unit.fire();
    }

    /** Adds what was raised before a restart, which listeners are not told again. */
    public synchronized void catchUp(FormulaSession session) {
        session.notifications().stream()
                .filter(raised -> !raised.isShelved())
                .forEach(raised ->
                        add(raised.getId(), new Alarm(raised.getCondition(), raised.getDevice(), raised.getRaisedAt())));
        unit.fire();
    }

    private void add(String id, Alarm alarm) {
        handles.computeIfAbsent(id, any -> alarms.add(alarm));
    }
}
