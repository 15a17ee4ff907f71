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
import dev.polyad.grid.internal.protocol.Call;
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

    /** By worker, the bytes that it has sent to and received from the other workers. */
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
        for (int processor = 0; processor < grid.size(); processor++) {
            links.get(processor).send(data.job(grid, processor, workers).toFrame());
        }
        boolean[] hasFile = new boolean[grid.size()];
        for (int processor = 0; processor < grid.size(); processor++) {
            hasFile[processor] = links.get(processor).receive(Frame.Type.ACCEPTED, DataInput::readBoolean);
            readers += hasFile[processor] ? 1 : 0;
        }
        links.forEach(link -> link.send(Frame.of(Frame.Type.START)));
        for (int processor = 0; processor < grid.size(); processor++) {
            data.stream(links.get(processor), grid.block(processor), hasFile[processor]);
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
        for (int processor = 0; processor < grid.size(); processor++) {
            awaitResult(processor);
            if (contraction.kind() == Contraction.Kind.MTTKRP) {
                receiveShare(processor, contraction, sum.blockAt(0));
            } else {
                Box target = contraction.target(grid.block(processor), factors);
                target.add(links.get(processor).receive(target.shape().cells()), sum);
            }
        }
        return sum;
    }

    /** Returns the updated factor, and leaves the ones given alone. */
    Matrix update(int mode, Matrix[] factors, Call.Update update, @Nullable Matrix mttkrp) throws LinkException {
        Contraction contraction = new Contraction(Contraction.Kind.MTTKRP, false, mode, factors[mode].columns());
        Matrix updated = Matrix.zeros(factors[mode].rows(), contraction.rank());
        call(contraction, factors, update);
        for (int processor = 0; processor < grid.size(); processor++) {
            awaitResult(processor);
            receiveShare(processor, contraction, updated.data());
            if (mttkrp != null) {
                receiveShare(processor, contraction, mttkrp.data());
            }
        }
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
        Frame frame = new Call(contraction, columns, update).toFrame();
        for (int processor = 0; processor < grid.size(); processor++) {
            Box block = grid.block(processor);
            links.get(processor).send(frame);
            for (int mode = 0; mode < factors.length; mode++) {
                Matrix factor = factors[mode];
                if (factor != null && columns[mode] > 0) {
                    links.get(processor).send(block.rowsOf(mode, factor).data());
                }
            }
        }
    }

    private void awaitResult(int processor) throws LinkException {
        peerTraffic[processor] = links.get(processor).receive(Frame.Type.RESULT, DataInput::readLong);
    }

    private void receiveShare(int processor, Contraction mttkrp, double[] matrix) throws LinkException {
        RowShares group = shares[mttkrp.mode()][processor];
        int first = grid.block(processor).from(mttkrp.mode());
        links.get(processor)
                .receive(
                        matrix,
                        (first + group.start(group.own())) * mttkrp.rank(),
                        (first + group.start(group.own() + 1)) * mttkrp.rank());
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

    /** Tells the workers why the job is over, and hangs up. */
    void end(String reason) {
        links.forEach(link -> link.report(LinkException.Kind.FINISHED, "", reason));
        team.close();
    }
}
