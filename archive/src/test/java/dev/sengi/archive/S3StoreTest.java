package dev.sengi.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.store.ObjectStores;
import java.net.URI;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** Against a real S3 server on loopback, whose address is in {@code -Dsengi.s3}. */
@EnabledIfSystemProperty(named = "sengi.s3", matches = "http://127\\.0\\.0\\.1:[0-9]+")
@ExtendWith(TestCredentials.class)
class S3StoreTest extends ObjectStoreContract {
    private static final String ENDPOINT = System.getProperty("sengi.s3");
    private static final String BUCKET = "sengi-" + UUID.randomUUID();
    private static final String SETTINGS = "?endpoint=" + ENDPOINT + ";region=us-east-1";

    private final String prefix = "tests/" + UUID.randomUUID();

    @BeforeAll
    static void makeBucket() {
        try (S3Client s3 = S3Client.builder()
                .httpClientBuilder(UrlConnectionHttpClient.builder())
                .credentialsProvider(StaticCredentialsProvider.create(
                        AwsBasicCredentials.create(TestCredentials.KEY, TestCredentials.SECRET)))
                .region(Region.US_EAST_1)
                .endpointOverride(URI.create(ENDPOINT))
                .forcePathStyle(true)
                .build()) {
            s3.createBucket(create -> create.bucket(BUCKET));
        }
    }

    @Override
    String place() {
        return "s3://" + BUCKET + "/" + prefix + SETTINGS;
    }

    @Test
    void aMissingBucketIsNotAnEmptyOne() {
        try (ObjectStore store = ObjectStores.open("s3://no-" + BUCKET + SETTINGS)) {
            assertThatThrownBy(() -> store.read("a/b")).hasMessageContaining("NoSuchBucket");
            assertThatThrownBy(() -> store.list("a/", "")).hasMessageContaining("NoSuchBucket");
        }
    }

    @Test
    void aWrongSecretIsRefusedWithoutBeingRepeated() {
        System.setProperty("aws.secretAccessKey", "hunter2");
        try (ObjectStore store = ObjectStores.open(place())) {
            assertThatThrownBy(() -> store.create("a/b", new byte[1]))
                    .hasMessage("the store answered 403 SignatureDoesNotMatch")
                    .hasNoCause();
            assertThat(store.location()).isEqualTo(place());
        }
    }
}
