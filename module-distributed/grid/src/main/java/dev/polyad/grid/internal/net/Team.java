package dev.polyad.grid.internal.net;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The links of one job. The first to end aborts all the others, so nobody waits for an answer that cannot come. */
public final class Team implements AutoCloseable {
    private final List<Link> links = new ArrayList<>();
    private final CompletableFuture<LinkException> firstEnd = new CompletableFuture<>();
    private boolean closed;

    /** Adds a link and returns it. Any thread may do so; a link that comes too late is closed. */
    @SuppressWarnings("FutureReturnValueIgnored") // Neither action can fail.
    public synchronized Link add(Link link) {
        links.add(link);
        link.ended().thenAccept(firstEnd::complete);
        firstEnd.thenAccept(link::abort);
        if (closed) {
            link.close();
        }
        return link;
    }

    /** Makes every wait throw, and has whatever still arrives dropped. */
    public void abort(LinkException cause) {
        firstEnd.complete(cause);
    }

    @Override
    public synchronized void close() {
        closed = true;
        links.forEach(Link::close);
    }
}
