/** Lets a database ship its log to an archive, or follow one. It has no API of its own: see {@code dev.sengi.Options}. */
@SuppressWarnings("requires-automatic") // The AWS SDK's modules have names only.
module dev.sengi.archive {
    requires static org.jspecify;
    requires static software.amazon.awssdk.awscore;
    requires static software.amazon.awssdk.core;
    requires static software.amazon.awssdk.http;
    requires static software.amazon.awssdk.http.urlconnection;
    requires static software.amazon.awssdk.regions;
    requires static software.amazon.awssdk.services.s3;
    requires static software.amazon.awssdk.utils;
    requires dev.sengi;
    requires dev.sengi.recovery;
    requires dev.sengi.wal;

    provides dev.sengi.spi.ArchiveService with
            dev.sengi.archive.ArchiveProvider;
}
