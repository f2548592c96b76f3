package covey.serial;

import covey.device.PositionFix;
import covey.device.SelfDiagnosing;
import covey.fleet.HardwareConfig;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A beacon's position from NMEA GGA, as metres east and north of the fleet's origin. */
public final class GnssReceiver implements PositionFix, SelfDiagnosing {
    /** WGS 84. */
    private static final double EQUATOR_METRES = 6_378_137;

    private static final double ECCENTRICITY_SQUARED = 6.694_379_990_14e-3;

    private final SerialLine line;
    private final AtomicReference<@Nullable Vector> fresh = new AtomicReference<>();
    private volatile @Nullable String shortfall;

    public GnssReceiver(HardwareConfig.Gnss spec) {
        line = new SerialLine("GNSS receiver", spec.serial());
        line.listen(new GgaFraming(), fix -> {
            boolean good = fix.quality() != null && fix.quality().compareTo(spec.least()) >= 0;
            shortfall = good
                    ? null
                    : "the GNSS receiver has no " + spec.least().name().toLowerCase(Locale.ROOT) + " fix";
            fresh.set(good ? local(fix, spec) : null);
        });
    }

    /** On the plane that touches the ellipsoid at the origin. */
    static Vector local(GgaFraming.Fix fix, HardwareConfig.Gnss spec) {
        Vector apart = earthCentred(fix.latitudeDegrees(), fix.longitudeDegrees() - spec.originLongitudeDegrees())
                .minus(earthCentred(spec.originLatitudeDegrees(), 0));
        Rotation latitude = Rotation.ofDegrees(spec.originLatitudeDegrees());
        return Vector.of(apart.y(), latitude.cos() * apart.get(2) - latitude.sin() * apart.x());
    }

    private static Vector earthCentred(double latitudeDegrees, double longitudeDegrees) {
        Rotation latitude = Rotation.ofDegrees(latitudeDegrees);
        Rotation longitude = Rotation.ofDegrees(longitudeDegrees);
        return Vector.of(
                        latitude.cos() * longitude.cos(),
                        latitude.cos() * longitude.sin(),
                        (1 - ECCENTRICITY_SQUARED) * latitude.sin())
                .times(EQUATOR_METRES / Math.sqrt(1 - ECCENTRICITY_SQUARED * latitude.sin() * latitude.sin()));
    }

    @Override
    public @Nullable Vector read(double nowSeconds) {
        return fresh.getAndSet(null);
    }

    @Override
    public @Nullable String trouble() {
        return line.trouble() == null ? shortfall : line.trouble();
    }
}
