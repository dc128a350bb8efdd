package dev.sengi.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.store.ObjectStores;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The answers that S3 documents and that a real server gives only by chance, from a script on loopback. */
@ExtendWith(TestCredentials.class)
class S3AnswersTest {
    private record Answer(int status, String body) {
        static Answer error(int status, String code) {
            return new Answer(
                    status,
                    "<Error><Code>" + code + "</Code><Message>" + TestCredentials.SECRET + "</Message></Error>");
        }
    }

    private final Queue<Answer> script = new ConcurrentLinkedQueue<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private ObjectStore store;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        store = ObjectStores.open("s3://bucket/p?region=us-east-1;endpoint=http://127.0.0.1:"
                + server.getAddress().getPort());
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            exchange.getRequestBody().readAllBytes();
            requests.add(
                    exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath() + " "
                            + exchange.getRequestHeaders().getFirst("If-None-Match"));
            Answer answer = script.remove();
            exchange.sendResponseHeaders(answer.status, answer.body.length());
            exchange.getResponseBody().write(answer.body.getBytes(UTF_8));
        }
    }

    @AfterEach
    void stop() {
        store.close();
        server.stop(0);
    }

    @Test
    void aConflictIsTriedAgainAndATakenNameIsReadBack() throws IOException {
        script.addAll(List.of(
                Answer.error(409, "ConditionalRequestConflict"),
                Answer.error(500, "InternalError"),
                Answer.error(412, "PreconditionFailed"),
                new Answer(200, "mine")));
        assertThat(store.claim("a", "mine".getBytes(UTF_8))).isTrue();
        assertThat(requests)
                .containsExactly("PUT /bucket/p/a *", "PUT /bucket/p/a *", "PUT /bucket/p/a *", "GET /bucket/p/a null");
    }

    @Test
    void onlyNoSuchKeyMeansThatThereIsNoObjectAndNoMessageIsPassedOn() throws IOException {
        script.addAll(
                List.of(Answer.error(404, "NoSuchKey"), Answer.error(403, "AccessDenied"), new Answer(404, "<html/>")));
        assertThat(store.read("a")).isNull();
        assertThatThrownBy(() -> store.read("a"))
                .hasMessage("the store answered 403 AccessDenied")
                .hasNoCause();
        assertThatThrownBy(() -> store.read("a")).hasMessageContaining("404");
    }

    @Test
    void aDeleteThatFailsWithinAnAnswerOf200IsAFailure() {
        script.add(
                new Answer(200, "<DeleteResult><Error><Key>p/a</Key><Code>AccessDenied</Code></Error></DeleteResult>"));
        assertThatThrownBy(() -> store.delete(List.of("a"))).hasMessageContaining("AccessDenied");
    }
}
