package dev.polyad.grid.internal.worker;

import dev.polyad.blocks.Box;
import dev.polyad.grid.internal.net.Frame;
import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.protocol.Answer;
import dev.polyad.grid.internal.protocol.Branch;
import dev.polyad.grid.internal.protocol.Call;
import dev.polyad.grid.internal.protocol.Job;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A worker's place in the tree of calls: it passes each one on to its branches, and their answers back with its own. */
final class Relay {
    private final Link driver;
    private final Link caller;
    private final IntFunction<Link> peers;
    private final LongSupplier traffic;
    private final Box cover;
    private final Box block;
    private final List<Branch> children;

    /** The traffic is this worker's own with all its peers. */
    Relay(Job job, Link driver, IntFunction<Link> peers, LongSupplier traffic) {
        this.driver = driver;
        this.peers = peers;
        this.traffic = traffic;
        List<Branch> path = Branch.pathTo(job.grid(), job.processor());
        Branch own = path.get(path.size() - 1);
        caller = path.size() == 1
                ? driver
                : peers.apply(path.get(path.size() - 2).head());
        cover = own.cover();
        block = job.grid().block(job.processor()).within(cover);
        children = own.children(job.grid());
    }

    /** Waits for a call, and puts this block's rows of the factors that come with it into an array. */
    Call nextCall(@Nullable Matrix[] factors) throws LinkException {
        Call call = Call.receive(caller, cover.shape(), factors);
        children.forEach(
                child -> call.send(peers.apply(child.head()), child.cover().within(cover), factors));
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix factor = factors[mode];
            factors[mode] = factor == null ? null : block.rowsOf(mode, factor);
        }
        return call;
    }

    /** Sends this worker's answer to a call. */
    void answer(Call call, List<double[]> own) throws LinkException {
        if (call.contraction().isProjection()) {
            own.forEach(driver::send);
            return;
        }
        List<double[]> parts = new ArrayList<>(own);
        long below = 0;
        for (Branch child : children) {
            Link link = peers.apply(child.head());
            Answer answer = link.receive(Frame.Type.RESULT, Answer::read);
            below += answer.traffic();
            parts.add(link.receive(answer.values()));
        }
        double[] all =
                Memory.doubles(parts.stream().mapToLong(part -> part.length).sum(), "a message");
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, all, at, part.length);
            at += part.length;
        }
        caller.send(new Answer(below + traffic.getAsLong(), all.length).toFrame());
        caller.send(all);
    }
}
