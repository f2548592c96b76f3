package covey.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import covey.device.SelfDiagnosing;
import covey.fleet.HardwareConfig;
import covey.link.Daemons;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a port on a thread of its own, and opens it again whenever it goes away or falls silent. */
final class SerialLine implements SelfDiagnosing {
    private static final long RETRY_NANOS = 300_000_000;
    private static final long SILENCE_NANOS = 2_500_000_000L;

    private final String device;
    private final HardwareConfig.Serial serial;
    private volatile @Nullable String trouble;
    private long framedNanos;
    private int attempts;

    SerialLine(String device, HardwareConfig.Serial serial) {
        this.device = device;
        this.serial = serial;
        trouble = "the " + device + " has not been heard on " + serial.port();
    }

    <T> void listen(Framing<T> framing, Consumer<T> taker) {
        Daemons.start("covey-" + device, () -> {
            while (true) {
                readUntilLost(new Framer<>(framing, frame -> {
                    framedNanos = System.nanoTime();
                    trouble = null;
                    taker.accept(frame);
                }));
                LockSupport.parkNanos(RETRY_NANOS);
            }
        });
    }

    private void readUntilLost(Framer<?> framer) {
        String name = nextPort();
        SerialPort port = open(name);
        if (port == null) {
            trouble = "the " + device + "'s port " + name + " cannot be opened";
            return;
        }
        try {
            byte[] bytes = new byte[1024];
            boolean heard = false;
            framedNanos = System.nanoTime();
            for (int count = 0;
                    count >= 0 && System.nanoTime() - framedNanos < SILENCE_NANOS;
                    count = port.readBytes(bytes, bytes.length)) {
                heard |= count > 0;
                framer.feed(bytes, count);
            }
            trouble = "the " + device + " on " + name
                    + (heard && trouble != null ? " sends no valid frame at " + serial.baud() + " baud" : " is silent");
        } finally {
            port.closePort();
        }
    }

    /** Only ports that nothing else holds can be opened, and one is kept only while it gives valid frames. */
    private String nextPort() {
        int slash = serial.port().lastIndexOf('/');
        List<String> matches = new ArrayList<>();
        try (DirectoryStream<Path> ports = Files.newDirectoryStream(
                Path.of(serial.port().substring(0, slash + 1)), serial.port().substring(slash + 1))) {
            ports.forEach(port -> matches.add(port.toString()));
        } catch (IOException | IllegalArgumentException e) {
            return serial.port();
        }
        Collections.sort(matches);
        return matches.isEmpty() ? serial.port() : matches.get(Math.floorMod(attempts++, matches.size()));
    }

    private @Nullable SerialPort open(String name) {
        try {
            // Given a path that is not there, jSerialComm would try others like it.
            SerialPort port = SerialPort.getCommPort(Path.of(name).toRealPath().toString());
            port.setComPortParameters(serial.baud(), 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
            port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, 200, 0);
            return port.openPort() ? port : null;
        } catch (IOException | SerialPortInvalidPortException e) {
            return null;
        }
    }

    @Override
    public @Nullable String trouble() {
        return trouble;
    }
}
