package org.tagformula.console;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Locale;
import java.util.Objects;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;

/** An application's Spring Security, set up in several ways. The cookie {@code chain} chooses one. */
@EnableWebSecurity
class Secured {
    private static boolean asksFor(String chain, HttpServletRequest request) {
        return Objects.toString(request.getHeader("Cookie")).contains("chain=" + chain);
    }

    @Bean
    WebSecurityCustomizer ignoring() {
        return web -> web.ignoring().requestMatchers(request -> asksFor("ignored", request));
    }

    @Bean
    @Order(1)
    SecurityFilterChain permitsEverything(HttpSecurity http) {
        return http.securityMatcher(request -> asksFor("open", request))
                .authorizeHttpRequests(requests -> requests.anyRequest().permitAll())
                .httpBasic(Customizer.withDefaults())
                .csrf(CsrfConfigurer::disable)
                .build();
    }

    @Bean
    @Order(2)
    SecurityFilterChain singlePage(HttpSecurity http) {
        return usual(http.securityMatcher(request -> asksFor("spa", request)).csrf(CsrfConfigurer::spa));
    }

    @Bean
    SecurityFilterChain usual(HttpSecurity http) {
        return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                .formLogin(Customizer.withDefaults())
                .httpBasic(Customizer.withDefaults())
                .build();
    }

    @Bean
    static RoleHierarchy hierarchy() {
        return RoleHierarchyImpl.fromHierarchy("ROLE_ALARM_ADMIN > ROLE_ALARM_OPERATOR");
    }

    @Bean
    UserDetailsService users() {
        return name -> User.withUsername(name)
                .password("{noop}secret")
                .roles("ALARM_" + name.toUpperCase(Locale.ROOT))
                .build();
    }
}
