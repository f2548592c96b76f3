package covey.link;

import covey.input.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Base64;
import javax.crypto.spec.PBEParameterSpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** One member's certificate and key, and the fleet's authority, which is all that it trusts. */
public record Credentials(X509Certificate authority, X509Certificate certificate, PrivateKey key) {
    public static final String AUTHORITY = "authority.crt";
    public static final String SIGNING_KEY = "signing.pub";
    public static final String SIGNING_ALGORITHM = "Ed25519";

    /** The stores exist only in memory or in a private folder, so this protects nothing. Java insists on one. */
    public static final String STORE_PASSWORD = "covey";

    /** Reads {@code <member>.crt} and {@code <member>.key} in the folder. */
    public static Credentials read(Path folder, String member) {
        return new Credentials(
                Pem.certificate(folder.resolve(AUTHORITY)),
                Pem.certificate(folder.resolve(member + ".crt")),
                Pem.privateKey(folder.resolve(member + ".key"), "EC"));
    }

    public KeyStore keyStore() throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        // Stretching a password that is no secret would only slow a board's start.
        store.setEntry(
                "own",
                new KeyStore.PrivateKeyEntry(key, new Certificate[] {certificate}),
                new KeyStore.PasswordProtection(
                        STORE_PASSWORD.toCharArray(),
                        "PBEWithHmacSHA256AndAES_128",
                        new PBEParameterSpec(new byte[16], 1)));
        return store;
    }

    public KeyStore trustStore() throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        store.setCertificateEntry("authority", authority);
        return store;
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    /** For a client that has the authority's certificate, and none of its own. */
    public static SSLContext trusting(Path authorityFile) {
        try {
            KeyStore store = emptyStore();
            store.setCertificateEntry("authority", Pem.certificate(authorityFile));
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new BadInputException(authorityFile + " cannot be used (" + e.getMessage()
                    + "). Copy it again from the fleet's credentials.");
        }
    }

    /** No host name is checked, since the station's changes. Only the station's certificate is good for a server. */
    public SSLSocketFactory sockets() {
        try {
            KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
            keys.init(keyStore(), STORE_PASSWORD.toCharArray());
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(trustStore());
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException | IOException e) {
            throw new BadInputException("The credentials cannot be used (" + e.getMessage()
                    + "). Restore them from a copy of the fleet folder.");
        }
    }

    /** Whether the signing key of the fleet, whose public half is in this folder, has signed these bytes. The signature is in Base64. */
    public static boolean isSigned(Path folder, byte[] content, String signature) {
        try {
            Signature check = Signature.getInstance(SIGNING_ALGORITHM);
            check.initVerify(Pem.publicKey(folder.resolve(SIGNING_KEY), SIGNING_ALGORITHM));
            check.update(content);
            return check.verify(Base64.getDecoder().decode(signature));
        } catch (GeneralSecurityException | IllegalArgumentException malformed) {
            return false;
        }
    }
}
