package dev.polyad.cli.install;

import dev.polyad.spi.ModelFamily;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;

/** Loads one dropped-in plugin. A class that it lacks may come from a jar that has a family, whose solvers need its model. */
final class PluginLoader extends URLClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final List<PluginLoader> neighbours;

    PluginLoader(String name, URL[] jars, List<PluginLoader> neighbours) {
        super(name, jars, new SharedClasses());
        this.neighbours = neighbours;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (!holds(name)) {
            for (PluginLoader other : neighbours) {
                if (other.findResource("META-INF/services/" + ModelFamily.class.getName()) != null
                        && other.holds(name)) {
                    return other.loadClass(name);
                }
            }
        }
        return super.findClass(name);
    }

    private boolean holds(String className) {
        return findResource(className.replace('.', '/') + ".class") != null;
    }
}
