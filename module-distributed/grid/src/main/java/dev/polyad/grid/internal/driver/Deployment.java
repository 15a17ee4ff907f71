package dev.polyad.grid.internal.driver;

import dev.polyad.blocks.Box;
import dev.polyad.blocks.Contraction;
import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.blocks.SentFactors;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.grid.internal.net.Frame;
import dev.polyad.grid.internal.net.Hello;
import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.net.Network;
import dev.polyad.grid.internal.net.Team;
import dev.polyad.grid.internal.protocol.Answer;
import dev.polyad.grid.internal.protocol.Branch;
import dev.polyad.grid.internal.protocol.Call;
import dev.polyad.grid.internal.protocol.Job;
import dev.polyad.grid.internal.protocol.RowShares;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.DataInput;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tensor spread over one set of workers. It lasts until any of them is lost. */
final class Deployment {
    private final ProcessorGrid grid;
    private final List<Address> workers;
    private final Team team = new Team();
    private final List<Link> links = new ArrayList<>();
    private final SentFactors sent;
    private final SentFactors sentForWeights;
    private final RowShares[][] shares;

    private final List<Branch> roots;

    /** By the head of each root, the bytes that its workers have sent to and received from other workers. */
    private final long[] peerTraffic;

    private long loadingBytes;
    private int readers;
    private boolean weighted;
    private boolean vectorised = true;

    Deployment(Shape shape, List<Address> available) {
        grid = ProcessorGrid.choose(shape, available.size());
        workers = List.copyOf(available.subList(0, grid.size()));
        sent = new SentFactors(shape.order());
        sentForWeights = new SentFactors(shape.order());
        roots = Branch.roots(grid);
        peerTraffic = new long[grid.size()];
        shares = new RowShares[shape.order()][grid.size()];
        for (int mode = 0; mode < shares.length; mode++) {
            for (int processor = 0; processor < grid.size(); processor++) {
                shares[mode][processor] = new RowShares(grid, mode, processor);
            }
        }
    }

    /** Returns once every worker has taken the job. */
    void connect(Network network, int timeoutMillis) throws LinkException {
        workers.forEach(network::resolve);
        Hello hello = new Hello(new SecureRandom().nextLong(), Hello.DRIVER, timeoutMillis);
        workers.forEach(worker -> links.add(team.add(network.connect(worker, hello))));
        for (Link link : links) {
            link.expect(Frame.Type.WELCOME);
        }
    }

    /** Returns once every worker has its block. */
    void load(DriverData data) throws IOException {
        SparseBlocks sparse = data.sparseBlocks(grid).orElse(null);
        for (int processor = 0; processor < grid.size(); processor++) {
            links.get(processor)
                    .send(data.job(grid, processor, workers, sparse == null ? Job.DENSE : sparse.count(processor))
                            .toFrame());
        }
        boolean[] hasFile = new boolean[grid.size()];
        for (int processor = 0; processor < grid.size(); processor++) {
            hasFile[processor] = links.get(processor).receive(Frame.Type.ACCEPTED, DataInput::readBoolean);
            readers += hasFile[processor] ? 1 : 0;
        }
        links.forEach(link -> link.send(Frame.of(Frame.Type.START)));
        for (int processor = 0; processor < grid.size(); processor++) {
            if (sparse == null) {
                data.stream(links.get(processor), grid.block(processor), hasFile[processor]);
            } else {
                sparse.stream(links.get(processor), processor);
            }
        }
        for (Link link : links) {
            boolean[] traits = link.receive(Frame.Type.READY, in -> new boolean[] {in.readBoolean(), in.readBoolean()});
            weighted |= traits[0];
            vectorised &= traits[1];
        }
        loadingBytes = driverBytes();
    }

