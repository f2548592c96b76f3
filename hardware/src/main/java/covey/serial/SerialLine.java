package covey.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import covey.device.Probed;
import covey.fleet.Kit;
import covey.link.Daemons;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a port on a thread of its own, and opens it again whenever it goes away or falls silent. */
final class SerialLine implements Probed {
    private static final long RETRY_NANOS = 300_000_000;
    private static final long SILENCE_NANOS = 2_500_000_000L;

    private final String device;
    private final Kit.Serial serial;
    private volatile @Nullable String trouble;
    private long framedNanos;

    SerialLine(String device, Kit.Serial serial) {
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
        SerialPort port = open();
        if (port == null) {
            trouble = "the " + device + "'s port " + serial.port() + " cannot be opened";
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
            trouble = "the " + device + " on " + serial.port()
                    + (heard && trouble != null ? " sends no valid frame at " + serial.baud() + " baud" : " is silent");
        } finally {
            port.closePort();
        }
    }

    private @Nullable SerialPort open() {
        try {
            // Given a path that is not there, jSerialComm would try others like it.
            SerialPort port =
                    SerialPort.getCommPort(Path.of(serial.port()).toRealPath().toString());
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
