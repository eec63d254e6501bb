package org.tagformula.spring.quickstart;

import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;

@SpringBootApplication
public class AlarmApplication {
    public static void main(String[] args) {
        SpringApplication.run(AlarmApplication.class, args);
    }

    @Bean
    ApplicationRunner sensor(FormulaSession session) {
        return args -> session.accept("flow", 12.5);
    }

    @EventListener
    void tell(NotificationEvent event) {
        System.out.println(event);
    }
}
