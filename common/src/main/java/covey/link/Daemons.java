package covey.link;

/** Threads that do not keep the program alive. */
public final class Daemons {
    private Daemons() {}

    public static Thread start(String name, Runnable job) {
        Thread thread = new Thread(job, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