    DenseTensor contract(Contraction contraction, @Nullable Matrix[] factors) throws LinkException {
        DenseTensor sum = DenseTensor.zeros(
                contraction.target(Box.whole(grid.tensor()), factors).shape());
        call(contraction, factors, null);
        if (contraction.isProjection()) {
            // These are rare and large, so each comes straight from its worker.
            for (int processor = 0; processor < grid.size(); processor++) {
                Box target = contraction.target(grid.block(processor), factors);
                target.add(links.get(processor).receive(target.shape().cells()), sum);
            }
        } else if (contraction.kind() == Contraction.Kind.MTTKRP) {
            receiveShares(contraction, List.of(sum.blockAt(0)));
        } else {
            for (Branch root : roots) {
                for (double term : receive(root, root.end() - root.head())) {
                    sum.setFlat(0, sum.getFlat(0) + term);
                }
            }
        }
        return sum;
    }

    /** Returns the updated factor, and leaves the ones given alone. */
    Matrix update(int mode, Matrix[] factors, Call.Update update, @Nullable Matrix mttkrp) throws LinkException {
        Contraction contraction = new Contraction(Contraction.Kind.MTTKRP, false, mode, factors[mode].columns());
        Matrix updated = Matrix.zeros(factors[mode].rows(), contraction.rank());
        call(contraction, factors, update);
        receiveShares(contraction, mttkrp == null ? List.of(updated.data()) : List.of(updated.data(), mttkrp.data()));
        sent.replace(mode, updated);
        return updated;
    }

    private void call(Contraction contraction, @Nullable Matrix[] factors, Call.@Nullable Update update) {
        SentFactors known = contraction.ofWeights() ? sentForWeights : sent;
        int[] columns = new int[factors.length];
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix factor = factors[mode];
            boolean changed = (update != null || contraction.reads(mode)) && known.replace(mode, factor);
            columns[mode] = !changed ? Call.UNCHANGED : factor == null ? 0 : factor.columns();
        }
        Call call = new Call(contraction, columns, update);
        roots.forEach(root -> call.send(links.get(root.head()), root.cover(), factors));
    }

    /** The answers of a branch's workers, one after the other. */
    private double[] receive(Branch root, long length) throws LinkException {
        Link link = links.get(root.head());
        peerTraffic[root.head()] = link.receive(Frame.Type.RESULT, Answer::read).traffic();
        return link.receive(length);
    }

    /** Each worker answers with its share of the rows of some matrices. */
    private void receiveShares(Contraction mttkrp, List<double[]> matrices) throws LinkException {
        RowShares[] groups = shares[mttkrp.mode()];
        for (Branch root : roots) {
            long rows = IntStream.range(root.head(), root.end())
                    .mapToLong(processor -> groups[processor].ownRows())
                    .sum();
            double[] answers = receive(root, rows * mttkrp.rank() * matrices.size());
            for (int processor = root.head(), at = 0; processor < root.end(); processor++) {
                RowShares group = groups[processor];
                int first = grid.block(processor).from(mttkrp.mode()) + group.start(group.own());
                for (double[] matrix : matrices) {
                    System.arraycopy(answers, at, matrix, first * mttkrp.rank(), group.ownRows() * mttkrp.rank());
                    at += group.ownRows() * mttkrp.rank();
                }
            }
        }
    }

    ProcessorGrid grid() {
        return grid;
    }

    /** How many workers read their block from a file of their own. */
    int readers() {
        return readers;
    }

    boolean isWeighted() {
        return weighted;
    }

    boolean isVectorised() {
        return vectorised;
    }

    /** The bytes that have passed between workers. Each is counted at both its ends. */
    long peerBytes() {
        return Arrays.stream(peerTraffic).sum() / 2;
    }

    /** The bytes that have passed between the driver and the workers since the blocks were loaded. */
    long driverBytes() {
        return links.stream().mapToLong(Link::bytesMoved).sum() - loadingBytes;
    }

    /** Tells the workers why the job is over, and closes the connections. */
    void end(String reason) {
        links.forEach(link -> link.report(LinkException.Kind.FINISHED, "", reason));
        team.close();
    }
}
