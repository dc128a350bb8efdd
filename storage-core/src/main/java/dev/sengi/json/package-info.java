/**
 * JSON documents in their two forms: {@link dev.sengi.json.JsonText}, which is the text as it was written, and {@link
 * dev.sengi.json.Jsonb}, which is normalized bytes. Nothing here knows SQL's types.
 *
 * <p>No document is deeper than {@link dev.sengi.json.JsonNode#MAX_DEPTH}, so the code may recurse over one.
 */
@NullMarked
package dev.sengi.json;

import org.jspecify.annotations.NullMarked;
