package dev.sengi.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.engine.SharedStore;
import dev.sengi.server.auth.ScramVerifier;
import dev.sengi.server.auth.ServerCertificate;
import dev.sengi.server.connection.Listener;
import dev.sengi.server.connection.ListenerSettings;
import dev.sengi.sql.NamedStatements;
import dev.sengi.sql.Portals;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Key;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who is let in, and the limits on those who are. */
class AdmissionTest {
    private static final int TLS_REQUEST = 80_877_103;

    @TempDir
    static Path folder;

    private static Path certificate;
    private static Path key;

    @BeforeAll
    static void makeCertificate() throws Exception {
        Path store = folder.resolve("keys.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", store.toString()));
        command.addAll(
                List.of("-genkeypair -keyalg EC -alias a -dname CN=localhost -ext san=ip:127.0.0.1 -storepass secret"
                        .split(" ", -1)));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
        certificate = pem("server.crt", "CERTIFICATE", keys.getCertificate("a").getEncoded());
        Key own = keys.getKey("a", "secret".toCharArray());
        key = pem("server.key", "PRIVATE KEY", own.getEncoded());
    }

    private static Path pem(String file, String kind, byte[] bytes) throws IOException {
        return Files.writeString(
                folder.resolve(file),
                "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(bytes), kind));
    }

    private static List<String> answerTo(TestServer served, Function<RawClient, List<String>> opening)
            throws IOException {
        try (RawClient client = new RawClient(served.server.port())) {
            return opening.apply(client);
        }
    }

    @Test
    void nothingRunsWithoutThePassword() throws IOException {
        try (TestServer served = new TestServer()) {
            assertThat(answerTo(served, client -> client.logIn("wrong")))
                    .containsExactly("E FATAL 28P01", RawClient.CLOSED);
            assertThat(answerTo(
                            served,
                            client -> client.untyped(RawClient.VERSION, "user", "a", "")
                                    .query("select 1")))
                    .containsExactly("R 10 SCRAM-SHA-256", "E FATAL 08P01", RawClient.CLOSED);
            assertThat(answerTo(
                            served,
                            client -> client.untyped(RawClient.VERSION, "").untilReady()))
                    .startsWith("E FATAL 28000");
            assertThat(answerTo(served, client -> client.untyped(2 << 16).untilReady()))
                    .startsWith("E FATAL 0A000");
        }
    }

    @Test
    void aNewerMinorVersionIsNegotiatedDown() throws IOException {
        try (TestServer served = new TestServer();
                RawClient client = new RawClient(served.server.port())) {
            assertThat(client.untyped(TLS_REQUEST).nextByte()).isEqualTo('N');
            client.untyped(RawClient.VERSION + 2, "user", "a", "_pq_.new", "on", "");
            assertThat(List.of(client.next(), client.next()))
                    .containsExactly("v 196608 1 _pq_.new", "R 10 SCRAM-SHA-256");
            assertThat(client.prove(TestServer.PASSWORD))
                    .contains("R 0", "S server_version 15.0", "K")
                    .endsWith("Z I");
        }
    }

    @Test
    void theStartCarriesSettings() throws IOException {
        try (TestServer served = new TestServer();
                RawClient client = new RawClient(served.server.port())) {
            assertThat(client.logIn(
                            TestServer.PASSWORD,
                            "application_name",
                            "me",
                            "options",
                            "-c lock_timeout=1s --app.place=New\\ York"))
                    .contains("S application_name me");
            assertThat(client.query("reset all; select current_setting('lock_timeout'), current_setting('app.place')"))
                    .contains("D 1s|New York");
            assertThat(answerTo(served, other -> other.logIn(TestServer.PASSWORD, "nope", "1")))
                    .endsWith("E FATAL 42704", RawClient.CLOSED);
        }
    }

    @Test
    void aStrangerGetsLittleTimeAndRoom() throws IOException {
        try (TestServer served = new TestServer()) {
            assertThat(answerTo(served, client -> client.raw(5000).untilReady()))
                    .containsExactly("E FATAL 08P01", RawClient.CLOSED);
            assertThat(answerTo(
                            served,
                            client -> client.untyped(RawClient.VERSION, "user", "a", "")
                                    .raw('p', 5000)
                                    .untilReady()))
                    .endsWith("E FATAL 54000", RawClient.CLOSED);
        }
        try (TestServer served = new TestServer(TestServer.OPTIONS.timeToAuthenticate(Duration.ofMillis(50)))) {
            assertThat(answerTo(served, client -> client.raw(100).untilReady()))
                    .containsExactly("E FATAL 57014", RawClient.CLOSED);
        }
    }

    @Test
    void onlyClientsThatHaveProvedThemselvesFillTheServer() throws IOException {
        try (TestServer served =
                new TestServer(TestServer.OPTIONS.maxConnections(1).timeToAuthenticate(Duration.ofHours(1)))) {
            List<RawClient> strangers = Stream.generate(() -> new RawClient(served.server.port()))
                    .limit(110)
                    .toList();
            try (RawClient only = served.client()) {
                assertThat(strangers.get(0).next()).isEqualTo(RawClient.CLOSED);
                assertThat(answerTo(served, client -> client.logIn(TestServer.PASSWORD)))
                        .endsWith("E FATAL 53300", RawClient.CLOSED);
                assertThat(only.send('X').next()).isEqualTo(RawClient.CLOSED);
            }
            served.client().close();
            for (RawClient stranger : strangers) stranger.close();
        }
    }

    @Test
    void aLongMessageIsRefusedBeforeItHasCome() throws IOException {
        try (TestServer served = new TestServer(TestServer.OPTIONS.maxMessageBytes(100_000));
                RawClient client = served.client()) {
            assertThat(client.query("select length('" + "x".repeat(99_000) + "')"))
                    .contains("D 99000");
            assertThat(client.raw('Q', 200_004).untilReady()).containsExactly("E ERROR 54000", "Z I");
            assertThat(client.raw((Object) new byte[200_000]).query("select 1")).contains("D 1");
            assertThat(client.raw('Q', Integer.MAX_VALUE).untilReady())
                    .containsExactly("E FATAL 08P01", RawClient.CLOSED);
        }
    }

    @Test
    void statementsAndPortalsAreCounted() throws IOException {
        try (TestServer served = new TestServer();
                RawClient client = served.client()) {
            for (int i = 0; i < NamedStatements.MAX_COUNT; i++) client.parse("s" + i, "select 1");
            assertThat(client.parse("more", "select 1").sync())
                    .hasSize(NamedStatements.MAX_COUNT + 2)
                    .endsWith("E ERROR 54000", "Z I");
            assertThat(client.send('C', 'S', "s1").parse("more", "select 1").sync())
                    .containsExactly("3", "1", "Z I");
            for (int i = 0; i <= Portals.MAX_COUNT; i++) client.bind("p" + i, "s0");
            assertThat(client.sync()).hasSize(Portals.MAX_COUNT + 2).endsWith("E ERROR 54000", "Z I");
            assertThat(client.bind("p0", "s0").sync()).containsExactly("2", "Z I");
        }
    }

    @Test
    void withACertificateItSpeaksTlsAndBindsThePasswordToIt() throws Exception {
        try (TestServer served = new TestServer(TestServer.OPTIONS.certificate(certificate, key));
                Connection connection =
                        served.connect("sslmode=verify-full&channelBinding=require&sslrootcert=" + certificate)) {
            assertThat(TestServer.value(connection, "select repeat('x', 300000) from pg_sleep(0.15)"))
                    .hasSize(300_000);
            assertThat(TestServer.value(connection, "select 1")).isEqualTo("1");
            assertThat(answerTo(served, client -> client.untyped(TLS_REQUEST).query("select 1")))
                    .containsExactly("E FATAL 08P01", RawClient.CLOSED);
        }
    }

    @Test
    void unsafeOptionsAreRefusedBeforeItListens() throws Exception {
        KeyPairGenerator keys = KeyPairGenerator.getInstance("EC");
        Path otherKey = pem(
                "other.key", "PRIVATE KEY", keys.generateKeyPair().getPrivate().getEncoded());
        Map<ServerOptions, String> refusals = Map.of(
                TestServer.OPTIONS.host("0.0.0.0"), "needs a certificate",
                TestServer.OPTIONS.password(""), "is empty",
                TestServer.OPTIONS.passwordFile(folder.resolve("missing")), "Cannot read the password",
                TestServer.OPTIONS.certificate(certificate, certificate), "no unencrypted PKCS #8 key",
                TestServer.OPTIONS.certificate(certificate, otherKey), "is not the key");
        try (TestServer served = new TestServer()) {
            refusals.forEach((options, why) -> assertThatThrownBy(() -> SengiServer.start(served.database, options))
                    .hasMessageContaining(why));
            assertThatThrownBy(() -> SengiServer.start(served.database, TestServer.OPTIONS.port(served.server.port())))
                    .hasMessageContaining("Choose another port");
        }
    }

    /** The listener is given the rule that holds off loopback, since no test listens there. */
    @Test
    void whereTlsIsRequiredNoPasswordIsAskedForWithoutIt() throws Exception {
        ListenerSettings settings = new ListenerSettings(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                new ScramVerifier(TestServer.PASSWORD),
                ServerCertificate.read(certificate, key),
                true,
                1,
                1024,
                Duration.ofMinutes(1),
                Duration.ofMinutes(1));
        try (Database database = Sengi.inMemory();
                Listener listener = Listener.start(SharedStore.of(database), settings);
                RawClient plain = new RawClient(listener.address().getPort());
                Connection secure = TestServer.connect(listener.address().getPort(), "sslmode=require")) {
            assertThat(plain.untyped(RawClient.VERSION, "user", "a", "").untilReady())
                    .containsExactly("E FATAL 28000", RawClient.CLOSED);
            assertThat(secure.isValid(0)).isTrue();
        }
    }
}
