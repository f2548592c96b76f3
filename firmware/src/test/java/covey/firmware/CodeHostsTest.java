package covey.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.CodeParameters;
import covey.fleet.ControllerSpec;
import covey.fleet.EstimatorKind;
import covey.fleet.ExchangeKind;
import covey.fleet.Fleet;
import covey.fleet.RobotConfig;
import covey.fleet.Variant;
import covey.link.Credentials;
import covey.link.Pem;
import covey.robot.Assembly;
import covey.testing.RandomFleet;
import covey.usercode.UserCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodeHostsTest {
    @TempDir
    Path credentials;

    private static Variant.Code code(String classes, String signature) {
        return new Variant.Code(
                new ControllerSpec(
                        "Mine.java", CodeParameters.NONE, "", null, Map.of("Mine", classes), ExchangeKind.PAIR),
                null,
                signature);
    }

    private static String signature(KeyPair keys, Variant.Code code) throws GeneralSecurityException {
        Signature signer = Signature.getInstance(Credentials.SIGNING_ALGORITHM);
        signer.initSign(keys.getPrivate());
        signer.update(code.signedBytes());
        return Base64.getEncoder().encodeToString(signer.sign());
    }

    @Test
    void aRobotRunsOnlyTheCodeThatItsFleetHasSigned() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance(Credentials.SIGNING_ALGORITHM);
        KeyPair own = generator.generateKeyPair();
        Files.writeString(
                credentials.resolve(Credentials.SIGNING_KEY),
                Pem.encode("PUBLIC KEY", own.getPublic().getEncoded()));
        Fleet fleet = RandomFleet.parse("task: formation\nmodel: romi\nrobots: [{id: r1, start: [0, 0]}]");
        RobotConfig config = fleet.configOf(fleet.robots().get(0));
        CodeHosts hosts = new CodeHosts(
                Assembly.robot(config, new Assembly.Boot("boot", 0, null, false, false)),
                config,
                new UserCode(true),
                credentials);
        String signed = signature(own, code("AAAA", ""));

        for (Variant.Code refused : List.of(
                code("BBBB", signed),
                code("AAAA", "?"),
                code("AAAA", signature(generator.generateKeyPair(), code("AAAA", ""))))) {
            hosts.follow(new Variant(EstimatorKind.GOSSIP, 0, refused));
            assertThat(hosts.fault()).contains("not signed");
        }
        hosts.follow(new Variant(EstimatorKind.GOSSIP, 0, code("AAAA", signed)));
        assertThat(hosts.fault()).isNull();
    }
}
