package org.tagformula.samples.alarms;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.tagformula.drools.NotificationEvent;

@SpringBootApplication
@EnableScheduling
@EnableConfigurationProperties(Login.class)
public class SpringAlarms {
    private static final Logger LOG = LoggerFactory.getLogger(SpringAlarms.class);

    public static void main(String[] args) {
        SpringApplication.run(SpringAlarms.class, args);
    }

    @EventListener
    void log(NotificationEvent event) {
        // A device's name comes from outside, and must not forge a line of the log.
        LOG.info("{}", event.toString().replaceAll("\\p{Cc}", " "));
    }
}
