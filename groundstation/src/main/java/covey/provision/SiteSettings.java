package covey.provision;

import covey.input.BadInputException;
import covey.link.BrokerAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The network settings of the place where a fleet will work.
 *
 * @param ssid absent to leave the Wi-Fi as the user has set it
 * @param password absent for an open network
 * @param broker tried before mDNS
 * @param java a runtime's {@code .tar.gz} or a folder of packages, for a site with no internet
 * @param wifi that network in full
 */
public record SiteSettings(
        @Nullable String ssid,
        @Nullable String password,
        @Nullable String country,
        @Nullable BrokerAddress broker,
        @Nullable Path java,
        @Nullable WifiProfile wifi) {
    public SiteSettings {
        if (country != null && !List.of(Locale.getISOCountries()).contains(country)) {
            throw new BadInputException(
                    "'" + country + "' is not a country's code. Give two letters, like GB, DE or US.");
        }
    }
}
