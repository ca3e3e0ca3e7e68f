package io.longpole.engine.hash;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/** Hashes of text. */
public final class Digests {
    /** Finding a digest by its name takes longer than hashing a link. */
    private static final ThreadLocal<MessageDigest> SHA_256 = ThreadLocal.withInitial(() -> named("SHA-256"));

    private Digests() {}

    /** The name by which Redis knows a script. */
    public static String sha1Hex(String text) {
        return HexFormat.of().formatHex(named("SHA-1").digest(text.getBytes(UTF_8)));
    }

    public static byte[] sha256(String text) {
        return SHA_256.get().digest(text.getBytes(UTF_8));
    }

    /** The first bytes of the SHA-256, in URL-safe Base64. */
    public static String shortSha256(String text, int bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(Arrays.copyOf(sha256(text), bytes));
    }

    private static MessageDigest named(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has " + algorithm, e);
        }
    }
}
