package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BYTEA;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.codec.Utf8;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeErrors;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Hashes and random bytes: PostgreSQL's own, and those of its extension {@code pgcrypto}. */
final class DigestFunctions {
    private static final Map<String, String> ALGORITHMS = Map.of(
            "md5", "MD5", "sha1", "SHA-1", "sha224", "SHA-224", "sha256", "SHA-256", "sha384", "SHA-384", "sha512",
            "SHA-512");
    private static final int MAX_RANDOM_BYTES = 1024;

    private DigestFunctions() {}

    static void declare(Functions functions) {
        for (String name : List.of("sha224", "sha256", "sha384", "sha512"))
            functions
                    .immutable(name, BYTEA)
                    .returns(BYTEA, (byte[] bytes) -> digest(name).digest(bytes));
        for (SqlType<?> type : List.of(TEXT, BYTEA)) {
            functions
                    .immutable("md5", type)
                    .returns(
                            TEXT,
                            (Object data) ->
                                    HexFormat.of().formatHex(digest("md5").digest(bytes(data))));
            functions
                    .immutable("digest", type, TEXT)
                    .returns(BYTEA, (Object data, String name) -> digest(name).digest(bytes(data)));
            functions
                    .immutable("hmac", type, type, TEXT)
                    .computes(BYTEA, (a, context) -> hmac(bytes(a[0]), bytes(a[1]), (String) a[2]));
        }
        functions.immutable("hashtext", TEXT).returns(INTEGER, (String text) -> (int) TextHash.of(bytes(text), 0));
        functions
                .immutable("hashtextextended", TEXT, SqlTypes.BIGINT)
                .returns(SqlTypes.BIGINT, (String text, Long seed) -> TextHash.of(bytes(text), seed));
        functions.declare("gen_random_bytes", Volatility.VOLATILE, INTEGER).returns(BYTEA, (Integer count) -> {
            if (count < 1 || count > MAX_RANDOM_BYTES)
                throw new SengiException(
                        SqlState.EXTERNAL_ROUTINE_INVOCATION_EXCEPTION,
                        "the length must be between 1 and " + MAX_RANDOM_BYTES);
            byte[] bytes = new byte[count];
            new SecureRandom().nextBytes(bytes);
            return bytes;
        });
    }

    static MessageDigest digest(String name) {
        String algorithm = ALGORITHMS.get(name.toLowerCase(Locale.ROOT));
        if (algorithm == null)
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE, "there is no hash algorithm " + TypeErrors.quoted(name));
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "this JVM does not provide " + algorithm, e);
        }
    }

    private static byte[] bytes(Object data) {
        return data instanceof String text ? Utf8.bytes(text) : (byte[]) data;
    }

    private static byte[] hmac(byte[] data, byte[] key, String name) {
        String algorithm = "Hmac" + digest(name).getAlgorithm().replace("-", "");
        try {
            Mac mac = Mac.getInstance(algorithm);
            // The JDK refuses an empty key. Keys are padded with zeros, so one zero is the same key.
            mac.init(new SecretKeySpec(key.length == 0 ? new byte[1] : key, algorithm));
            return mac.doFinal(data);
        } catch (GeneralSecurityException e) {
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "this JVM does not provide " + algorithm, e);
        }
    }
}
