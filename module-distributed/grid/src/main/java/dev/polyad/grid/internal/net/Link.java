package dev.polyad.grid.internal.net;

import dev.polyad.tensor.Memory;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.DataInput;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;

/**
 * One connection, for one thread to send on and receive from. The network's thread keeps the heartbeat, so a long
 * computation is not taken for silence. Waits ignore interrupts: a cancelled fit still needs its last answers.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which ends the link.
public final class Link {
    private static final String CLOCK = "clock";
    private static final int HEARTBEATS_PER_TIMEOUT = 5;

    /** Reading pauses while this many frames wait, so that a fast sender cannot fill the heap. */
    private static final int INBOX_FRAMES = 16;

    private static final int MAX_REASON_LENGTH = 1000;

    private final Channel channel;
    private final Queue<Frame> inbox = new ConcurrentLinkedQueue<>();
    private final Semaphore arrivals = new Semaphore(0);
    private final CompletableFuture<LinkException> ended = new CompletableFuture<>();
    private final CompletableFuture<LinkException> aborted = new CompletableFuture<>();
    private final CompletableFuture<Hello> hello = new CompletableFuture<>();
    private volatile String name;
    private volatile boolean open;
    private volatile int timeoutMillis;
    private long bytesMoved;

    /** Adds its handlers to a new channel. One that was accepted must begin with a {@link Hello}. */
    Link(Channel channel, String name, boolean accepted, int timeoutMillis) {
        this.channel = channel;
        this.name = name;
        this.timeoutMillis = timeoutMillis;
        channel.pipeline().addLast(CLOCK, clock()).addLast(new FrameCodec(), new Receiver(accepted));
    }

    private IdleStateHandler clock() {
        return new IdleStateHandler(timeoutMillis, timeoutMillis / HEARTBEATS_PER_TIMEOUT, 0, TimeUnit.MILLISECONDS);
    }

    /** The address of the other end. */
    public String name() {
        return name;
    }

    /** Names the other end by the address at which it listens. */
    public void rename(Address address) {
        name = address.toString();
    }

    /** The bytes of the frames sent and received so far, heartbeats aside. */
    public long bytesMoved() {
        return bytesMoved;
    }

    /** Completes with the reason when the link ends. */
    public CompletableFuture<LinkException> ended() {
        return ended;
    }

    CompletableFuture<Hello> hello() {
        return hello;
    }

    /** Sends without waiting, so that two ends may send to each other at once. A failure shows at the next wait. */
    public void send(Frame frame) {
        bytesMoved += Integer.BYTES + 1L + frame.payload().length;
        write(frame);
    }

    void write(Frame frame) {
        channel.writeAndFlush(frame);
    }

    /** Sends the values {@code from} (included) to {@code to} (excluded). */
    public void send(double[] values, int from, int to) {
        for (int at = from; at < to; ) {
            int count = Math.min(Frame.MAX_VALUES, to - at);
            ByteBuffer payload = ByteBuffer.allocate(count * Double.BYTES);
            payload.asDoubleBuffer().put(values, at, count);
            send(new Frame(Frame.Type.VALUES, payload.array()));
            at += count;
        }
    }

    /** Sends a whole array. */
    public void send(double[] values) {
        send(values, 0, values.length);
    }

    /** Waits until the network has taken what was sent. */
    public void drain() throws LinkException {
        CompletableFuture<Boolean> written = new CompletableFuture<>();
        ChannelFuture marker = channel.writeAndFlush(Frame.of(Frame.Type.HEARTBEAT));
        marker.addListener(done -> written.complete(true));
        await(written);
    }

    /** Waits for something else, but no longer than this link and its {@link Team} last. */
    public <T> T await(CompletableFuture<T> awaited) throws LinkException {
        CompletableFuture.anyOf(awaited, aborted).join();
        requireAlive();
        return awaited.join();
    }

    /** Waits for the next frame, which must have this type, and reads it. */
    public <T> T receive(Frame.Type type, Frame.Reader<T> reader) throws LinkException {
        try {
            return take().read(type, reader);
        } catch (ProtocolException e) {
            throw reject(e);
        }
    }

    /** Waits for a frame with no payload. */
    public void expect(Frame.Type type) throws LinkException {
        receive(type, in -> type);
    }

    /** Fills the places {@code from} (included) to {@code to} (excluded) with values that were sent as one range. */
    public void receive(double[] target, int from, int to) throws LinkException {
        for (int at = from; at < to; ) {
            int count = Math.min(Frame.MAX_VALUES, to - at);
            Frame frame = take();
            if (frame.type() != Frame.Type.VALUES || frame.payload().length != count * Double.BYTES) {
                throw reject(new ProtocolException("it is not the " + count + " values that were due"));
            }
            ByteBuffer.wrap(frame.payload()).asDoubleBuffer().get(target, at, count);
            at += count;
        }
    }

    /** Receives a whole array. */
    public double[] receive(long length) throws LinkException {
        double[] values = Memory.doubles(length, "a message");
        receive(values, 0, values.length);
        return values;
    }

    private Frame take() throws LinkException {
        requireAlive();
        arrivals.acquireUninterruptibly();
        requireAlive();
        Frame frame = inbox.remove();
        bytesMoved += Integer.BYTES + 1L + frame.payload().length;
        channel.eventLoop().execute(this::throttle);
        return frame;
    }

    private void throttle() {
        boolean read = aborted.isDone() || arrivals.availablePermits() < INBOX_FRAMES;
        if (read && !channel.config().isAutoRead() && channel.isActive()) {
            channel.pipeline().get(IdleStateHandler.class).resetReadTimeout();
        }
        channel.config().setAutoRead(read);
    }

    private void requireAlive() throws LinkException {
        if (aborted.isDone()) {
            throw aborted.join();
        }
    }

    /** Makes every wait throw. The connection stays, so that the other end does not take this one for dead. */
    void abort(LinkException cause) {
        if (aborted.complete(cause)) {
            arrivals.release();
            if (channel.isActive()) {
                channel.eventLoop().execute(this::throttle);
            }
        }
    }

    /** Ends the link at the other end, with the reason. An empty party is this process. */
    public void report(LinkException.Kind kind, String party, String reason) {
        write(Frame.of(Frame.Type.END, out -> {
            out.writeByte(Frame.code(kind));
            out.writeUTF(party);
            out.writeUTF(reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH)));
        }));
    }

    /** Tells the other end why it is turned away, and closes the connection. */
    public void refuse(String reason) {
        report(LinkException.Kind.REFUSED, "", reason);
        close("was turned away: " + reason);
    }

    private void refuse(ProtocolException fault) {
        refuse("a frame is garbled: " + fault.getMessage());
    }

    private LinkException reject(ProtocolException fault) {
        refuse(fault);
        return ended.join();
    }

    /** Closes the connection, after what has been sent if the network takes that at once. */
    public void close() {
        close("was let go");
    }

    void close(String reason) {
        end(new LinkException(LinkException.Kind.LOST, name, reason));
        channel.close();
    }

    private void end(LinkException cause) {
        ended.complete(cause);
        abort(ended.join());
    }

    private final class Receiver extends SimpleChannelInboundHandler<Frame> {
        private final boolean accepted;

        Receiver(boolean accepted) {
            super(Frame.class);
            this.accepted = accepted;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Frame frame) throws ProtocolException {
            if (ended.isDone()) {
                return;
            }
            if (accepted && !open) {
                Hello greeting = Hello.of(frame);
                timeoutMillis = greeting.timeoutMillis();
                channel.pipeline().replace(CLOCK, CLOCK, clock());
                open = true;
                hello.complete(greeting);
                return;
            }
            open = true;
            if (frame.type() == Frame.Type.END) {
                end(frame.read(Frame.Type.END, this::readEnd));
            } else if (frame.type() != Frame.Type.HEARTBEAT && !aborted.isDone()) {
                inbox.add(frame);
                arrivals.release();
                throttle();
            }
        }

        private LinkException readEnd(DataInput in) throws IOException {
            LinkException.Kind kind = Frame.constant(in.readByte(), LinkException.Kind.values());
            String party = in.readUTF();
            // The reason is printed, so it must not be able to steer a terminal or forge a line of the log.
            String reason = in.readUTF().replaceAll("\\p{Cc}", " ");
            return new LinkException(
                    kind, party.isEmpty() ? name : Address.parse(party).toString(), reason);
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (!(event instanceof IdleStateEvent idle)) {
                return;
            }
            if (idle.state() == IdleState.READER_IDLE && channel.config().isAutoRead()) {
                close("was silent for " + timeoutMillis / 1000.0 + " s");
            } else if (idle.state() == IdleState.WRITER_IDLE && open) {
                write(Frame.of(Frame.Type.HEARTBEAT));
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            close("closed the connection");
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
            Throwable cause =
                    thrown instanceof DecoderException && thrown.getCause() != null ? thrown.getCause() : thrown;
            if (cause instanceof ProtocolException fault) {
                refuse(fault);
            } else if (cause instanceof SSLException) {
                close("failed the TLS handshake, so it lacks the key or has another");
            } else {
                close("broke the connection (" + cause.getMessage() + ")");
            }
        }
    }
}
