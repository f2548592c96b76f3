package covey.board;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import covey.device.Panel;
import covey.fleet.HardwareConfig;
import covey.message.RobotState;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A stop button and an LED, either of which a robot may lack. */
final class GpioPanel implements Panel {
    private static final long DEBOUNCE_MICROS = 5000;

    private final @Nullable DigitalInput button;
    private final @Nullable DigitalOutput led;
    private final boolean pressedLevel;
    private final AtomicBoolean pressed = new AtomicBoolean();

    GpioPanel(Board board, HardwareConfig hardware) {
        HardwareConfig.Button spec = hardware.stopButton();
        pressedLevel = spec != null && spec.normallyClosed();
        button = spec == null ? null : board.input(spec.pin(), DEBOUNCE_MICROS);
        led = hardware.ledPin() == null ? null : board.output(hardware.ledPin());
        if (button != null) {
            // A tap can be over before the next control period.
            button.addListener(
                    event -> pressed.compareAndSet(false, event.state().isHigh() == pressedLevel));
        }
    }

    @Override
    public boolean stopPressed() {
        return pressed.getAndSet(false) || (button != null && button.isHigh() == pressedLevel);
    }

    @Override
    public void show(double nowSeconds, RobotState state) {
        light(StatusLight.isLit(state, nowSeconds));
    }

    @Override
    public void blink(double nowSeconds) {
        light(StatusLight.isLit(null, nowSeconds));
    }

    private void light(boolean lit) {
        if (led != null && led.isHigh() != lit) {
            led.setState(lit);
        }
    }
}
