package org.tagformula.console.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.HandlerMapping;
import org.tagformula.console.internal.access.LoopbackAccess;
import org.tagformula.console.internal.access.SpringSecurityAccess;
import org.tagformula.console.internal.http.Access;
import org.tagformula.console.internal.http.Route;
import org.tagformula.console.internal.http.RouteMapping;
import org.tagformula.console.internal.routes.ActionRoutes;
import org.tagformula.console.internal.routes.ConditionRoutes;
import org.tagformula.console.internal.routes.HistoryRoute;
import org.tagformula.console.internal.routes.NotificationRoutes;
import org.tagformula.console.internal.routes.OverviewRoute;
import org.tagformula.console.internal.routes.PageRoutes;
import org.tagformula.console.internal.routes.Plant;
import org.tagformula.console.internal.routes.StatusRoute;
import org.tagformula.console.internal.routes.TagRoutes;
import org.tagformula.console.internal.routes.Trends;
import org.tagformula.core.Limits;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.internal.FormulaProperties;
import org.tagformula.spring.internal.Monitored;
import org.tagformula.spring.internal.PropertyNames;

/** Joins the routes to the session, and puts the application's security, or else the loopback check, before them. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(ConsoleProperties.class)
public final class ConsoleConfiguration {
    @Bean
    static PropertyNames formulaConsolePropertyNames(Environment environment) {
        return new PropertyNames(environment, Map.of("console", ConsoleProperties.class));
    }

    @Bean
    Plant formulaConsolePlant(ObjectProvider<FormulaSession> session) {
        return new Plant(session.getIfUnique());
    }

    @Bean
    Trends formulaConsoleTrends(Plant plant) {
        return new Trends(plant);
    }

    @Bean
    HandlerMapping formulaConsoleMapping(
            ConsoleProperties properties,
            FormulaProperties formula,
            Plant plant,
            Trends trends,
            Limits limits,
            ObjectProvider<Monitored> parts,
            ApplicationContext context) {
        List<Route> routes = Stream.of(
                        PageRoutes.under(properties.path()),
                        new StatusRoute(plant, parts.stream().toList(), properties.simulated()).routes(),
                        new OverviewRoute(plant, properties.simulated()).routes(),
                        new NotificationRoutes(plant, trends).routes(),
                        new ActionRoutes(plant).routes(),
                        new ConditionRoutes(plant).routes(),
                        new TagRoutes(plant, limits, formula.drools().join()).routes(),
                        new HistoryRoute(plant).routes())
                .flatMap(List::stream)
                .toList();
        // Spring Security's classes may be there for another reason, such as hashing, and then sign nobody in.
        Access access = context.containsBean("springSecurityFilterChain")
                ? new SpringSecurityAccess(properties.viewers(), properties.operators(), context)
                : new LoopbackAccess();
        return new RouteMapping(properties.path(), routes, access);
    }
}
