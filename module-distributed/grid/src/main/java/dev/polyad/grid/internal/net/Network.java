package dev.polyad.grid.internal.net;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** Makes and accepts links on one thread of its own. Without a key it touches no address but loopback. */
public final class Network implements AutoCloseable {
    /** How long a caller has for the TLS handshake and its {@link Hello}. */
    private static final int GREETING_MILLIS = 20_000;

    private final @Nullable SSLContext tls;
    private final EventLoopGroup loop;

    /** With a key, every link uses mutual TLS. */
    public Network(@Nullable Path key) {
        tls = key == null ? null : ClusterKey.load(key);
        loop = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("polyad-network", true), NioIoHandler.newFactory());
    }

    /**
     * Looks up an address.
     *
     * @throws InvalidInputException if it is unknown, or needs a key and there is none
     */
    public InetSocketAddress resolve(Address address) {
        try {
            InetAddress host = InetAddress.getByName(address.host());
            if (tls == null && !host.isLoopbackAddress()) {
                throw new InvalidInputException(
                        address + " is not a loopback address, so it needs mutual TLS: make a key"
                                + " with 'polyad keys FILE', and give it to each worker (--key FILE) and to the fit"
                                + " (--backend grid:key=FILE)");
            }
            return new InetSocketAddress(host, address.port());
        } catch (UnknownHostException e) {
            throw new InvalidInputException("the host of " + address + " is unknown", e);
        }
    }

    /**
     * Listens, and returns the address with the port that it got. The handlers run on the network's thread.
     *
     * @param greeted takes each link that has said hello
     * @param turnedAway learns of each that ended before it did
     */
    public Address listen(Address address, BiConsumer<Link, Hello> greeted, Consumer<LinkException> turnedAway) {
        InetSocketAddress local = resolve(address);
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .childHandler(initializer(channel -> accept(channel, greeted, turnedAway)))
                .bind(local)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new InvalidInputException(
                    "cannot listen on " + address + ": " + bound.cause().getMessage());
        }
        return new Address(address.host(), ((InetSocketAddress) bound.channel().localAddress()).getPort());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for these actions.
    private void accept(Channel channel, BiConsumer<Link, Hello> greeted, Consumer<LinkException> turnedAway) {
        secure(channel, false, GREETING_MILLIS);
        InetSocketAddress remote = (InetSocketAddress) channel.remoteAddress();
        Link link = new Link(
                channel, new Address(remote.getHostString(), remote.getPort()).toString(), true, GREETING_MILLIS);
        link.hello().thenAccept(hello -> greeted.accept(link, hello));
        link.ended().thenAccept(end -> {
            if (!link.hello().isDone()) {
                turnedAway.accept(end);
            }
        });
        after(GREETING_MILLIS, () -> {
            if (!link.hello().isDone()) {
                link.refuse("no greeting came");
            }
        });
    }

    /** Starts to connect and say hello. The link's first frame is the welcome; a failure shows when it is awaited. */
    @SuppressWarnings("FutureReturnValueIgnored") // The listener passes the outcome to the link.
    public Link connect(Address address, Hello hello) {
        InetSocketAddress remote = resolve(address);
        CompletableFuture<Link> created = new CompletableFuture<>();
        new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, hello.timeoutMillis())
                .handler(initializer(channel -> {
                    secure(channel, true, hello.timeoutMillis());
                    created.complete(new Link(channel, address.toString(), false, hello.timeoutMillis()));
                }))
                .connect(remote)
                .addListener(done -> {
                    if (!created.isDone()) {
                        created.completeExceptionally(new PluginException("no socket is to be had", done.cause()));
                    } else if (done.isSuccess()) {
                        created.join().write(hello.toFrame());
                    } else {
                        created.join()
                                .close("cannot be reached (" + done.cause().getMessage() + ")");
                    }
                });
        return created.join();
    }

    /** Begins to time the pauses of the thread that sends the heartbeats. */
    @SuppressWarnings("FutureReturnValueIgnored") // It ticks until the network is closed.
    public Pauses watchPauses() {
        Pauses pauses = new Pauses();
        loop.scheduleWithFixedDelay(pauses::tick, 0, Pauses.TICK_MILLIS, TimeUnit.MILLISECONDS);
        return pauses;
    }

    /** Runs a short task on the network's thread after a delay. */
    @SuppressWarnings("FutureReturnValueIgnored") // The tasks only close links.
    public void after(int millis, Runnable task) {
        loop.schedule(task, millis, TimeUnit.MILLISECONDS);
    }

    private void secure(Channel channel, boolean asClient, int timeoutMillis) {
        if (tls != null) {
            SSLEngine engine = tls.createSSLEngine();
            engine.setUseClientMode(asClient);
            engine.setNeedClientAuth(!asClient);
            engine.setEnabledProtocols(new String[] {"TLSv1.3"});
            SslHandler handler = new SslHandler(engine);
            handler.setHandshakeTimeoutMillis(timeoutMillis);
            channel.pipeline().addLast(handler);
        }
    }

    private static ChannelInitializer<Channel> initializer(Consumer<Channel> setUp) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                setUp.accept(channel);
            }
        };
    }

    /** Closes every link, and waits for the thread to end. */
    @Override
    public void close() {
        loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
