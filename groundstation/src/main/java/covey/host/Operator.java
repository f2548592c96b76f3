package covey.host;

/** Whoever runs the station's process. */
public interface Operator {
    void inform(String sentence);

    void warn(String sentence);

    /** An orderly end is still getting somewhere, and should not be cut short. */
    void noteProgress();
}
