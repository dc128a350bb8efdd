package dev.sengi.archive;

import java.util.Map;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives the SDK the keys that {@code .ci/run} gives its server, so that it looks for none elsewhere. */
final class TestCredentials implements BeforeEachCallback, AfterEachCallback {
    static final String KEY = "sengi-test";
    static final String SECRET = "sengi-test-secret";

    private static final Map<String, String> SETTINGS =
            Map.of("aws.accessKeyId", KEY, "aws.secretAccessKey", SECRET, "aws.disableEc2Metadata", "true");

    @Override
    public void beforeEach(ExtensionContext context) {
        SETTINGS.forEach(System::setProperty);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        SETTINGS.keySet().forEach(System::clearProperty);
    }
}
