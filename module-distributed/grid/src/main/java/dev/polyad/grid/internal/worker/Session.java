package dev.polyad.grid.internal.worker;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.blocks.BlockSource;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.NpyFile;
import dev.polyad.blocks.OpenBlock;
import dev.polyad.data.Dataset;
import dev.polyad.grid.internal.net.Frame;
import dev.polyad.grid.internal.net.Hello;
import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.net.Team;
import dev.polyad.grid.internal.protocol.Call;
import dev.polyad.grid.internal.protocol.Job;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One job on a worker, from the driver's hello until its link ends. All that it holds goes with it. */
final class Session {
    /** From this many values on, the kernels are compiled while a block is loaded. */
    private static final long FEWEST_VALUES_FOR_WARM_UP = 1 << 21;

    private static final int LONGEST_ARRAY = 1 << 25;

    private final Worker.Resources resources;
    private final Link driver;
    private final Hello hello;
    private final Team team = new Team();
    private final Map<Integer, CompletableFuture<Link>> peers = new ConcurrentHashMap<>();

    Session(Worker.Resources resources, Link driver, Hello hello) {
        this.resources = resources;
        this.driver = team.add(driver);
        this.hello = hello;
    }

    /** Whether the driver is still there. */
    boolean isAlive() {
        return !driver.ended().isDone();
    }

    /** Closes the driver's connection, which ends the job. */
    void drop() {
        driver.close();
    }

    /** Takes a link from another worker of this job, or says that it is none. */
    boolean admit(Link peer, Hello greeting) {
        int processor = greeting.processor();
        if (greeting.job() != hello.job()
                || processor < 0
                || processor >= Job.MAX_WORKERS
                || peer(processor).isDone()) {
            return false;
        }
        peer.send(Frame.of(Frame.Type.WELCOME));
        return peer(processor).complete(peer);
    }

    private CompletableFuture<Link> peer(int processor) {
        return peers.computeIfAbsent(processor, absent -> new CompletableFuture<>());
    }

    /** Serves the job, and returns how it ended. */
    LinkException run() {
        try {
            serve();
        } catch (LinkException e) {
            driver.report(LinkException.Kind.LOST, e.party(), e.reason());
        } catch (InvalidInputException e) {
            driver.report(LinkException.Kind.REFUSED, "", String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            driver.report(LinkException.Kind.REFUSED, "", "it ran out of memory (its limit is set with -Xmx)");
        } catch (IOException | RuntimeException | LinkageError e) {
            driver.report(LinkException.Kind.FAILED, "", e.toString());
        }
        // Waits for the driver to close first, or the other workers would report this one as lost.
        team.abort(new LinkException(LinkException.Kind.FINISHED, driver.name(), "has no job here"));
        LinkException end = driver.ended().join();
        team.close();
        peers.values().forEach(peer -> Optional.ofNullable(peer.getNow(null)).ifPresent(Link::close));
        return end;
    }

    private void serve() throws IOException {
        driver.send(Frame.of(Frame.Type.WELCOME));
        Job job = driver.receive(Frame.Type.JOB, Job::read);
        Box box = job.grid().block(job.processor());
        resources
                .log()
                .accept("Job from " + driver.name() + ": a " + box.shape() + " block of "
                        + job.grid().tensor());
        Optional<Path> file = resources.data() == null || job.file().isEmpty()
                ? Optional.empty()
                : resources.data().find(job.file(), job.fingerprint());
        // A list of entries is kept as it came, and sorted once for each mode.
        long order = box.shape().order();
        long size = job.entries() < 0 ? box.shape().cells() : job.entries() * (order + 2) * (order + 1) / 2;
        Memory.require(size, "a " + box.shape() + " block");
        if (size >= FEWEST_VALUES_FOR_WARM_UP) {
            Polyad.using(resources.registry()).warmUp();
        }
        driver.send(Frame.of(Frame.Type.ACCEPTED, out -> out.writeBoolean(file.isPresent())));
        driver.expect(Frame.Type.START);
        List<Link> others = meetPeers(job);
        OpenBlock block = new OpenBlock(resources.registry(), load(job, box, file), resources.threads());
        driver.send(Frame.of(Frame.Type.READY, out -> {
            out.writeBoolean(block.isWeighted());
            out.writeBoolean(block.isVectorised());
        }));
        Collectives collectives =
                new Collectives(job.processor(), other -> peer(other).join());
        Processor processor = new Processor(resources.registry(), job, block, collectives);
        Relay relay = new Relay(
                job,
                driver,
                other -> peer(other).join(),
                () -> others.stream().mapToLong(Link::bytesMoved).sum());
        while (true) {
            @Nullable Matrix[] changed = new Matrix[box.shape().order()];
            Call call = relay.nextCall(changed);
            relay.answer(call, processor.answer(call, changed));
        }
    }

    /** Each worker calls those with a lower number. A caller that cannot get through reports it, which ends the wait. */
    private List<Link> meetPeers(Job job) throws LinkException {
        Hello own = new Hello(hello.job(), job.processor(), hello.timeoutMillis());
        List<Link> others = new ArrayList<>();
        for (int lower = 0; lower < job.processor(); lower++) {
            Link link = team.add(resources.network().connect(job.workers().get(lower), own));
            peer(lower).complete(link);
            others.add(link);
        }
        for (Link link : others) {
            link.expect(Frame.Type.WELCOME);
        }
        for (int higher = job.processor() + 1; higher < job.grid().size(); higher++) {
            Link link = driver.await(peer(higher));
            link.rename(job.workers().get(higher));
            others.add(team.add(link));
        }
        return others;
    }

    private Dataset load(Job job, Box box, Optional<Path> file) throws IOException {
        if (job.entries() >= 0) {
            return Dataset.of(receiveEntries(job.entries(), box.shape()));
        }
        DenseTensor values = zeros(box.shape());
        try (BlockSource source = file.isPresent() ? NpyFile.open(file.get()) : streamed(job.columnMajor())) {
            source.fill(box, values);
        }
        Dataset block = Dataset.of(values);
        return job.weighted() ? block.withWeights(streamed(false).fill(box, zeros(box.shape()))) : block;
    }

    /** While Java clears an array, no other thread can be sure to run, and on slow memory a large one would outlast the heartbeat. */
    private static DenseTensor zeros(Shape shape) {
        Memory.require(shape.cells(), "a " + shape + " block");
        return DenseTensor.wrapBlocks(
                shape,
                LongStream.iterate(shape.cells(), left -> left > 0, left -> left - LONGEST_ARRAY)
                        .mapToObj(left -> new double[(int) Math.min(LONGEST_ARRAY, left)])
                        .toList());
    }

    private SparseTensor receiveEntries(int count, Shape shape) throws LinkException {
        int[][] indices = new int[shape.order()][count];
        double[] values = new double[count];
        for (int entry = 0; entry < count; ) {
            double[] piece =
                    driver.receive((long) Math.min(Job.ENTRIES_PER_PIECE, count - entry) * (indices.length + 1));
            for (int at = 0; at < piece.length; entry++) {
                for (int[] mode : indices) {
                    mode[entry] = (int) piece[at++];
                }
                values[entry] = piece[at++];
            }
        }
        return SparseTensor.of(shape, indices, values);
    }

    private BlockSource streamed(boolean columnMajor) {
        return new BlockSource() {
            @Override
            public double[] read(Box piece) throws LinkException {
                return driver.receive(piece.shape().cells());
            }

            @Override
            public boolean isColumnMajor() {
                return columnMajor;
            }
        };
    }
}
