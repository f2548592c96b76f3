package covey.ros;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import covey.input.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions of Cyclone DDS's C library that Covey calls. Entities are positive handles, and errors are negative. */
interface Ddsc extends Library {
    int BEST_EFFORT = 0;
    int RELIABLE = 1;
    int KEEP_LAST = 0;
    int VOLATILE = 0;
    int TRANSIENT_LOCAL = 1;
    int ANY_STATE = 127;
    int PUBLICATIONS = 0x7fff0003;
    int SUBSCRIPTIONS = 0x7fff0004;

    /** JNA does not find Debian's name for the library by itself. */
    static Ddsc load() {
        if (Native.POINTER_SIZE != 8) {
            throw new BadInputException("ROS 2 topics need a 64-bit system.");
        }
        String named = System.getenv("COVEY_DDSC");
        Path file = named != null
                ? Path.of(named)
                : Stream.of("aarch64", "x86_64")
                        .flatMap(machine -> Stream.of("0", "0debian")
                                .map(version -> Path.of("/usr/lib", machine + "-linux-gnu", "libddsc.so." + version)))
                        .filter(Files::exists)
                        .findFirst()
                        .orElseThrow(
                                () -> new BadInputException(
                                        "ROS 2 topics need Cyclone DDS's library. Run 'sudo apt install cyclonedds-dev', or name a libddsc.so.0 in COVEY_DDSC."));
        try {
            return Native.load(file.toAbsolutePath().toString(), Ddsc.class);
        } catch (UnsatisfiedLinkError e) {
            throw new BadInputException(file + " cannot be loaded as Cyclone DDS's library. Check COVEY_DDSC.");
        }
    }

    int dds_create_domain(int domain, String configuration);

    int dds_create_participant(int domain, @Nullable Pointer qos, @Nullable Pointer listener);

    int dds_create_topic(
            int participant, Pointer descriptor, String name, @Nullable Pointer qos, @Nullable Pointer listener);

    int dds_create_reader(int participant, int topic, @Nullable Pointer qos, @Nullable Pointer listener);

    int dds_create_writer(int participant, int topic, Pointer qos, @Nullable Pointer listener);

    int dds_create_readcondition(int reader, int mask);

    int dds_create_waitset(int participant);

    int dds_waitset_attach(int waitset, int entity, long tag);

    int dds_waitset_wait(int waitset, long[] tags, long most, long timeoutNanos);

    int dds_take(int reader, Pointer samples, Pointer infos, long room, int most);

    int dds_return_loan(int reader, Pointer samples, int count);

    int dds_write(int writer, Pointer sample);

    int dds_get_matched_subscriptions(int writer, LongByReference first, long most);

    int dds_get_guid(int entity, byte[] guid);

    int dds_delete(int entity);

    Pointer dds_create_qos();

    void dds_delete_qos(Pointer qos);

    void dds_qset_reliability(Pointer qos, int kind, long blockingNanos);

    void dds_qset_history(Pointer qos, int kind, int depth);

    void dds_qset_durability(Pointer qos, int kind);

    String dds_strretcode(int code);
}
