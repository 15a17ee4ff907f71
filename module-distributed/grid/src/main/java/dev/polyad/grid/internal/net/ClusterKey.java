package dev.polyad.grid.internal.net;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.storage.FullDiskException;
import dev.polyad.storage.ScratchFolder;
import dev.polyad.storage.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The one key pair of a cluster, in a PKCS #12 file. Each end of a connection proves that it has it, and trusts no other. */
public final class ClusterKey {
    private static final String ALIAS = "polyad";

    /** The format demands a password. It is no secret: the file's permissions guard the key, as they do an SSH key. */
    private static final String PASSWORD = "polyad-grid";

    private ClusterKey() {}

    /** Makes a new key with the JDK's keytool, in a file that only its owner can read. */
    public static void create(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new InvalidInputException(file + ": it exists, and a key is never overwritten");
        }
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new InvalidInputException(file + ": its folder does not exist or cannot be written to");
        }
        // A temporary folder is private, so the key is never open to others.
        try (ScratchFolder scratch = ScratchFolder.in(folder)) {
            Path partial = scratch.resolve("key.p12");
            runKeytool(partial);
            if (partial.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(partial, PosixFilePermissions.fromString("rw-------"));
            }
            Files.move(partial, file);
        } catch (PluginException e) {
            if (WholeFile.isFullDisk(e)) {
                throw new FullDiskException(file, e);
            }
            throw e;
        }
    }

    private static void runKeytool(Path target) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-groupname", "secp256r1", "-alias", ALIAS));
        command.addAll(List.of("-dname", "CN=Polyad grid", "-startdate", "-2d", "-validity", "3652"));
        command.addAll(List.of("-storetype", "PKCS12", "-storepass", PASSWORD, "-keystore", target.toString()));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        keytool.getOutputStream().close();
        String output = new String(keytool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (keytool.onExit().join().exitValue() != 0) {
            throw new PluginException("keytool could not make the key: " + output.strip());
        }
    }

    static SSLContext load(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(in, PASSWORD.toCharArray());
            if (!store.isKeyEntry(ALIAS)) {
                throw new GeneralSecurityException("it holds no key named " + ALIAS);
            }
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, PASSWORD.toCharArray());
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLSv1.3");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context;
        } catch (NoSuchFileException e) {
            throw new InvalidInputException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new InvalidInputException(file + ": permission denied", e);
        } catch (IOException | GeneralSecurityException e) {
            throw new InvalidInputException(file + ": this is no key made by 'polyad keys'", e);
        }
    }
}
