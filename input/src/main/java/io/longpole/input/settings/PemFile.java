package io.longpole.input.settings;

import io.longpole.input.BadInputException;
import io.longpole.input.text.TextFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads certificates and private keys from PEM files. Of keys, Java reads only PKCS#8, which is no more than an envelope
 * around the other two usual forms, PKCS#1 for RSA and SEC 1 for EC. So those are put into one.
 */
final class PemFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern CERTIFICATE =
            Pattern.compile("-----BEGIN CERTIFICATE-----([^-]*+)-----END CERTIFICATE-----");
    private static final Pattern KEY =
            Pattern.compile("-----BEGIN ((?:RSA |EC )?)PRIVATE KEY-----([^-]*+)-----END \\1PRIVATE KEY-----");
    private static final Pattern ENCRYPTED = Pattern.compile("BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: 4,ENCRYPTED");

    private static final int INTEGER = 0x02;
    private static final int OCTET_STRING = 0x04;
    private static final int SEQUENCE = 0x30;

    /** Set in the first byte of a DER length if the other bits count the bytes that hold it. */
    private static final int LONG_FORM = 0x80;

    private PemFile() {}

    /** Passes over what else a bundle may hold, such as comments or a key. */
    static List<Certificate> certificates(Path file) {
        var certificates = new ArrayList<Certificate>();
        Matcher block = CERTIFICATE.matcher(text(file));
        try {
            while (block.find()) {
                var der = new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(1)));
                certificates.add(CertificateFactory.getInstance("X.509").generateCertificate(der));
            }
        } catch (CertificateException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "certificate %d of %s is damaged".formatted(certificates.size() + 1, file), e);
        }
        if (certificates.isEmpty()) {
            throw new IllegalArgumentException(file + " holds no certificate in PEM form (BEGIN CERTIFICATE)");
        }
        return certificates;
    }

    /** Throws {@link IllegalArgumentException} unless the file holds the other half of the public key. */
    static PrivateKey privateKey(Path file, PublicKey certified) {
        String text = text(file);
        Matcher block = KEY.matcher(text);
        if (!block.find()) {
            throw new IllegalArgumentException(
                    ENCRYPTED.matcher(text).find()
                            ? "the key in %s has a passphrase; save it without one, as 'openssl pkey' does"
                                    .formatted(file)
                            : file
                                    + " holds no key in PEM form (BEGIN PRIVATE KEY, RSA PRIVATE KEY or EC PRIVATE KEY)");
        }
        String mismatch =
                "the key in %s is damaged, or is not that of the first certificate in cert-file".formatted(file);
        PrivateKey key;
        try {
            byte[] der = Base64.getMimeDecoder().decode(block.group(2));
            key = KeyFactory.getInstance(certified.getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(block.group(1).isEmpty() ? der : asPkcs8(der, certified)));
            if (arePair(key, certified)) {
                return key;
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IllegalArgumentException(mismatch, e);
        }
        throw new IllegalArgumentException(mismatch);
    }

    private static String text(Path file) {
        try {
            return TextFile.readString(file, MAX_BYTES);
        } catch (BadInputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static boolean arePair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        if (key instanceof RSAKey own && certified instanceof RSAKey other) {
            return own.getModulus().equals(other.getModulus());
        }
        var signature = Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : key.getAlgorithm());
        signature.initSign(key);
        signature.update(certified.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        signature.update(certified.getEncoded());
        return signature.verify(signed);
    }

    /** The envelope names the algorithm and curve just as the first element of the public key does. */
    private static byte[] asPkcs8(byte[] key, PublicKey certified) {
        byte[] info = certified.getEncoded();
        int start = 2 + lengthBytes(info, 0);
        int more = lengthBytes(info, start);
        int length = more == 0 ? info[start + 1] : new BigInteger(1, info, start + 2, more).intValue();
        byte[] algorithm = Arrays.copyOfRange(info, start, start + 2 + more + length);
        return element(SEQUENCE, element(INTEGER, new byte[] {0}), algorithm, element(OCTET_STRING, key));
    }

    private static int lengthBytes(byte[] der, int element) {
        return (der[element + 1] & LONG_FORM) == 0 ? 0 : der[element + 1] & (LONG_FORM - 1);
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        var der = new ByteArrayOutputStream();
        der.write(tag);
        int bytes = length < LONG_FORM ? 1 : Integer.BYTES - Integer.numberOfLeadingZeros(length) / Byte.SIZE;
        if (length >= LONG_FORM) {
            der.write(LONG_FORM | bytes);
        }
        for (int i = bytes - 1; i >= 0; i--) {
            der.write(length >>> (i * Byte.SIZE));
        }
        Arrays.stream(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }
}
