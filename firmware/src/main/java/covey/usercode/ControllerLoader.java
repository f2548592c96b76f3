package covey.usercode;

import java.util.Base64;
import java.util.Map;
import java.util.regex.Pattern;

/** Loads one robot's own copy of a controller, so that simulated robots share no static field. It shows only what every board has. */
final class ControllerLoader extends ClassLoader {
    private static final Pattern HIDDEN = Pattern.compile(
            "(?!javax?\\.|jdk\\.|sun\\.|covey\\.(control|geometry|law)\\.|covey\\.firmware\\.ControllerHooks$|org\\.ejml\\.(data|dense\\.row)\\.).*");

    private final Map<String, String> classes;

    ControllerLoader(Map<String, String> classes) {
        super(ControllerLoader.class.getClassLoader());
        this.classes = classes;
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        String encoded = classes.get(name);
        if (encoded == null) {
            if (HIDDEN.matcher(name).matches()) {
                throw new ClassNotFoundException(name + " is not for controllers");
            }
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        byte[] bytes = Base64.getDecoder().decode(encoded);
        return defineClass(name, bytes, 0, bytes.length);
    }
}
