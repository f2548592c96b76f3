package covey.provision;

import covey.input.BadInputException;
import covey.input.TextFile;
import covey.link.Credentials;
import covey.link.Pem;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.X509CRLEntry;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CRLNumber;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;
import org.jspecify.annotations.Nullable;

/** A fleet's certificate authority, in its {@code credentials} folder. Nothing that it issues expires, since boards do not know the date. */
public final class Authority {
    /** No robot's id can begin like these. */
    public static final String STATION = "@station";

    public static final String TRUTH = "@truth";

    private static final String HEADING = "covey credentials 1\n";
    private static final Date BEGINNING = Date.from(Instant.EPOCH);
    private static final Date END = Date.from(Instant.parse("9999-12-31T23:59:59Z"));

    private final Path folder;

    private Authority(Path folder) {
        this.folder = folder;
    }

    /** The one beside a fleet file, if there is one. */
    public static @Nullable Authority beside(Path fleetFile) {
        Path folder = fleetFile.resolveSibling("credentials");
        if (!Files.exists(folder.resolve("version"))) {
            return null;
        }
        if (!TextFile.read(folder.resolve("version")).strip().equals(HEADING.strip())) {
            throw new BadInputException(folder + " was made by a later Covey. Update Covey.");
        }
        return new Authority(folder);
    }

