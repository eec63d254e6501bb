package com.example;

import java.util.ArrayList;
import java.util.List;
import org.drools.ruleunits.api.DataSource;
import org.drools.ruleunits.api.DataStore;
import org.drools.ruleunits.api.RuleUnitData;

public class Plant implements RuleUnitData {
    private final DataStore<Alarm> alarms = DataSource.createStore();
    private final DataStore<String> onDuty = DataSource.createStore();
    private final List<String> pages = new ArrayList<>();

    public DataStore<Alarm> getAlarms() {
        return alarms;
    }

    public DataStore<String> getOnDuty() {
        return onDuty;
    }

    public List<String> getPages() {
        return pages;
    }
}
