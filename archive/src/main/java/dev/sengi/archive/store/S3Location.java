package dev.sengi.archive.store;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * {@code s3://bucket/prefix?endpoint=URL;region=NAME}. A text that is refused is never repeated, as it may hold a secret.
 *
 * @param prefix empty, or ending with a slash
 */
record S3Location(
        String bucket,
        String prefix,
        @Nullable URI endpoint,
        @Nullable String region) {
    private static final Pattern FORM =
            Pattern.compile("(?i)s3://([a-z0-9][a-z0-9._-]{1,254})(?:/([^?@\\p{Cntrl}]{0,800}))?(?:\\?(.*))?");

    static S3Location parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) throw invalid("Write it as s3://BUCKET/PREFIX.");
        URI endpoint = null;
        String region = null;
        for (String setting :
                parts.group(3) == null ? new String[0] : parts.group(3).split("[;&]", -1)) {
            String value = setting.substring(setting.indexOf('=') + 1);
            if (setting.startsWith("endpoint=")) endpoint = endpointOf(value);
            else if (setting.startsWith("region=") && value.matches("[a-z0-9-]{1,60}")) region = value;
            else throw invalid("After a ? it takes only endpoint=URL and region=NAME, with a ; between them.");
        }
        StringBuilder prefix = new StringBuilder();
        for (String part :
                parts.group(2) == null ? new String[0] : parts.group(2).split("/", -1)) {
            if (part.equals(".") || part.equals("..")) throw invalid("Its prefix may not have . or .. as a part.");
            if (!part.isEmpty()) prefix.append(part).append('/');
        }
        return new S3Location(parts.group(1), prefix.toString(), endpoint, region);
    }

    private static URI endpointOf(String text) {
        String advice = "Write its endpoint as https://HOST:PORT.";
        try {
            URI uri = new URI(text);
            boolean plain = uri.getUserInfo() == null && uri.getQuery() == null && uri.getFragment() == null;
            if (plain
                    && uri.getHost() != null
                    && String.valueOf(uri.getScheme()).matches("https?")) return uri;
        } catch (URISyntaxException e) {
            throw invalid(advice);
        }
        throw invalid(advice);
    }

    private static SengiException invalid(String advice) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "The archive's place is not valid. " + advice
                        + " Credentials never go there, but into AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY or a profile.");
    }

    @Override
    public String toString() {
        return "s3://" + bucket + (prefix.isEmpty() ? "" : "/" + prefix.substring(0, prefix.length() - 1))
                + (endpoint == null ? "" : "?endpoint=" + endpoint)
                + (region == null ? "" : (endpoint == null ? "?" : ";") + "region=" + region);
    }
}
