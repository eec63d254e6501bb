package org.tagformula.samples.alarms;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;

/** The one credential of the service. Without a password it is open, and so stays on loopback. */
@ConfigurationProperties("alarms")
record Login(
        @DefaultValue("operator") String username,
        @DefaultValue("") String password) {
    boolean isRequired() {
        return !password.isBlank();
    }

    Authentication authenticate(Authentication given) {
        byte[] offered = (given.getName() + ":" + given.getCredentials()).getBytes(StandardCharsets.UTF_8);
        if (!MessageDigest.isEqual(offered, (username + ":" + password).getBytes(StandardCharsets.UTF_8))) {
            throw new BadCredentialsException("wrong name or password");
        }
        return UsernamePasswordAuthenticationToken.authenticated(
                username, null, AuthorityUtils.createAuthorityList("ROLE_ALARM_OPERATOR"));
    }
}
