package dev.sengi.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.JsonWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens a file in headless Chromium and runs a script in it, speaking the DevTools protocol over a pair of pipes. */
final class Browser {
    /** Chromium reads the protocol from descriptor 3 and writes it to 4. It may look up no host. */
    private static final String LAUNCH = "exec chromium --headless --no-sandbox --disable-gpu --disable-dev-shm-usage"
            + " --disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' --window-size=1400,900"
            + " --remote-debugging-pipe --user-data-dir=\"$1\" 3<&0 4>&1 >/dev/null 2>&1";

    private static final String HELPERS = """
            const said = [];
            const say = text => said.push(text);
            const mapOf = name => document.querySelector(`canvas[aria-label$=" of ${name}"]`);
            const after = act => new Promise(done => {
              new MutationObserver((changes, observer) => {
                observer.disconnect();
                done(say(panel.innerText));
              }).observe(panel, {childList: true});
              act();
            });
            const clickFirstPage = name => after(() => {
              const box = mapOf(name).getBoundingClientRect();
              mapOf(name).dispatchEvent(new MouseEvent('click', {clientX: box.left + 3, clientY: box.top + 3}));
            });
            """;

    private final Process process;
    private int lastId;

    private Browser(Process process) {
        this.process = process;
    }

    /** Returns what the script said, and the text of each page that it opened. */
    static String run(Path html, String script) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        "sh", "-c", LAUNCH, "sh", html.resolveSibling("profile").toString())
                .start();
        CompletableFuture.delayedExecutor(3, TimeUnit.MINUTES).execute(process::destroyForcibly);
        try {
            return new Browser(process).evaluate(html, script);
        } finally {
            // Chromium ends when its pipe does.
            process.getOutputStream().close();
            process.waitFor();
        }
    }

    private String evaluate(Path html, String script) throws IOException {
        String target = field(call(null, "Target.createTarget", Map.of("url", "about:blank")), "targetId");
        String session =
                field(call(null, "Target.attachToTarget", Map.of("targetId", target, "flatten", true)), "sessionId");
        call(session, "Page.navigate", Map.of("url", html.toUri().toString()));
        String program =
                "(async () => { if (document.readyState !== 'complete') await new Promise(go => addEventListener('load', go));"
                        + HELPERS + script + "return encodeURIComponent(said.join('\\n')); })()";
        String answer = call(session, "Runtime.evaluate", Map.of("expression", program, "awaitPromise", true));
        assertThat(answer).doesNotContain("exceptionDetails");
        return URLDecoder.decode(field(answer, "value"), UTF_8);
    }

    private String call(String session, String method, Map<String, Object> parameters) throws IOException {
        StringWriter request = new StringWriter();
        JsonWriter json = new JsonWriter(new PrintWriter(request)).beginObject().field("id", ++lastId);
        if (session != null) json.field("sessionId", session);
        json.field("method", method).field("params", parameters).end();
        process.getOutputStream().write((request + "\0").getBytes(UTF_8));
        process.getOutputStream().flush();
        String message = read();
        while (!message.startsWith("{\"id\":" + lastId + ",")) message = read();
        return message;
    }

    private String read() throws IOException {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        for (int next = process.getInputStream().read();
                next != 0;
                next = process.getInputStream().read()) {
            if (next < 0) throw new IOException("Chromium ended. Is it installed?");
            message.write(next);
        }
        return message.toString(UTF_8);
    }

    private static String field(String message, String name) {
        Matcher field = Pattern.compile("\"" + name + "\":\"([^\"]*)\"").matcher(message);
        assertThat(field.find()).as(message).isTrue();
        return field.group(1);
    }
}
