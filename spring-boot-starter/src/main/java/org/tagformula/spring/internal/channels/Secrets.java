package org.tagformula.spring.internal.channels;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Takes a channel's secrets out of what a receiver or an exception says. A chat service's URL is one of them. */
final class Secrets {
    /** An echo may spell the punctuation otherwise, as JSON, HTML and URLs do, but not what stands between it. */
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]{4,}");

    /** What looks like a key in a body template. */
    private static final Pattern TOKEN = Pattern.compile("[\\w-]{16,}");

    private static final int LONG_ENOUGH_TO_BE_NO_PART_OF_A_WORD = 8;

    private final Pattern any;

    Secrets(ChannelSettings settings, @Nullable String mailPassword) {
        ChannelProperties given = settings.given();
        List<@Nullable String> secrets = new ArrayList<>();
        secrets.add(given.routingKey());
        if (settings.type() == ChannelType.MAIL) {
            secrets.add(mailPassword);
            secrets.add(mailPassword == null ? null : base64(mailPassword));
        } else {
            addUrl(settings.url(), secrets);
        }
        secrets.addAll(settings.headers().values());
        secrets.remove(settings.contentType());
        find(TOKEN, Objects.toString(given.body(), "")).forEach(secrets::add);
        any = Pattern.compile(
                Stream.concat(
                                secrets.stream()
                                        .filter(secret -> StringUtils.hasText(secret) && !secret.equals("/"))
                                        .map(String::valueOf)
                                        .flatMap(secret -> Stream.concat(Stream.of(secret), find(WORD, secret)))
                                        .sorted(Comparator.comparing(String::length)
                                                .reversed())
                                        .map(Secrets::pattern),
                                Stream.of("https?://\\S+"))
                        .collect(Collectors.joining("|")),
                Pattern.CASE_INSENSITIVE);
    }

    private static void addUrl(URI url, List<@Nullable String> secrets) {
        secrets.add(url.getRawPath());
        secrets.add(url.getPath());
        secrets.add(url.getRawQuery());
        secrets.add(url.getQuery());
        String user = url.getUserInfo();
        if (user != null) {
            secrets.add(url.getRawUserInfo());
            secrets.add(base64(user));
            secrets.addAll(List.of(user.split(":", 2)));
        }
    }

    private static Stream<String> find(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(MatchResult::group);
    }

    private static String pattern(String secret) {
        return secret.length() >= LONG_ENOUGH_TO_BE_NO_PART_OF_A_WORD
                ? Pattern.quote(secret)
                : "(?:(?<!\\p{Alnum})|(?<=%\\p{XDigit}{2}))" + Pattern.quote(secret) + "(?!\\p{Alnum})";
    }

    static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }

    String hide(String text) {
        return any.matcher(text).replaceAll("***");
    }
}
