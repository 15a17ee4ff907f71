package dev.polyad.grid.internal.worker;

import dev.polyad.Registry;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.grid.internal.net.Hello;
import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.net.Network;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens for drivers, and serves their jobs one at a time on a thread of its own. */
public final class Worker implements AutoCloseable {
    private static final int WAITING_DRIVERS = 16;
    private static final int CLOSING_MILLIS = 2000;

    /** What outlives a job. */
    record Resources(
            Registry registry, Network network, @Nullable DataFolder data, Parallel threads, Consumer<String> log) {}

    private final Resources resources;
    private final WorkerThreads threads;
    private final BlockingQueue<Session> waiting = new ArrayBlockingQueue<>(WAITING_DRIVERS);
    private final Thread jobs = new Thread(this::serve, "polyad-job");
    private final Address address;
    private volatile @Nullable Session current;

    /** Starts to listen, with the options of the command {@code worker}. The log gets a line per job and per refusal. */
    public Worker(Registry registry, Parameters options, Consumer<String> log) throws IOException {
        Address wanted = Address.parse(options.text("listen"));
        DataFolder data = options.isGiven("data") ? new DataFolder(options.path("data")) : null;
        Network network = new Network(options.isGiven("key") ? options.path("key") : null);
        threads = new WorkerThreads(
                options.isGiven("threads")
                        ? options.integer("threads")
                        : Runtime.getRuntime().availableProcessors());
        resources = new Resources(registry, network, data, threads, log);
        try {
            address = network.listen(wanted, this::greeted, end -> log.accept(end.party() + " " + end.reason()));
        } catch (RuntimeException e) {
            network.close();
            throw e;
        }
        jobs.setDaemon(true);
        jobs.start();
    }

    /** Where it listens. */
    public Address address() {
        return address;
    }

    private void greeted(Link link, Hello hello) {
        if (hello.processor() != Hello.DRIVER) {
            Session session = current;
            if (session == null || !session.admit(link, hello)) {
                link.refuse("that job is not running here");
            }
            return;
        }
        Session session = new Session(resources, link, hello);
        if (waiting.offer(session)) {
            refuseIfStillBusy(session, link, hello.timeoutMillis());
        } else {
            link.refuse("it is busy with another fit");
        }
    }

    /** The running job gets time to be found abandoned, and an abandoned one gets time to finish its contraction. */
    private void refuseIfStillBusy(Session session, Link link, int millis) {
        resources.network().after(millis, () -> {
            Session running = current;
            if (running != null && running.isAlive() && waiting.remove(session)) {
                link.refuse("it is busy with another fit");
            } else if (waiting.contains(session)) {
                refuseIfStillBusy(session, link, millis);
            }
        });
    }

    private void serve() {
        try {
            while (true) {
                Session session = waiting.take();
                current = session;
                LinkException end = session.run();
                current = null;
                resources.log().accept("Job freed: " + end.party() + " " + end.reason());
            }
        } catch (InterruptedException closed) {
            threads.close();
        }
    }

    /** Drops the running job, and stops listening. */
    @Override
    public void close() {
        jobs.interrupt();
        Optional.ofNullable(current).ifPresent(Session::drop);
        try {
            jobs.join(CLOSING_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        resources.network().close();
    }
}
