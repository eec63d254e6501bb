package com.example;

import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.tagformula.drools.FormulaSession;
import org.tagformula.json.Readings;

@RestController
class Routes {
    private final FormulaSession session;
    private final Pager pager;

    Routes(FormulaSession session, Pager pager) {
        this.session = session;
        this.pager = pager;
    }

    @PostMapping("/readings")
    void take(@RequestBody byte[] json) {
        Readings.fromJson(json).sendTo(session);
        session.fire();
    }

    @GetMapping("/pages")
    List<String> pages() {
        return pager.pages();
    }
}
