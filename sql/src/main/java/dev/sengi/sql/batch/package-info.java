/**
 * The executor's operators for large inputs, which pass batches of columns where those of {@code exec} pass rows.
 *
 * <p>An operator takes and gives a {@link dev.sengi.sql.batch.Flow}: a series of pipelines, each cut into morsels that
 * threads may share out. Each thread has a {@link dev.sengi.sql.batch.Lane} with its own copy of the pipeline's stages.
 * Helper threads run only while the session's own thread is inside a call of this package, so none outlives a fetch.
 *
 * <p>A batch's columns are loaded when they are first asked for, and only for the rows that are selected then. A
 * selection only ever narrows.
 *
 * <p>An expression that fails for a row cuts its batch short before that row. The failure is thrown when the next
 * batch is asked for, so a reader meets the same rows and then the same error as it would row by row.
 */
@NullMarked
package dev.sengi.sql.batch;

import org.jspecify.annotations.NullMarked;
