package dev.polyad.cli.install;

import dev.polyad.Polyad;
import java.util.Set;

/** The parent of every plugin's class loader. It shows the JDK and Polyad's exported packages, and no library. */
final class SharedClasses extends ClassLoader {
    static final Set<String> API =
            Set.of("dev.polyad", "dev.polyad.data", "dev.polyad.model", "dev.polyad.spi", "dev.polyad.tensor");

    private static final String NUMERICS = "dev.polyad.numerics";

    SharedClasses() {
        super("polyad-api", getPlatformClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        String packageName = name.substring(0, Math.max(0, name.lastIndexOf('.')));
        if (API.contains(packageName) || packageName.equals(NUMERICS)) {
            return Polyad.class.getClassLoader().loadClass(name);
        }
        Class<?> found = super.loadClass(name, resolve);
        // On the module path, the platform loader also finds the application's libraries.
        Module module = found.getModule();
        if (module.isNamed()
                && !module.getName().startsWith("java.")
                && !module.getName().startsWith("jdk.")) {
            throw new ClassNotFoundException(name);
        }
        return found;
    }
}
