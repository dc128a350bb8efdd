package dev.sengi.archive.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.LegacyMd5Plugin;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.DeleteObjectsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * Objects in a bucket. The SDK repeats a request after a timeout or a status of 500 and up, so a create may find its own
 * first try. Its exceptions are never passed on, since their texts can quote a request or a credential helper.
 */
final class S3Store implements ObjectStore {
    private static final int NOT_FOUND = 404;
    /** Another write of the name was under way, and it is open which one wins. */
    private static final int CONFLICT = 409;

    private static final int PRECONDITION_FAILED = 412;
    private static final int CONFLICT_TRIES = 3;
    private static final int KEYS_PER_DELETE = 1000;

    private final S3Location place;
    private final ReentrantLock building = new ReentrantLock();
    private volatile @Nullable S3Client client;

    private interface Request<T extends @Nullable Object> {
        T send(S3Client client) throws IOException;
    }

    S3Store(S3Location place) {
        this.place = place;
    }

    @Override
    public String location() {
        return place.toString();
    }

    /** Made at first use, off the thread that opens the database, as finding credentials and a region takes time. */
    private S3Client client() {
        building.lock();
        try {
            if (client == null) client = build();
            return client;
        } finally {
            building.unlock();
        }
    }

    private S3Client build() {
        S3ClientBuilder builder = S3Client.builder()
                .httpClientBuilder(UrlConnectionHttpClient.builder()
                        .connectionTimeout(Duration.ofSeconds(5))
                        .socketTimeout(Duration.ofSeconds(20)))
                // A socket's timeout does not cover writing to it.
                .overrideConfiguration(settings -> settings.apiCallAttemptTimeout(Duration.ofMinutes(3)))
                // Objects have checksums of their own, and other stores know only the older ways.
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .serviceConfiguration(settings -> settings.chunkedEncodingEnabled(false))
                .addPlugin(LegacyMd5Plugin.create());
        if (place.endpoint() != null) builder.endpointOverride(place.endpoint());
        if (place.region() != null) builder.region(Region.of(place.region()));
        if (place.endpoint() != null || hasEndpointSetting()) builder.forcePathStyle(true);
        return builder.build();
    }

    private static boolean hasEndpointSetting() {
        return Stream.of("AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3").anyMatch(name -> System.getenv(name) != null)
                || Stream.of("aws.endpointUrl", "aws.endpointUrlS3").anyMatch(name -> System.getProperty(name) != null);
    }

    @Override
    public boolean create(String name, byte[] bytes) throws IOException {
        return call(s3 -> {
            for (int tries = 1; ; tries++) {
                try {
                    s3.putObject(
                            put -> put.bucket(place.bucket())
                                    .key(place.prefix() + name)
                                    .ifNoneMatch("*"),
                            RequestBody.fromBytes(bytes));
                    return true;
                } catch (S3Exception e) {
                    if (e.statusCode() == PRECONDITION_FAILED) return false;
                    if (e.statusCode() != CONFLICT || tries == CONFLICT_TRIES) throw e;
                }
            }
        });
    }

    @Override
    public byte @Nullable [] read(String name) throws IOException {
        return this.<byte @Nullable []>call(s3 -> {
            try {
                return s3.getObject(get -> get.bucket(place.bucket()).key(place.prefix() + name), (answer, body) -> {
                    Long length = answer.contentLength();
                    if (length != null && length > MAX_OBJECT_BYTES) throw new IOException(name + " is too large");
                    byte[] bytes = body.readNBytes(MAX_OBJECT_BYTES);
                    if (length != null && bytes.length != length) throw new IOException(name + " arrived in part");
                    return bytes;
                });
            } catch (S3Exception e) {
                if (e.statusCode() == NOT_FOUND && codeOf(e).equals("NoSuchKey")) return null;
                throw e;
            }
        });
    }

    @Override
    public List<String> list(String folder, String after) throws IOException {
        ListObjectsV2Request.Builder request =
                ListObjectsV2Request.builder().bucket(place.bucket()).prefix(place.prefix() + folder);
        if (!after.isEmpty()) request.startAfter(place.prefix() + after);
        return call(s3 -> {
            List<String> names = new ArrayList<>();
            // An answer has at most 1,000 names. The paginator asks for the rest.
            for (S3Object object : s3.listObjectsV2Paginator(request.build()).contents())
                names.add(object.key().substring(place.prefix().length()));
            return names.stream()
                    .filter(name -> name.compareTo(after) > 0 && !name.endsWith("/"))
                    .sorted()
                    .toList();
        });
    }

    @Override
    public void delete(List<String> names) throws IOException {
        for (int from = 0; from < names.size(); from += KEYS_PER_DELETE) {
            List<ObjectIdentifier> keys = names.subList(from, Math.min(names.size(), from + KEYS_PER_DELETE)).stream()
                    .map(name -> ObjectIdentifier.builder()
                            .key(place.prefix() + name)
                            .build())
                    .toList();
            DeleteObjectsResponse answer = call(s3 -> s3.deleteObjects(delete -> delete.bucket(place.bucket())
                    .delete(all -> all.objects(keys).quiet(true))));
            // The request succeeds even if each of its keys fails.
            if (!answer.errors().isEmpty())
                throw new IOException("the store refused to delete an object: "
                        + plain(answer.errors().get(0).code()));
        }
    }

    @SuppressWarnings("UnusedException") // See the class's comment.
    private <T extends @Nullable Object> T call(Request<T> request) throws IOException {
        try {
            return request.send(client());
        } catch (S3Exception e) {
            throw new IOException("the store answered " + e.statusCode() + " " + codeOf(e));
        } catch (SdkException | UncheckedIOException | IllegalArgumentException | IllegalStateException e) {
            throw new IOException(describe(e));
        }
    }

    private static String codeOf(S3Exception failure) {
        return failure.awsErrorDetails() == null
                ? ""
                : plain(failure.awsErrorDetails().errorCode());
    }

    private static String plain(@Nullable String code) {
        return code != null && code.matches("[A-Z][A-Za-z.]{0,50}") ? code : "";
    }

    private static String describe(RuntimeException failure) {
        String message = String.valueOf(failure.getMessage());
        if (message.startsWith("Unable to load credentials"))
            return "no credentials were found; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or a profile";
        if (message.startsWith("Unable to load region"))
            return "no region was found; set AWS_REGION, or add ?region=NAME to the archive's place";
        for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof IOException && cause.getClass().getName().startsWith("java")) return cause.toString();
        }
        return "the request failed with " + failure.getClass().getSimpleName();
    }

    @Override
    public void close() {
        S3Client open = client;
        if (open != null) open.close();
    }
}
