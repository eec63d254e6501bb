package org.tagformula.samples.alarms;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The one credential of the service. Without a password it is open, and so stays on loopback. */
@ConfigurationProperties("alarms")
record Login(
        @DefaultValue("operator") String username,
        @DefaultValue("") String password) {
    boolean isRequired() {
        return !password.isBlank();
    }

    boolean matches(@Nullable String authorization) {
        byte[] expected = Base64.getEncoder().encode((username + ":" + password).getBytes(StandardCharsets.UTF_8));
        String given = Objects.toString(authorization, "").replaceFirst("(?i)^Basic +", "");
        return MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), expected);
    }
}
