package dev.bitspike.internal.explore;

import java.nio.charset.StandardCharsets;

/** An answer to a request. */
record Reply(int status, String type, byte[] body) {
    static Reply of(int status, String type, String body) {
        return new Reply(status, type, body.getBytes(StandardCharsets.UTF_8));
    }

    static Reply json(int status, String body) {
        return of(status, "application/json", body);
    }

    static Reply text(int status, String body) {
        return of(status, "text/plain; charset=utf-8", body);
    }

    static Reply yaml(String body) {
        return of(200, "application/yaml", body);
    }
}
