package dev.sengi.archive.store;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Opens the store at a place that a user names. Nothing is reached until it is used. */
public final class ObjectStores {
    private ObjectStores() {}

    public static ObjectStore open(String place) {
        if (place.regionMatches(true, 0, "s3:", 0, 3)) return inBucket(S3Location.parse(place));
        if (place.isBlank() || place.contains("://")) throw invalid();
        try {
            boolean atHome = place.startsWith("~/");
            return new DirectoryStore(
                    atHome ? Path.of(System.getProperty("user.home"), place.substring(2)) : Path.of(place));
        } catch (InvalidPathException e) {
            throw invalid();
        }
    }

    private static ObjectStore inBucket(S3Location place) {
        try {
            ClassLoader loader = ObjectStores.class.getClassLoader();
            Class.forName("software.amazon.awssdk.services.s3.S3Client", false, loader);
            Class.forName("software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient", false, loader);
        } catch (ClassNotFoundException | LinkageError e) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "An archive in a bucket needs the libraries software.amazon.awssdk:s3 and"
                            + " software.amazon.awssdk:url-connection-client. Add them to the class path.",
                    e);
        }
        return new S3Store(place);
    }

    private static SengiException invalid() {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "The archive's place is not valid. Give a directory, or s3://BUCKET/PREFIX, with ?endpoint=URL for a"
                        + " store other than Amazon's.");
    }
}
