package dev.polyad.grid.internal.driver;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.blocks.Cluster;
import dev.polyad.blocks.Contraction;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.net.Network;
import dev.polyad.grid.internal.net.Pauses;
import dev.polyad.grid.internal.protocol.Call;
import dev.polyad.grid.internal.protocol.Job;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RowUpdate;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The workers of one fit. When one is lost, the tensor is spread over the others and the call is made again. */
public final class Grid implements Cluster {
    private static final int MAX_LOCAL_WORKERS = 64;
    /** Limits the retries of a driver that pauses at every attempt, as one short of memory may. */
    private static final int PAUSES_PER_CALL = 5;

    private static final long RECONNECT_NANOS = 200_000_000;

    private final DriverData data;
    private final Network network;
    private final LocalWorkers localWorkers = new LocalWorkers();
    private final List<Address> workers = new ArrayList<>();
    private final int timeoutMillis;
    private final Pauses pauses;
    private final List<String> losses = new ArrayList<>();
    private final Findings.Builder findings = Findings.builder();
    private @Nullable Deployment deployment;
    private boolean weighted;
    private boolean vectorised;
    private boolean reached;
    private boolean fitting;
    private long earlierPeerBytes;
    private long earlierDriverBytes;

    private interface Action<T> {
        T on(Deployment deployment) throws LinkException;
    }

    private Grid(DriverData data, Network network, Parameters options) {
        this.data = data;
        this.network = network;
        pauses = network.watchPauses();
        timeoutMillis = (int) (1000 * options.real("timeout"));
    }

    /** Starts or calls the workers that the backend's options name, and returns when they have their blocks. */
    public static Grid open(Dataset dataset, Parameters options, int threads) {
        Network network = new Network(options.isGiven("key") ? options.path("key") : null);
        Grid grid = null;
        try {
            grid = new Grid(new DriverData(dataset, options), network, options);
            grid.findWorkers(dataset.tensor(), options, threads);
            grid.run(deployment -> deployment);
            grid.fitting = true;
            return grid;
        } catch (IOException e) {
            throw new InvalidInputException("the grid cannot be set up: " + e.getMessage(), e);
        } finally {
            if (grid == null) {
                network.close();
            } else if (!grid.fitting) {
                grid.close();
            }
        }
    }

    private void findWorkers(Tensor tensor, Parameters options, int threads) throws IOException {
        String named = options.text("workers").strip();
        if (named.matches("-?\\d+")) {
            int count = named.length() > 3 ? 0 : Integer.parseInt(named);
            if (count < 1 || count > MAX_LOCAL_WORKERS) {
                throw new InvalidInputException(
                        "the number of local workers must be from 1 to " + MAX_LOCAL_WORKERS + ", not " + named);
            }
            workers.addAll(localWorkers.start(count, tensor, options, threads));
            return;
        }
        if (options.isGiven("java-options")) {
            throw new InvalidInputException("'java-options' of grid is for local workers; these are running already");
        }
        Arrays.stream(named.split(",", -1)).map(Address::parse).forEach(workers::add);
        if (workers.size() > Job.MAX_WORKERS) {
            throw new InvalidInputException(workers.size() + " workers are named; the limit is " + Job.MAX_WORKERS);
        }
        if (workers.stream().map(network::resolve).distinct().count() < workers.size()) {
            throw new InvalidInputException("a worker is named twice in " + named);
        }
    }

    private <T> T run(Action<T> action) {
        int excuses = PAUSES_PER_CALL;
        long excusedUntil = System.nanoTime();
        while (true) {
            try {
                return action.on(deployed());
            } catch (LinkException e) {
                // Heartbeats go out five times per timeout, so a shorter pause cannot be the cause.
                if (pauses.takeLongestMillis() >= timeoutMillis / 2 && excuses-- > 0) {
                    // After a sleep the network itself takes a moment to come back.
                    excusedUntil = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
                }
                if (e.kind() == LinkException.Kind.LOST && System.nanoTime() - excusedUntil < 0) {
                    retire("was paused, and is connecting again");
                    findings.note("This process was paused, and connected to its workers again.");
                    LockSupport.parkNanos(RECONNECT_NANOS);
                } else {
                    retire("is starting again without a worker");
                    dropOrGiveUp(e);
                }

            } catch (IOException | InvalidInputException e) {
                retire("gave up");
                throw refusal(String.valueOf(e.getMessage()), e);
            }
        }
    }

