package dev.sengi.server.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.ongres.scram.common.ScramFunctions;
import com.ongres.scram.common.ScramMechanism;
import com.ongres.scram.common.StringPreparation;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.io.ByteArrayOutputStream;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The server's side of SCRAM-SHA-256 (RFC 5802 and RFC 7677), for its one password. Thread-safe. */
public final class ScramVerifier {
    private static final ScramMechanism PLAIN = ScramMechanism.SCRAM_SHA_256;
    private static final ScramMechanism BOUND = ScramMechanism.SCRAM_SHA_256_PLUS;
    private static final int ITERATIONS = 4096;
    private static final int SALT_BYTES = 16;
    private static final int NONCE_CHARS = 24;
    /** The header, the rest, and within that the nonce. The name is ignored, as by PostgreSQL. */
    private static final Pattern CLIENT_FIRST =
            Pattern.compile("([ny],,|p=tls-server-end-point,,)(n=[^,]*,r=([!-+\\--~]+)(?:,.*)?)");
    /** What is signed, within that the channel's binding and the nonce, and then the proof. */
    private static final Pattern CLIENT_FINAL = Pattern.compile("(c=([^,]*),r=([^,]*)(?:,.*)?),p=([A-Za-z0-9+/]{43}=)");

    private final SecureRandom random = new SecureRandom();
    private final byte[] salt = ScramFunctions.salt(SALT_BYTES, random);
    private final byte[] storedKey;
    private final byte[] serverKey;

    public ScramVerifier(String password) {
        byte[] salted = ScramFunctions.saltedPassword(
                PLAIN, StringPreparation.POSTGRESQL_PREPARATION, password.toCharArray(), salt, ITERATIONS);
        storedKey = ScramFunctions.storedKey(PLAIN, ScramFunctions.clientKey(PLAIN, salted));
        serverKey = ScramFunctions.serverKey(PLAIN, salted);
    }

    /** What is offered to a client. The binding is the hash of the certificate under which it came, if it did. */
    public static List<String> mechanisms(byte @Nullable [] binding) {
        return binding == null ? List.of(PLAIN.getName()) : List.of(BOUND.getName(), PLAIN.getName());
    }

    /** Takes the client's first message. */
    public Exchange begin(String mechanism, String clientFirst, byte @Nullable [] binding) {
        Matcher first = CLIENT_FIRST.matcher(clientFirst);
        if (!mechanisms(binding).contains(mechanism)) throw malformed("the mechanism is not one of those offered");
        if (!first.matches()) throw malformed("its first message is not in form");
        String header = first.group(1);
        boolean bound = mechanism.equals(BOUND.getName());
        // "y" says that the client saw no offer to bind, which somebody must then have taken out.
        if (bound != header.startsWith("p") || (binding != null && header.startsWith("y")))
            throw malformed("its channel binding does not agree with what was offered");
        ByteArrayOutputStream channel = new ByteArrayOutputStream();
        channel.writeBytes(header.getBytes(UTF_8));
        if (bound) channel.writeBytes(requireNonNull(binding));
        return new Exchange(
                base64(channel.toByteArray()),
                first.group(2),
                first.group(3) + ScramFunctions.nonce(NONCE_CHARS, random));
    }

    /** One client's try. */
    public final class Exchange {
        private final String channel;
        private final String clientFirstBare;
        private final String nonce;

        private Exchange(String channel, String clientFirstBare, String nonce) {
            this.channel = channel;
            this.clientFirstBare = clientFirstBare;
            this.nonce = nonce;
        }

        public String serverFirst() {
            return "r=" + nonce + ",s=" + base64(salt) + ",i=" + ITERATIONS;
        }

        /** The server's last message, or null if the password is wrong. */
        public @Nullable String finish(String clientFinal) {
            Matcher last = CLIENT_FINAL.matcher(clientFinal);
            if (!last.matches() || !last.group(3).equals(nonce)) throw malformed("its last message is not in form");
            if (!last.group(2).equals(channel))
                throw new SengiException(
                        SqlState.INVALID_AUTHORIZATION_SPECIFICATION, "SCRAM channel binding check failed");
            String signed = clientFirstBare + "," + serverFirst() + "," + last.group(1);
            if (!ScramFunctions.verifyClientProof(PLAIN, Base64.getDecoder().decode(last.group(4)), storedKey, signed))
                return null;
            return "v=" + base64(ScramFunctions.serverSignature(PLAIN, serverKey, signed));
        }
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static SengiException malformed(String why) {
        return new SengiException(SqlState.PROTOCOL_VIOLATION, "malformed SCRAM exchange: " + why);
    }
}
