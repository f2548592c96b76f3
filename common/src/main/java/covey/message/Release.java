package covey.message;

import static java.util.Objects.requireNonNullElse;

/** The version of this build. */
public final class Release {
    public static final String VERSION =
            requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "development");

    private Release() {}
}
