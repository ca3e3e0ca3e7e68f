package io.longpole.input.settings;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;

/** What Longpole shows to a server that asks for a certificate. */
public final class ClientCertificate {
    /** The key store never leaves memory. */
    private static final String STORE_PASSWORD = "unused";

    private final KeyManagerFactory keys;

    /** The chain starts with the key's own certificate. */
    ClientCertificate(List<Certificate> chain, PrivateKey key) {
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            try {
                store.setKeyEntry("client", key, STORE_PASSWORD.toCharArray(), chain.toArray(Certificate[]::new));
            } catch (KeyStoreException e) {
                throw new IllegalArgumentException(
                        "each certificate after the first must be the issuer of the one before it", e);
            }
            keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, STORE_PASSWORD.toCharArray());
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("this Java runtime cannot present certificates", e);
        }
    }

    public KeyManagerFactory keys() {
        return keys;
    }
}
