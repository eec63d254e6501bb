package org.tagformula.samples.alarms;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.spring.test.AutoConfigureFormulaTester;
import org.tagformula.spring.test.FormulaTester;

/** The service on a real port and a test clock. The tests share it, and each starts with no pump. */
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {"alarms.simulate=false", "logging.level.root=warn", "server.shutdown=immediate"})
@AutoConfigureFormulaTester
@DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_CLASS)
abstract class ServiceTest {
    static final String CLOGGED = "{\"data\": {\"P1/running\": true, \"P1/flow\": 3}}";

    @Autowired
    FormulaTester formulas;

    @Autowired
    FormulaSession session;

    Client client;

    @BeforeEach
    void connect(@Value("${local.server.port}") int port) {
        client = new Client(port);
    }

    @AfterEach
    void retireThePumps() {
        session.formulas(100).stream()
                .map(FormulaStatus::device)
                .filter(device -> !device.isEmpty())
                .forEach(session::retire);
        formulas.accept("wetWell/level", 0);
    }
}
