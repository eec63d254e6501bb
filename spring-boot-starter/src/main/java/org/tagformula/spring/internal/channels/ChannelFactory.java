package org.tagformula.spring.internal.channels;

import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Function;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.json.EventJson;
import org.tagformula.spring.internal.CurrentBundle;

/** Makes a channel, with the sender that its type asks for. */
final class ChannelFactory {
    /** Pauses must not grow or shrink when somebody sets the clock. */
    private static final InstantSource STOPWATCH = () -> Instant.EPOCH.plusNanos(System.nanoTime());

    private final ApplicationContext context;

    ChannelFactory(ApplicationContext context) {
        this.context = context;
    }

    ConfiguredChannel named(String name) {
        return create(ChannelSettings.bind(Binder.get(context.getEnvironment()), name));
    }

    ConfiguredChannel create(ChannelSettings settings) {
        InstantSource clock = context.getBeanProvider(InstantSource.class).getIfUnique(InstantSource::system);
        Sender sender = switch (settings.type()) {
            case WEBHOOK -> webhook(settings);
            case ALERTMANAGER -> alertmanager(settings, clock);
            case MAIL -> mail(settings);
            case SLACK -> Chat.slack(endpoint(settings));
            case TEAMS -> Chat.teams(endpoint(settings));
            case PAGERDUTY -> new PagerDuty(settings, endpoint(settings));
            case NTFY -> ntfy(settings);
        };
        String mailPassword = Binder.get(context.getEnvironment())
                .bind("spring.mail.password", String.class)
                .orElse(null);
        return new ConfiguredChannel(settings, sender, new Secrets(settings, mailPassword), clock, STOPWATCH);
    }

    private Sender webhook(ChannelSettings settings) {
        HttpEndpoint endpoint = endpoint(settings);
        Function<NotificationEvent, byte[]> body =
                settings.given().body() == null ? EventJson::write : new BodyTemplate(settings)::fill;
        return events -> {
            for (NotificationEvent event : events) {
                endpoint.post(body.apply(event), event.eventId());
            }
        };
    }

    private Sender alertmanager(ChannelSettings settings, InstantSource clock) {
        String base = settings.url().getRawPath().replaceFirst("(/api/v[12](/alerts)?)?/*$", "");
        return new Alertmanager(settings, endpoint(settings, base + Alertmanager.PATH), clock, STOPWATCH);
    }

    /** The URL is the topic's, as ntfy shows it, but JSON must go to the server's root. */
    private Sender ntfy(ChannelSettings settings) {
        String path = settings.url().getRawPath().replaceFirst("/+$", "");
        int start = path.lastIndexOf('/') + 1;
        if (!path.substring(start).matches("[\\w-]{1,64}")) {
            throw settings.fault(
                    "url", "does not end in a topic", "End it with a slash and up to 64 letters, digits, - and _.");
        }
        return Chat.ntfy(endpoint(settings, path.substring(0, start)), path.substring(start));
    }

    private Sender mail(ChannelSettings settings) {
        ClassLoader classes = context.getClassLoader();
        if (!ClassUtils.isPresent("org.eclipse.angus.mail.smtp.SMTPTransport", classes)
                || !ClassUtils.isPresent("org.springframework.mail.javamail.JavaMailSender", classes)) {
            throw settings.fault(
                    "type",
                    "is mail, but JavaMail is not on the class path",
                    "Add the dependency org.springframework.boot:spring-boot-starter-mail.");
        }
        return new Mail(settings, context);
    }

    private HttpEndpoint endpoint(ChannelSettings settings) {
        return endpoint(settings, settings.url().getRawPath());
    }

    private HttpEndpoint endpoint(ChannelSettings settings, String rawPath) {
        CurrentBundle bundle = new CurrentBundle(
                context.getBeanProvider(SslBundles.class),
                settings.property("ssl-bundle"),
                settings.given().sslBundle());
        return new HttpEndpoint(settings, rawPath, bundle);
    }
}
