package dev.polyad.grid.internal.worker;

import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.protocol.RowShares;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The three exchanges of an update (Kolomvakis 2019, section 6.3). Sums are taken in a fixed order. */
final class Collectives {
    private final int self;
    private final IntFunction<Link> peers;

    Collectives(int self, IntFunction<Link> peers) {
        this.self = self;
        this.peers = peers;
    }

    /** Sums the group's matrices, and returns this processor's share of the rows. */
    Matrix reduceScatter(RowShares shares, Matrix term) throws LinkException {
        int rank = term.columns();
        for (int share = 0; share < shares.count(); share++) {
            if (share != shares.own()) {
                peers.apply(shares.processor(share))
                        .send(term.data(), shares.start(share) * rank, shares.start(share + 1) * rank);
            }
        }
        Matrix sum = term.rowRange(shares.start(shares.own()), shares.start(shares.own() + 1));
        for (int share = 0; share < shares.count(); share++) {
            if (share != shares.own()) {
                sum.add(1, receiveLike(sum, shares.processor(share)));
            }
        }
        return sum;
    }

    /** Fills a factor's rows with every member's share of them. */
    void allGather(RowShares shares, Matrix own, Matrix factor) throws LinkException {
        int rank = factor.columns();
        for (int share = 0; share < shares.count(); share++) {
            if (share != shares.own()) {
                peers.apply(shares.processor(share)).send(own.data());
            }
        }
        System.arraycopy(own.data(), 0, factor.data(), shares.start(shares.own()) * rank, own.data().length);
        for (int share = 0; share < shares.count(); share++) {
            if (share != shares.own()) {
                peers.apply(shares.processor(share))
                        .receive(factor.data(), shares.start(share) * rank, shares.start(share + 1) * rank);
            }
        }
    }

    /**
     * Replaces a matrix by its sum over a line of processors, by recursive doubling. Those past the last power of two
     * go through a partner. Addition commutes, so all end with the same bits.
     */
    void allReduce(int[] line, Matrix term) throws LinkException {
        int place = Arrays.binarySearch(line, self);
        int doubling = Integer.highestOneBit(line.length);
        if (place >= doubling) {
            peers.apply(line[place - doubling]).send(term.data());
            term.assign(receiveLike(term, line[place - doubling]));
            return;
        }
        boolean hasPartner = place + doubling < line.length;
        if (hasPartner) {
            term.add(1, receiveLike(term, line[place + doubling]));
        }
        for (int distance = 1; distance < doubling; distance *= 2) {
            peers.apply(line[place ^ distance]).send(term.data());
            term.add(1, receiveLike(term, line[place ^ distance]));
        }
        if (hasPartner) {
            peers.apply(line[place + doubling]).send(term.data());
        }
    }

    private Matrix receiveLike(Matrix model, int processor) throws LinkException {
        return Matrix.wrap(model.rows(), model.columns(), peers.apply(processor).receive(model.data().length));
    }
}
