package dev.sengi.server.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.server.auth.ScramVerifier;
import dev.sengi.server.auth.ServerCertificate;
import dev.sengi.server.wire.ClientSocket;
import dev.sengi.server.wire.MessageReader;
import dev.sengi.server.wire.MessageWriter;
import dev.sengi.type.ClientText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A connection from its first byte until its client has proved that it knows the password. Every failure here is final. */
final class Handshake {
    private static final int PROTOCOL_3_0 = 3 << 16;
    private static final int CANCEL_REQUEST = 1234 << 16 | 5678;
    private static final int TLS_REQUEST = 1234 << 16 | 5679;
    private static final int GSS_REQUEST = 1234 << 16 | 5680;
    private static final int AUTHENTICATED = 0;
    private static final int SASL = 10;
    private static final int SASL_CONTINUE = 11;
    private static final int SASL_FINAL = 12;
    /** A word of the parameter {@code options}, in which a backslash keeps a space. */
    private static final Pattern OPTION_WORD = Pattern.compile("(?:\\\\.|[^\\s\\\\]++)++");

    private final Listener listener;
    private final ClientSocket socket;
    private final MessageReader in;
    private final MessageWriter out;

    Handshake(Listener listener, ClientSocket socket, MessageReader in, MessageWriter out) {
        this.listener = listener;
        this.socket = socket;
        this.in = in;
        this.out = out;
    }

    /** Returns the settings that the client asks for, or null if it came only to cancel another's statement. */
    @Nullable
    Map<String, String> run() {
        int version = negotiateEncryption();
        if (version == CANCEL_REQUEST) {
            listener.cancel(in.int32(), in.int32());
            return null;
        }
        if (version >>> Short.SIZE != PROTOCOL_3_0 >>> Short.SIZE) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "unsupported frontend protocol " + (version >>> Short.SIZE) + "." + (version & 0xFFFF)
                            + ": server supports 3.0");
        }
        if (listener.settings.requiresTls() && !socket.isEncrypted())
            throw new SengiException(
                    SqlState.INVALID_AUTHORIZATION_SPECIFICATION,
                    "this server takes only encrypted connections; connect with sslmode=verify-full or sslmode=require");
        Map<String, String> parameters = readParameters(version);
        String user = parameters.remove("user");
        if (user == null || user.isEmpty())
            throw new SengiException(
                    SqlState.INVALID_AUTHORIZATION_SPECIFICATION,
                    "no user name specified in startup packet; any will do");
        authenticate(user);
        return settingsOf(parameters);
    }

    /** Answers each kind of request once at most. Returns the code of the message that follows them. */
    private int negotiateEncryption() {
        Set<Integer> asked = new HashSet<>();
        while (true) {
            in.nextUntyped();
            int code = in.int32();
            if ((code != TLS_REQUEST && code != GSS_REQUEST) || socket.isEncrypted() || !asked.add(code)) return code;
            in.finish();
            // They would be taken as having come encrypted, though anybody could have put them there.
            if (in.hasBuffered())
                throw MessageReader.violation("received unencrypted data after a request for encryption");
            ServerCertificate certificate = code == TLS_REQUEST ? listener.settings.certificate() : null;
            out.int8(certificate == null ? 'N' : 'S').flush();
            if (certificate != null) socket.startTls(certificate.context());
        }
    }

    private Map<String, String> readParameters(int version) {
        Map<String, String> parameters = new LinkedHashMap<>();
        List<String> extensions = new ArrayList<>();
        for (String name = in.string(); !name.isEmpty(); name = in.string()) {
            String value = in.string();
            if (name.startsWith("_pq_.")) extensions.add(name);
            else parameters.put(name, value);
        }
        in.finish();
        if (version != PROTOCOL_3_0 || !extensions.isEmpty()) {
            out.begin('v').int32(PROTOCOL_3_0).int32(extensions.size());
            extensions.forEach(out::string);
            out.end();
        }
        return parameters;
    }

    private void authenticate(String user) {
        ServerCertificate certificate = listener.settings.certificate();
        byte[] binding = certificate != null && socket.isEncrypted() ? certificate.binding() : null;
        out.begin('R').int32(SASL);
        ScramVerifier.mechanisms(binding).forEach(out::string);
        out.int8(0).end();

        awaitResponse();
        String mechanism = in.string();
        ScramVerifier.Exchange exchange =
                listener.settings.password().begin(mechanism, ClientText.read(in.bytes(in.int32())), binding);
        in.finish();
        out.begin('R')
                .int32(SASL_CONTINUE)
                .bytes(exchange.serverFirst().getBytes(UTF_8))
                .end();

        awaitResponse();
        String last = exchange.finish(ClientText.read(in.rest()));
        if (last == null)
            throw new SengiException(
                    SqlState.INVALID_PASSWORD, "password authentication failed for user \"" + user + '"');
        out.begin('R').int32(SASL_FINAL).bytes(last.getBytes(UTF_8)).end();
        out.begin('R').int32(AUTHENTICATED).end();
    }

    private void awaitResponse() {
        out.flush();
        if (in.next() != 'p') throw MessageReader.violation("expected a SASL response");
        in.load(MessageReader.MAX_STARTUP_BYTES);
    }

    private static Map<String, String> settingsOf(Map<String, String> parameters) {
        parameters.remove("database");
        String replication = parameters.remove("replication");
        if (replication != null && !replication.matches("(?i)false|off|no|0"))
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "replication connections are not supported");
        Map<String, String> settings = new LinkedHashMap<>();
        Matcher words = OPTION_WORD.matcher(Objects.requireNonNullElse(parameters.remove("options"), ""));
        while (words.find()) {
            String word = words.group();
            boolean isSetting = word.startsWith("-c") || word.startsWith("--");
            String assignment = !isSetting ? "" : word.equals("-c") && words.find() ? words.group() : word.substring(2);
            String[] parts = assignment.replaceAll("\\\\(.)", "$1").split("=", 2);
            if (parts.length < 2)
                throw new SengiException(
                        SqlState.SYNTAX_ERROR, "invalid option for the session: " + word + "; write -c name=value");
            settings.put(parts[0].replace('-', '_'), parts[1]);
        }
        settings.putAll(parameters);
        return settings;
    }
}