    private Deployment deployed() throws IOException {
        if (deployment != null) {
            return deployment;
        }
        if (workers.isEmpty()) {
            throw new PluginException(String.join("; ", losses) + "; no worker is left");
        }
        Deployment fresh = new Deployment(data.shape(), workers);
        deployment = fresh;
        fresh.connect(network, timeoutMillis);
        reached = true;
        fresh.load(data);
        weighted = fresh.isWeighted();
        vectorised = fresh.isVectorised();
        int used = fresh.grid().size();
        findings.note("A " + fresh.grid().parts() + " grid of " + used + (used == 1 ? " worker" : " workers")
                + " held the tensor; " + fresh.readers() + " read a file, and " + (used - fresh.readers())
                + " had the block streamed.");
        if (used < workers.size()) {
            findings.note("The tensor is too small to be cut into " + workers.size() + " blocks.");
        }
        return fresh;
    }

    private void dropOrGiveUp(LinkException end) {
        String worker = "the worker " + end.party();
        if (end.kind() == LinkException.Kind.REFUSED) {
            throw refusal(worker + " refused: " + end.reason(), end);
        }
        if (!reached) {
            String hint = end.reason().startsWith("cannot be reached")
                    ? ""
                    : "; the fit and the workers must have the same key, or none";
            throw refusal(worker + " " + end.reason() + hint, end);
        }
        if (end.kind() != LinkException.Kind.LOST || !workers.remove(Address.parse(end.party()))) {
            throw new PluginException(worker + " failed: " + end.reason(), end);
        }
        losses.add(worker + " " + end.reason());
        findings.warn("The worker " + end.party() + " " + end.reason() + "; the fit went on with the other "
                + workers.size() + ".");
    }

    /** After a lost worker this is a PluginException, not bad input, so that the engine saves a checkpoint. */
    private RuntimeException refusal(String message, Exception cause) {
        return losses.isEmpty()
                ? new InvalidInputException(message, cause)
                : new PluginException(String.join("; ", losses) + ", and the others cannot go on: " + message, cause);
    }

    private void retire(String reason) {
        if (deployment != null) {
            earlierPeerBytes += deployment.peerBytes();
            earlierDriverBytes += deployment.driverBytes();
            deployment.end(reason);
            deployment = null;
        }
    }

    @Override
    public Shape shape() {
        return data.shape();
    }

    @Override
    public boolean isWeighted() {
        return weighted;
    }

    @Override
    public boolean isDense() {
        return data.isDense();
    }

    @Override
    public boolean isVectorised() {
        return vectorised;
    }

    @Override
    public DenseTensor contract(Contraction contraction, @Nullable Matrix[] factors) {
        return run(workers -> workers.contract(contraction, factors));
    }

    @Override
    public boolean update(int mode, Matrix[] factors, RowUpdate rule, @Nullable Matrix result) {
        // Workers need not have the driver's plugins, but they all have this one.
        if (rule.constraint()
                .filter(c -> !c.plugin().id().equals(Constraint.NONNEGATIVE_ID))
                .isPresent()) {
            return false;
        }
        Call.Update update = new Call.Update(
                rule.damping(),
                rule.isProximal(),
                rule.constraint().map(Object::toString).orElse(""),
                result != null);
        factors[mode].assign(run(workers -> workers.update(mode, factors, update, result)));
        return true;
    }

    @Override
    public Findings findings() {
        Deployment now = deployment;
        return findings.metric("gridWorkers", now == null ? 0 : now.grid().size())
                .metric(Metric.named("gridPeerBytes").as(Metric.Importance.DETAIL), (double)
                        (earlierPeerBytes + (now == null ? 0 : now.peerBytes())))
                .metric(Metric.named("gridDriverBytes").as(Metric.Importance.DETAIL), (double)
                        (earlierDriverBytes + (now == null ? 0 : now.driverBytes())))
                .build();
    }

    @Override
    public void close() {
        try (data;
                localWorkers;
                network) {
            retire("has finished");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
