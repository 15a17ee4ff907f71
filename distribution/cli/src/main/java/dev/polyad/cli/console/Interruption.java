package dev.polyad.cli.console;

import dev.polyad.storage.ScratchFolder;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/**
 * Ctrl-C and the signal to terminate. Work that has something to save is asked to stop and is waited for; any other is
 * aborted.
 */
public final class Interruption {
    private static final int INTERRUPTED = 130;
    private static final int GRACE_SECONDS = 1;

    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private volatile boolean awaited;
    private volatile boolean requested;

    /** From now on the command watches {@link #requested()} and ends by itself. */
    public void waitForCommand() {
        awaited = true;
    }

    /** Whether the user has asked to stop. */
    public boolean requested() {
        return requested;
    }

    /** Whether the command was cut off. */
    public boolean aborted() {
        return requested && !awaited;
    }

    /** Runs a command on this thread, and ends the process with its status. */
    public void exitAfter(IntSupplier command) {
        Thread worker = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> onShutdown(worker), "polyad-interruption"));
        try {
            status.complete(command.getAsInt());
        } finally {
            status.complete(1);
        }
        System.exit(status.join());
    }

    private void onShutdown(Thread worker) {
        if (status.isDone()) {
            return;
        }
        requested = true;
        boolean abort = !awaited;
        if (abort) {

            worker.interrupt();
        }
        status.copy()
                .completeOnTimeout(INTERRUPTED, GRACE_SECONDS, TimeUnit.SECONDS)
                .join();
        if (!abort) {
            letNextSignalKill();
            Runtime.getRuntime().halt(status.join());
        }
        ScratchFolder.removeAll();
    }

    /** Only sun.misc.Signal can do this, and javac has no way to name it without a warning. */
    private static void letNextSignalKill() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle exit =
                    MethodHandles.lookup().findStatic(Interruption.class, "exitNow", MethodType.methodType(void.class));
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("INT"),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(exit, 0, signal)));
        } catch (ReflectiveOperationException e) {
            // On such a runtime a second Ctrl-C waits like the first.
        }
    }

    @SuppressWarnings("UnusedMethod") // It is the handler of a second Ctrl-C.
    private static void exitNow() {
        ScratchFolder.removeAll();
        Runtime.getRuntime().halt(INTERRUPTED);
    }
}
