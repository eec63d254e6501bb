package org.tagformula.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.common.header.Header;

/** The header that marks a record as a command, and may sign it. No value could, since any is some device's payload. */
final class CommandHeader {
    static final String NAME = "formula-command";

    private static final String ALGORITHM = "HmacSHA256";
    private static final int SHORTEST_SECRET = 16;

    private CommandHeader() {}

    static String checkedSecret(String secret) {
        if (secret.length() < SHORTEST_SECRET) {
            throw new IllegalArgumentException("a secret for commands needs at least " + SHORTEST_SECRET
                    + " characters, and this has " + secret.length());
        }
        return secret;
    }

    static byte[] signature(byte[] value, String secret) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), ALGORITHM));
            return HexFormat.of().formatHex(mac.doFinal(value)).getBytes(UTF_8);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot sign with " + ALGORITHM + ": " + e, e);
        }
    }

    static boolean signs(Header header, byte[] value, List<String> secrets) {
        return secrets.stream().anyMatch(secret -> MessageDigest.isEqual(signature(value, secret), header.value()));
    }
}
