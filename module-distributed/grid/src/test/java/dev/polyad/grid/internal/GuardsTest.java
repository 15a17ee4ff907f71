package dev.polyad.grid.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.grid.internal.net.ClusterKey;
import dev.polyad.grid.internal.net.Frame;
import dev.polyad.grid.internal.net.Hello;
import dev.polyad.grid.internal.net.Network;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case turns something away, and then checks that the same worker still does a job. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GuardsTest {
    private final Workers workers = new Workers();
    private final DenseTensor tensor = Planted.seed(4).tensor(5, 6, 7);

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        workers.close();
    }

    private void assertServes(String backend) {
        try (TensorOperator grid = Workers.open(Dataset.of(tensor), backend)) {
            assertEquals(Tensors.norm(tensor), Math.sqrt(grid.squaredNorm()), 1e-12);
        }
    }

    private static void assertRefused(Dataset data, String backend, String cause) {
        String message = assertThrows(InvalidInputException.class, () -> Workers.open(data, backend))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static byte[] frame(Frame frame) {
        return ByteBuffer.allocate(5 + frame.payload().length)
                .putInt(1 + frame.payload().length)
                .put((byte) frame.type().ordinal())
                .put(frame.payload())
                .array();
    }

    private static byte[] hello(int version, int processor) {
        return frame(Frame.of(Frame.Type.HELLO, out -> {
            out.writeUTF("polyad-grid");
            out.writeInt(version);
            out.writeLong(7);
            out.writeInt(processor);
            out.writeInt(60_000);
        }));
    }

    /** Sends bytes, and returns what the worker says before it hangs up. */
    private static String reply(Address worker, byte[]... parts) throws IOException {
        try (Socket socket = new Socket(InetAddress.getByName(worker.host()), worker.port())) {
            for (byte[] part : parts) {
                socket.getOutputStream().write(part);
            }
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "false, 7fffffff, its length is 2147483647 bytes",
        "false, 00001001, the limit is 4096",
        "true,  00040002, the limit is 262145",
        "true,  ffffffff, its length is 4294967295 bytes",
        "true,  00000000, its length is 0 bytes",
        "false, aced0005, its length is",
        "false, 0000000300ffff, HELLO cannot be read",
        "false, 0000000105, JOB came in place of HELLO",
        "true,  0000000163, the code 99 is unknown",
        "true,  00000003050300, JOB cannot be read",
        "true,  0000000109, CALL came in place of JOB"
    })
    void anOversizedOrGarbledFrameIsTurnedAway(boolean greeted, String hex, String cause) throws IOException {
        Address worker = workers.start(Map.of());
        String reply = reply(
                worker,
                greeted ? hello(2, Hello.DRIVER) : new byte[0],
                HexFormat.of().parseHex(hex));
        assertTrue(reply.contains(cause), reply);
        assertServes("grid:workers=" + worker);
    }

    @Test
    void anotherVersionAndAStrangeWorkerAreTurnedAway() throws IOException {
        Address worker = workers.start(Map.of());
        assertTrue(reply(worker, hello(1, Hello.DRIVER)).contains("protocol version 1"));
        assertTrue(reply(worker, hello(2, 3)).contains("not running here"));
        assertServes("grid:workers=" + worker);
    }

    @Test
    void aClientWithoutTheKeyIsTurnedAway() throws Exception {
        Path key = folder.resolve("key.p12");
        Path otherKey = folder.resolve("other.p12");
        ClusterKey.create(key);
        ClusterKey.create(otherKey);
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(key)));
        assertThrows(InvalidInputException.class, () -> ClusterKey.create(key));
        Address worker = workers.start(Map.of("key", key.toString()));
        String backend = "grid:workers=" + worker + "," + workers.start(Map.of("key", key.toString()));

        assertRefused(Dataset.of(tensor), backend, "must have the same key");
        assertRefused(Dataset.of(tensor), backend + ",key=" + otherKey, "must have the same key");
        // This client trusts the worker, so only the worker's own check can stop it.
        try (Socket socket = trustingWithoutKey(key).getSocketFactory().createSocket(worker.host(), worker.port())) {
            assertThrows(IOException.class, () -> {
                socket.getOutputStream().write(hello(1, Hello.DRIVER));
                new DataInputStream(socket.getInputStream()).readInt();
            });
        }
        assertServes(backend + ",key=" + key);
    }

    private static SSLContext trustingWithoutKey(Path key) throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(KeyStore.getInstance(key.toFile(), "polyad-grid".toCharArray()));
        SSLContext context = SSLContext.getInstance("TLSv1.3");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }

    /** Only the rule is asked, so no socket is opened even if it is broken. */
    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0:7800", "[::]:7800", "192.0.2.1:7800"})
    void anyAddressButLoopbackNeedsAKey(String address) {
        try (Network network = new Network(null)) {
            String message = assertThrows(InvalidInputException.class, () -> network.resolve(Address.parse(address)))
                    .getMessage();
            assertTrue(message.contains("polyad keys"), message);
        }
    }

    @Test
    void noPathLeadsOutOfTheDataFolder() throws IOException {
        Path outside = folder.resolve("x.npy");
        Dataset data = Workers.onDisk(tensor, outside);
        Path served = Files.createDirectory(folder.resolve("served"));
        Files.createSymbolicLink(served.resolve("link.npy"), outside);
        String backend = "grid:workers=" + workers.start(Map.of("data", served.toString()));
        for (String name : List.of("../x.npy", "../absent.npy", outside.toString(), "link.npy")) {
            assertRefused(data, backend + ",file=" + name, "outside the data folder");
        }
        assertServes(backend);
    }

    @Test
    void aBusyWorkerSaysSoAndServesTheNextFit() throws IOException {
        String backend = "grid:workers=" + workers.start(Map.of());
        try (TensorOperator first = Workers.open(Dataset.of(tensor), backend)) {
            assertRefused(Dataset.of(tensor), backend + ",timeout=3", "busy with another fit");
            assertEquals(Tensors.norm(tensor), Math.sqrt(first.squaredNorm()), 1e-12);
        }
        assertServes(backend);
    }

    @Test
    void aSilentDriversJobIsFreed() throws IOException {
        Address worker = workers.start(Map.of());
        byte[] impatient = hello(1, Hello.DRIVER);
        ByteBuffer.wrap(impatient).putInt(impatient.length - 4, Hello.MIN_TIMEOUT_MILLIS);
        assertFalse(reply(worker, impatient).isEmpty());
        assertServes("grid:workers=" + worker);
    }

    @Test
    void badDataAndOptionsAreRefusedByName() throws IOException {
        Address worker = workers.start(Map.of());
        String backend = "grid:workers=" + worker;
        DenseTensor infinite = tensor.copy();
        infinite.set(new int[] {4, 0, 6}, Double.POSITIVE_INFINITY);
        assertRefused(Dataset.of(infinite), backend, "[4, 0, 6] is infinite");
        Dataset data = Dataset.of(tensor);
        assertRefused(data, backend + "," + worker, "named twice");
        assertRefused(data, backend + ",java-options=-Xmx1g", "for local workers");
        assertRefused(data, backend + ",file=x.npy", "needs a .npy input");
        assertRefused(data, backend + ",key=" + folder.resolve("absent"), "no such file");
        assertRefused(data, "grid:workers=0", "from 1 to 64");
        assertRefused(data, "grid:workers=localhost", "HOST:PORT");
        assertServes(backend);
        assertThrows(InvalidInputException.class, () -> workers.start(Map.of("listen", worker.toString())));
    }
}
