/**
 * The buffer pool. A clean page is read in place from a read-only mapping; its first change copies it into a frame,
 * which goes back to the file by a positional write once the log is durable up to its LSN. Nothing is ever written
 * through a mapping, which the kernel could flush ahead of the log.
 *
 * <p>Lock order: page latches, then a file's extension lock, then the pool's and the log's own locks. Eviction only
 * tries latches, so it may run under any of them.
 *
 * <p>A mapping is released when its file is cut, dropped or closed. The first two happen under a table lock that keeps
 * every reader out, the last after all calls have ended.
 */
@NullMarked
package dev.sengi.buffer;

import org.jspecify.annotations.NullMarked;
