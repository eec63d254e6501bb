package org.tagformula.samples.alarms;

import java.net.InetAddress;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.StringUtils;

/** Stops start-up, before any port is opened, if the service would be open to the network. */
final class ListenGuard implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        Binder properties = Binder.get(context.getEnvironment());
        if (!properties.bindOrCreate("alarms", Login.class).isRequired()) {
            requireLoopback(properties);
        }
        Integer management =
                properties.bind("management.server.port", Integer.class).orElse(null);
        if (management != null && management >= 0) {
            throw new InvalidConfigurationPropertyValueException(
                    "management.server.port",
                    management,
                    "A second port would bypass the login and the checks of each request. Leave it unset.");
        }
    }

    private static void requireLoopback(Binder properties) {
        String address = properties.bind("server.address", String.class).orElse("");
        // Tomcat takes no address to mean all of them.
        if (!StringUtils.hasText(address)
                || !properties.bind("server.address", InetAddress.class).get().isLoopbackAddress()) {
            throw new InvalidConfigurationPropertyValueException(
                    "server.address",
                    address,
                    "Anyone who can reach it could send readings and shelve alarms. Set alarms.password, or listen on 127.0.0.1.");
        }
    }
}
