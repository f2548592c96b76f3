package covey.link;

import covey.input.BadInputException;
import covey.input.TextFile;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;

/** Keys and certificates as text files. */
public final class Pem {
    private Pem() {}

    public static String encode(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der) + "\n-----END " + label + "-----\n";
    }

    private interface Parser<T> {
        T parse(byte[] der) throws GeneralSecurityException;
    }

    public static X509Certificate certificate(Path file) {
        return read(file, der -> (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
    }

    public static X509CRL revocations(Path file) {
        return read(file, der ->
                (X509CRL) CertificateFactory.getInstance("X.509").generateCRL(new ByteArrayInputStream(der)));
    }

    public static PrivateKey privateKey(Path file, String algorithm) {
        return read(file, der -> KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(der)));
    }

    public static PublicKey publicKey(Path file, String algorithm) {
        return read(file, der -> KeyFactory.getInstance(algorithm).generatePublic(new X509EncodedKeySpec(der)));
    }

    private static <T> T read(Path file, Parser<T> parser) {
        try {
            return parser.parse(
                    Base64.getMimeDecoder().decode(TextFile.read(file).replaceAll("-----[A-Z0-9 ]+-----", "")));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new BadInputException(
                    file + " is damaged. Restore it from a copy of the fleet folder, or flash the robot again.");
        }
    }
}
