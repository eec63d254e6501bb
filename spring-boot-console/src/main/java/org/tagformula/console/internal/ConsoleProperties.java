package org.tagformula.console.internal;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code formula.console}.
 *
 * @param enabled Whether to serve the console.
 * @param path Path of the page, below the application's context path. The routes are below it.
 * @param viewers Spring Security authorities, any of which lets a user view.
 * @param operators Spring Security authorities, any of which lets a user view, acknowledge, shelve and send readings.
 * @param simulated Whether the page says that its readings are simulated.
 */
@ConfigurationProperties("formula.console")
public record ConsoleProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("/formula-console") String path,
        @DefaultValue("ROLE_ALARM_VIEWER") List<String> viewers,
        @DefaultValue("ROLE_ALARM_OPERATOR") List<String> operators,
        @DefaultValue("false") boolean simulated) {

    /** Drops the path's last slash, so that the root is empty. */
    public ConsoleProperties {
        path = path.replaceFirst("/$", "");
        if (!path.matches("(/[\\w~-][\\w.~-]*)*")) {
            throw new IllegalArgumentException(
                    "formula.console.path must be / or a plain path such as /plant/alarms, not " + path);
        }
    }
}
