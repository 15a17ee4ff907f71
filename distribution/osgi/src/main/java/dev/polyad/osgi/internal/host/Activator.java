package dev.polyad.osgi.internal.host;

import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.osgi.internal.shell.Commands;
import dev.polyad.storage.ScratchFolder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;

/** Starts and stops the host. */
public final class Activator implements BundleActivator {
    private final Deque<Runnable> undo = new ArrayDeque<>();

    @Override
    public void start(BundleContext context) {
        Registry registry = Registry.empty();
        EntryPoint entryPoint = new EntryPoint(registry);
        Selection selection = new Selection(registry, entryPoint::announce);

        Extender extender = new Extender(context, selection);
        extender.open();
        undo.push(extender::close);
        Whiteboard whiteboard = new Whiteboard(context, selection);
        whiteboard.open();
        undo.push(whiteboard::close);

        entryPoint.register(context);
        undo.push(entryPoint::unregister);
        Commands commands = new Commands(Polyad.using(registry), selection::origin);
        undo.push(
                context.registerService(
                                ToIntFunction.class.getName(),
                                commands,
                                FrameworkUtil.asDictionary(
                                        Map.of("osgi.command.scope", "polyad", "osgi.command.function", new String[] {
                                            "list", "fit"
                                        })))::unregister);
    }

    @Override
    public void stop(BundleContext context) {
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
        if (context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).getState() == Bundle.STOPPING) {
            ScratchFolder.removeAll();
        }
    }
}
