package covey.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.WorldPreset;
import covey.fleet.WorldSpec;
import covey.message.Truth;
import covey.testing.Needs;
import java.io.IOException;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses COVEY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("covey");
    private static final String[] CORE = {
        "covey.robot", "covey.estimation..", "covey.motion..", "covey.law", "covey.measurement"
    };
    private static final String[] FIRMWARE = {"covey.robot", "covey.estimation..", "covey.motion..", "covey.firmware"};

    @Test
    void theCoreHasNoThreadClockSocketOrFile() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.io..",
                        "java.net..",
                        "java.nio..",
                        "java.time..",
                        "java.security..",
                        "java.util.concurrent..",
                        "org.slf4j..",
                        "covey.link")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, System.class, Runtime.class, Random.class, UUID.class)
                .check(COVEY);
    }

    @Test
    void theCoreHasNoStaticStateOrUnseededRandomness() {
        fields().that()
                .areDeclaredInClassesThat()
                .resideInAnyPackage(CORE)
                .and()
                .areStatic()
                .should()
                .beFinal()
                .check(COVEY);
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .callMethod(Math.class, "random")
                .orShould()
                .callConstructor(SplittableRandom.class)
                .check(COVEY);
    }

    /** These give other last bits on another processor or another Java, where a robot's log would then not replay. */
    @Test
    void theCoreComputesTheSameEverywhere() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .or()
                .resideInAnyPackage("covey.geometry", "covey.fleet..", "covey.room")
                .and()
                .doNotHaveSimpleName("Vector")
                .should()
                .callMethodWhere(
                        DescribedPredicate.describe(
                                "is not portable",
                                call -> call.getTarget()
                                        .getFullName()
                                        .matches(
                                                "java.lang.Math.(sin|cos|tanh?|exp|log|log10|pow|cbrt)\\(.*|.*\\.next(Gaussian|Exponential)\\(.*")))
                .check(COVEY);
    }

    @Test
    void theCoreCannotReachTheTruth() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("covey.world")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Fleet.class, RobotSpec.class, Truth.class, WorldSpec.class, WorldPreset.class)
                .check(COVEY);
    }

    @ParameterizedTest
    @CsvSource({
        "covey.estimation.., covey.motion.. covey.robot",
        "covey.geometry, covey.room covey.fleet..",
        "covey.room, covey.fleet..",
        "covey.fleet, covey.fleet.file",
        "covey.host, covey.cli",
        "covey.sweep, covey.cli",
        "covey.motion.., covey.robot",
        "covey.motion.base, covey.motion.guard covey.motion.route covey.motion.looking covey.motion",
        "covey.motion.guard, covey.motion.route covey.motion.looking covey.motion",
        "covey.motion.route, covey.motion.looking covey.motion"
    })
    void noLayerReachesUpIntoAHigherOne(String layer, String higher) {
        noClasses()
                .that()
                .resideInAPackage(layer)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(higher.split(" "))
                .check(COVEY);
    }

    @Test
    void onlySimulationAndReplayImportTheFirmware() {
        noClasses()
                .that()
                .resideOutsideOfPackages(FIRMWARE)
                .and()
                .resideOutsideOfPackages("covey.simulation", "covey.replay", "covey.usercode")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FIRMWARE)
                .check(COVEY);
    }

    @Test
    void packagesAreNamedForConcepts() {
        noClasses()
                .should()
                .resideInAnyPackage("..util..", "..impl..", "..manager..")
                .check(COVEY);
    }

    @Test
    void theFirmwareJarHoldsNoBrokerWebServerOrMock() throws IOException {
        try (ZipFile jar = new ZipFile(Needs.file("firmware/target/covey-firmware.jar", "run mvn verify")
                .toFile())) {
            assertThat(jar.stream().map(ZipEntry::getName))
                    .contains("covey/robot/Robot.class")
                    .noneMatch(name -> name.matches("(?i).*(artemis|javalin|jetty|mock).*"));
        }
    }
}
