package dev.sengi.server.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ongres.scram.common.util.TlsServerEndpoint;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** What the server proves itself with under TLS. */
public final class ServerCertificate {
    private static final Pattern PRIVATE_KEY =
            Pattern.compile("-----BEGIN PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");
    private static final char[] NO_PASSWORD = {};

    private final SSLContext context;
    private final byte @Nullable [] binding;

    private ServerCertificate(X509Certificate[] chain, PrivateKey key) throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry("server", key, NO_PASSWORD, chain);
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, NO_PASSWORD);
        context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        binding = bindingOf(chain[0]);
    }

    /** Reads two PEM files: the certificate, with any intermediates after it, and its unencrypted PKCS #8 key. */
    public static ServerCertificate read(Path certificateFile, Path keyFile) {
        try (InputStream in = Files.newInputStream(certificateFile)) {
            X509Certificate[] chain = CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
                    .map(X509Certificate.class::cast)
                    .toArray(X509Certificate[]::new);
            if (chain.length == 0) throw refusal(certificateFile + " holds no certificate.", null);
            Matcher pem = PRIVATE_KEY.matcher(Files.readString(keyFile, ISO_8859_1));
            if (!pem.find())
                throw refusal(
                        keyFile + " holds no unencrypted PKCS #8 key. Convert it with `openssl pkcs8 -topk8 -nocrypt`.",
                        null);
            PublicKey own = chain[0].getPublicKey();
            PrivateKey key = KeyFactory.getInstance(own.getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
            if (!arePair(own, key)) throw refusal(keyFile + " is not the key of " + certificateFile + ".", null);
            return new ServerCertificate(chain, key);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw refusal("Cannot use the certificate " + certificateFile + " with the key " + keyFile + ": " + e, e);
        }
    }

    private static boolean arePair(PublicKey own, PrivateKey key) throws GeneralSecurityException {
        if (own instanceof RSAKey one && key instanceof RSAKey other)
            return one.getModulus().equals(other.getModulus());
        Signature signature =
                Signature.getInstance(own.getAlgorithm().equals("EC") ? "SHA256withECDSA" : own.getAlgorithm());
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(own);
        return signature.verify(signed);
    }

    private static byte @Nullable [] bindingOf(X509Certificate certificate) {
        try {
            return TlsServerEndpoint.getChannelBindingHash(certificate);
        } catch (GeneralSecurityException signedWithoutAHash) {
            return null;
        }
    }

    private static SengiException refusal(String message, @Nullable Exception cause) {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, message, cause);
    }

    public SSLContext context() {
        return context;
    }

    /** What SCRAM binds a password's proof to (RFC 5929); null for a certificate that has no such hash. */
    public byte @Nullable [] binding() {
        return binding;
    }
}
