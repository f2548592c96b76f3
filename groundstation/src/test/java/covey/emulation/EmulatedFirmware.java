package covey.emulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.board.Board;
import covey.device.Devices;
import covey.device.Odometer;
import covey.firmware.Firmware;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** Runs the firmware on a {@link Circuit} in another process. The arguments are its port and the robot file. */
public final class EmulatedFirmware {
    private EmulatedFirmware() {}

    public static void main(String[] arguments) throws Exception {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(arguments[0]));
        socket.setTcpNoDelay(true);
        BufferedReader answers = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        Board board = EmulatedBoard.on(line -> {
            synchronized (socket) {
                try {
                    socket.getOutputStream().write((line + "\n").getBytes(UTF_8));
                    return answers.readLine();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        });
        Path hang = Path.of(arguments[1]).resolveSibling("hang");
        Firmware.run(
                (hardware, rules, tags) -> {
                    Devices real = board.devices(hardware, rules, tags);
                    // While that file exists, the control loop is stuck, and every other thread runs on.
                    Odometer sticking = now -> {
                        while (Files.exists(hang)) {
                            LockSupport.parkNanos(10_000_000);
                        }
                        return real.odometer().read(now);
                    };
                    return new Devices(
                            real.kind(),
                            real.drive(),
                            sticking,
                            real.heading(),
                            real.sight(),
                            real.fix(),
                            real.battery(),
                            real.panel(),
                            real.probed());
                },
                arguments[1]);
    }
}
