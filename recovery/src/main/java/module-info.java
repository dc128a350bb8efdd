/** The control file, checkpoints, redo and backups. Internal to Sengi. */
@SuppressWarnings("module") // Its reader is compiled later.
module dev.sengi.recovery {
    requires static org.jspecify;
    requires dev.sengi.wal;

    exports dev.sengi.recovery to
            dev.sengi.archive,
            dev.sengi;
}