    static Authority create(Path folder) throws IOException {
        Files.createDirectories(folder);
        Secrets.keepPrivate(folder);
        Authority authority = new Authority(folder);
        KeyPair keys = freshKeys("EC");
        X500Name name = new X500Name("CN=Covey authority " + UUID.randomUUID());
        authority.save(
                "authority",
                keys,
                draft(name, keys.getPublic(), name, keys)
                        .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                        .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign)),
                keys.getPrivate());
        authority.issue("station", STATION);
        authority.issue("truth", TRUTH);
        authority.saveRevocations(List.of());
        KeyPair signing = freshKeys(Credentials.SIGNING_ALGORITHM);
        Secrets.save(
                folder.resolve("signing.key"),
                Pem.encode("PRIVATE KEY", signing.getPrivate().getEncoded()));
        SafeFiles.save(
                folder.resolve(Credentials.SIGNING_KEY),
                Pem.encode("PUBLIC KEY", signing.getPublic().getEncoded()));
        SafeFiles.save(folder.resolve("version"), HEADING);
        return authority;
    }

    public Credentials station() {
        return Credentials.read(folder, "station");
    }

    /** Issues them first to a robot that has none. */
    public Credentials robot(String id) {
        if (!hasIssued(id)) {
            issue("robots/" + id, id);
        }
        return Credentials.read(folder, "robots/" + id);
    }

    boolean hasIssued(String id) {
        return Files.exists(file("robots/" + id + ".crt"));
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    public Path revocationsFile() {
        return folder.resolve("revoked.crl");
    }

    /** Shuts out the board that holds this robot's credentials, and issues new ones for the board that replaces it. */
    public void revoke(String id) {
        if (!hasIssued(id)) {
            throw new BadInputException("No credentials were ever issued to '" + id + "'. The ids are the names in "
                    + file("robots") + ".");
        }
        saveRevocations(Stream.concat(
                        Stream.ofNullable(Pem.revocations(revocationsFile()).getRevokedCertificates())
                                .flatMap(Set::stream)
                                .map(X509CRLEntry::getSerialNumber),
                        Stream.of(robot(id).certificate().getSerialNumber()))
                .distinct()
                .toList());
        issue("robots/" + id, id);
    }

    /** For the page, under these host names and addresses. Browsers refuse a long-lived one, so each station makes its own, and stores none. */
    public Credentials forPage(Collection<String> names) {
        return forPage(names, this);
    }

    /** The same for a fleet that has no authority. Browsers warn of it. */
    public static Credentials selfSignedForPage(Collection<String> names) {
        return forPage(names, null);
    }

    private static Credentials forPage(Collection<String> names, @Nullable Authority issuer) {
        KeyPair keys = freshKeys("EC");
        X500Name subject = new X500Name("CN=Covey station page");
        Instant now = Instant.now();
        try {
            X509v3CertificateBuilder draft = new JcaX509v3CertificateBuilder(
                            issuer == null ? subject : issuer.name(),
                            new BigInteger(120, new SecureRandom()),
                            Date.from(now.minus(Duration.ofDays(2))),
                            Date.from(now.plus(Duration.ofDays(180))),
                            subject,
                            keys.getPublic())
                    .addExtension(
                            Extension.authorityKeyIdentifier,
                            false,
                            identifiers()
                                    .createAuthorityKeyIdentifier(
                                            issuer == null
                                                    ? keys.getPublic()
                                                    : issuer.certificate().getPublicKey()))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                    .addExtension(
                            Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
                    .addExtension(
                            Extension.subjectAlternativeName,
                            false,
                            new GeneralNames(names.stream()
                                    .map(name -> new GeneralName(
                                            IPAddress.isValid(name) ? GeneralName.iPAddress : GeneralName.dNSName,
                                            name))
                                    .toArray(GeneralName[]::new)));
            X509Certificate own = new JcaX509CertificateConverter()
                    .getCertificate(draft.build(signer(issuer == null ? keys.getPrivate() : issuer.ownKey())));
            return new Credentials(issuer == null ? own : issuer.certificate(), own, keys.getPrivate());
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("the page's certificate cannot be made", e);
        }
    }

    public byte[] sign(byte[] content) {
        try {
            Signature signature = Signature.getInstance(Credentials.SIGNING_ALGORITHM);
            signature.initSign(Pem.privateKey(folder.resolve("signing.key"), Credentials.SIGNING_ALGORITHM));
            signature.update(content);
            return signature.sign();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot sign", e);
        }
    }

    private void issue(String file, String member) {
        KeyPair keys = freshKeys("EC");
        try {
            // Only the station may serve, so a stolen robot cannot pose as the broker.
            X509v3CertificateBuilder draft = draft(
                            name(),
                            certificate().getPublicKey(),
                            new X500NameBuilder()
                                    .addRDN(BCStyle.CN, new DERUTF8String(member))
                                    .build(),
                            keys)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                    .addExtension(
                            Extension.extendedKeyUsage,
                            false,
                            new ExtendedKeyUsage(
                                    member.equals(STATION)
                                            ? new KeyPurposeId[] {
                                                KeyPurposeId.id_kp_clientAuth, KeyPurposeId.id_kp_serverAuth
                                            }
                                            : new KeyPurposeId[] {KeyPurposeId.id_kp_clientAuth}));
            if (member.equals(STATION)) {
                draft.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(new GeneralName[] {
                    new GeneralName(GeneralName.dNSName, "localhost"),
                    new GeneralName(GeneralName.iPAddress, "127.0.0.1")
                }));
            }
            save(file, keys, draft, ownKey());
        } catch (IOException e) {
            throw SafeFiles.unwritable(folder);
        }
    }

    /**
     * Strict verifiers demand both key identifiers. The issuer's is worked out from its key, since an authority from
     * 0.1.0 states none.
     */
    private static X509v3CertificateBuilder draft(X500Name issuer, PublicKey issuerKey, X500Name subject, KeyPair keys)
            throws IOException {
        return new JcaX509v3CertificateBuilder(
                        issuer, new BigInteger(120, new SecureRandom()), BEGINNING, END, subject, keys.getPublic())
                .addExtension(
                        Extension.subjectKeyIdentifier,
                        false,
                        identifiers().createSubjectKeyIdentifier(keys.getPublic()))
                .addExtension(
                        Extension.authorityKeyIdentifier, false, identifiers().createAuthorityKeyIdentifier(issuerKey));
    }

    private static JcaX509ExtensionUtils identifiers() {
        try {
            return new JcaX509ExtensionUtils();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no SHA-1", e);
        }
    }

    private void save(String file, KeyPair keys, X509v3CertificateBuilder draft, PrivateKey issuer) throws IOException {
        Secrets.save(
                folder.resolve(file + ".key"),
                Pem.encode("PRIVATE KEY", keys.getPrivate().getEncoded()));
        SafeFiles.save(
                folder.resolve(file + ".crt"),
                Pem.encode("CERTIFICATE", draft.build(signer(issuer)).getEncoded()));
    }

    private void saveRevocations(List<BigInteger> serials) {
        X509v2CRLBuilder list = new X509v2CRLBuilder(name(), BEGINNING).setNextUpdate(END);
        serials.forEach(serial -> list.addCRLEntry(serial, BEGINNING, CRLReason.keyCompromise));
        try {
            list.addExtension(
                    Extension.authorityKeyIdentifier,
                    false,
                    identifiers().createAuthorityKeyIdentifier(certificate().getPublicKey()));
            // The list only grows, so its length numbers it.
            list.addExtension(Extension.cRLNumber, false, new CRLNumber(BigInteger.valueOf(serials.size())));
            SafeFiles.save(
                    revocationsFile(),
                    Pem.encode("X509 CRL", list.build(signer(ownKey())).getEncoded()));
        } catch (IOException e) {
            throw SafeFiles.unwritable(revocationsFile());
        }
    }

    private X509Certificate certificate() {
        return Pem.certificate(folder.resolve(Credentials.AUTHORITY));
    }

    private X500Name name() {
        return X500Name.getInstance(certificate().getSubjectX500Principal().getEncoded());
    }

    private PrivateKey ownKey() {
        return Pem.privateKey(folder.resolve("authority.key"), "EC");
    }

    private static ContentSigner signer(PrivateKey key) {
        try {
            return new JcaContentSignerBuilder("SHA256withECDSA").build(key);
        } catch (OperatorCreationException e) {
            throw new IllegalStateException("cannot sign", e);
        }
    }

    private static KeyPair freshKeys(String algorithm) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
            generator.initialize(algorithm.equals("EC") ? 256 : 255);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no " + algorithm, e);
        }
    }
}
