/** A simulated disk for Sengi's own tests and tools, which run on the class path. It exports nothing. */
module dev.sengi.simdisk {
    requires static org.jspecify;
    requires dev.sengi.wal;
}
