package org.tagformula.spring.internal.channels;

import jakarta.mail.Address;
import jakarta.mail.Message.RecipientType;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.UnsupportedEncodingException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.mail.MailException;
import org.springframework.mail.MailSendException;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.util.ObjectUtils;
import org.springframework.util.StringUtils;
import org.tagformula.drools.NotificationEvent;

/** Mails a {@link Message} as plain text, through the server of {@code spring.mail}. */
final class Mail implements Sender {
    private static final int MOST_LINES = 1_000;

    private final JavaMailSender server;
    private final InternetAddress[] to;
    private final InternetAddress from;

    Mail(ChannelSettings settings, BeanFactory beans) {
        List<String> recipients = Objects.requireNonNullElse(settings.given().to(), List.of());
        settings.required("to", String.join("", recipients));
        to = recipients.stream().map(text -> address(settings, "to", text)).toArray(InternetAddress[]::new);
        JavaMailSender shared = beans.getBeanProvider(JavaMailSender.class).getIfUnique();
        if (shared == null) {
            throw settings.fault(
                    "type",
                    "is mail, but the application has no one mail server",
                    "Set spring.mail.host. Of several JavaMailSender beans, make one primary.");
        }
        server = withTimeouts(shared, settings.timeout());
        String sender = Objects.requireNonNullElse(settings.given().from(), account(shared));
        from = sender.isBlank() ? to[0] : address(settings, "from", sender);
    }

    private static InternetAddress address(ChannelSettings settings, String key, String text) {
        try {
            InternetAddress parsed = new InternetAddress(text, true);
            return new InternetAddress(parsed.getAddress(), parsed.getPersonal(), "UTF-8");
        } catch (AddressException | UnsupportedEncodingException e) {
            throw settings.fault(
                    key, "has \"" + text + "\", which is not one mail address", "Give one such as duty@example.com.");
        }
    }

    /** Most servers let an account send only in its own name. */
    private static String account(JavaMailSender server) {
        return server instanceof JavaMailSenderImpl known
                ? Stream.of(known.getJavaMailProperties().getProperty("mail.from"), known.getUsername())
                        .filter(name -> name != null && name.contains("@"))
                        .findFirst()
                        .orElse("")
                : "";
    }

    /** JavaMail waits for ever by default. This is a copy, so that the application's own mail stays as it is. */
    private static JavaMailSender withTimeouts(JavaMailSender shared, Duration timeout) {
        if (shared.getClass() != JavaMailSenderImpl.class) {
            return shared;
        }
        JavaMailSenderImpl original = (JavaMailSenderImpl) shared;
        if (!StringUtils.hasText(original.getHost())) {
            return shared; // Its session comes from JNDI, with credentials that cannot be copied.
        }
        Properties properties = new Properties();
        for (String protocol : List.of("mail.smtp.", "mail.smtps.")) {
            String millis = String.valueOf(Math.min(timeout.toMillis(), Integer.MAX_VALUE));
            Stream.of("connectiontimeout", "timeout", "writetimeout")
                    .forEach(key -> properties.setProperty(protocol + key, millis));
            // One wrong address must not keep an alarm from the others, nor a slow goodbye have it sent twice.
            properties.setProperty(protocol + "sendpartial", "true");
            properties.setProperty(protocol + "quitwait", "false");
        }
        properties.putAll(original.getSession().getProperties());
        JavaMailSenderImpl copy = new JavaMailSenderImpl();
        copy.setJavaMailProperties(properties);
        copy.setProtocol(original.getProtocol());
        copy.setHost(original.getHost());
        copy.setPort(original.getPort());
        copy.setUsername(original.getUsername());
        copy.setPassword(original.getPassword());
        return copy;
    }

    @Override
    public void send(List<NotificationEvent> events) throws Failure {
        Message message = Message.of(events).cutTo(MOST_LINES);
        try {
            MimeMessage mail = server.createMimeMessage();
            mail.setFrom(from);
            mail.setRecipients(RecipientType.TO, to);
            // A reader would decode "=?" as the start of an encoded word.
            mail.setSubject(message.title().replace("=?", "= ?"), "UTF-8");
            mail.setHeader("Auto-Submitted", "auto-generated");
            mail.setText(message.title() + "\n\n" + message.text() + "\n", "UTF-8");
            server.send(mail);
        } catch (MailException | MessagingException e) {
            throw failure(
                    e instanceof MailSendException each && each.getMessageExceptions().length > 0
                            ? each.getMessageExceptions()[0]
                            : e);
        }
    }

    private static Failure failure(Exception failure) {
        StringJoiner reason = new StringJoiner(": ");
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            reason.add(Objects.requireNonNullElse(cause.getMessage(), cause.toString())
                    .strip());
        }
        if (failure instanceof SMTPSendFailedException sending) {
            if (!ObjectUtils.isEmpty(sending.getValidSentAddresses())) {
                List<Address> missed = Stream.of(sending.getInvalidAddresses(), sending.getValidUnsentAddresses())
                        .filter(Objects::nonNull)
                        .flatMap(Stream::of)
                        .toList();
                return new Failure(
                        Failure.Kind.PARTLY_SENT, "the mail server did not take it for " + missed, reason.toString());
            }
            // Only after the dot that ends the content do these two find fault with the message, and not with the
            // sender.
            if (sending.getCommand().equals(".") && Set.of(552, 554).contains(sending.getReturnCode())) {
                return new Failure(Failure.Kind.REFUSED, "the mail server refused the message", reason.toString());
            }
        }
        return new Failure(Failure.Kind.TEMPORARY, "the mail cannot be sent", reason.toString());
    }
}
